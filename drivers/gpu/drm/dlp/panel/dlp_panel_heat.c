// SPDX-License-Identifier: GPL-2.0-only
/* A DMD as the driver of its temperature sees it. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/of.h>
#include <linux/property.h>

#include "../duty/dlp_duty_stats.h"
#include "dlp_panel_device.h"
#include "dlp_panel_heat.h"

static struct dlp_panel *dlp_client_to_panel(struct dlp_temp_client *client)
{
	return container_of(client, struct dlp_panel, temp_client);
}

static void dlp_panel_temp_changed(struct dlp_temp_client *client)
{
	dlp_thread_kick(&dlp_client_to_panel(client)->thread);
}

/* Without the panel's lock: a stale answer is put right at the next reading. */
static bool dlp_panel_has_picture(struct dlp_temp_client *client)
{
	return READ_ONCE(dlp_client_to_panel(client)->has_picture);
}

static u32 dlp_panel_on_ppm(struct dlp_temp_client *client)
{
	return dlp_duty_lit_ppm(dlp_client_to_panel(client)->duty);
}

static u32 dlp_panel_worst_duty_ppm(struct dlp_temp_client *client)
{
	struct dlp_duty *duty = dlp_client_to_panel(client)->duty;
	struct dlp_duty_summary summary;

	/* Any other error leaves zeros, which is the worst case. */
	if (dlp_duty_summarize(duty, DLP_DUTY_FULL_PPM, &summary) == -ENODATA)
		return DLP_DUTY_FULL_PPM / 2;

	return max(summary.max.ppm, DLP_DUTY_FULL_PPM - summary.min.ppm);
}

static u64 dlp_panel_cold_ns(struct dlp_temp_client *client)
{
	return dlp_duty_times(dlp_client_to_panel(client)->duty).temp_ns[DLP_DUTY_TEMP_COLD];
}

int dlp_panel_read_array_mc(struct device *dev, int *mc)
{
	struct dlp_panel *panel = dev_get_drvdata(dev);

	return panel->temp ? dlp_temp_array(panel->temp, mc) : -ENODEV;
}

int dlp_panel_get_sensor(struct dlp_panel *panel)
{
	const char *name = "ti,temperature-sensor";
	struct device_node *node __free(device_node) = of_parse_phandle(panel->dev->of_node,
									name, 0);
	struct dlp_temp *temp;

	if (!device_property_present(panel->dev, name))
		return 0;

	panel->temp_client = (struct dlp_temp_client) {
		.changed = dlp_panel_temp_changed,
		.has_picture = dlp_panel_has_picture,
		.on_ppm = dlp_panel_on_ppm,
		.worst_duty_ppm = dlp_panel_worst_duty_ppm,
		.cold_ns = dlp_panel_cold_ns,
	};

	temp = devm_dlp_temp_attach(panel->dev, node, &panel->temp_client);
	if (IS_ERR(temp))
		return dev_err_probe(panel->dev, PTR_ERR(temp), "cannot use %s\n", name);

	guard(spinlock)(&panel->lock);
	panel->temp = temp;

	return 0;
}

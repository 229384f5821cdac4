// SPDX-License-Identifier: GPL-2.0-only
/* A DMD as the driver of its temperature sees it. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/of.h>
#include <linux/property.h>

#include "dlp_dmd.h"

static struct dlp_dmd *dlp_client_to_dmd(struct dlp_temp_client *client)
{
	return container_of(client, struct dlp_dmd, temp_client);
}

static void dlp_dmd_temp_changed(struct dlp_temp_client *client)
{
	mod_delayed_work(system_highpri_wq, &dlp_client_to_dmd(client)->work, 0);
}

static u32 dlp_dmd_on_ppm(struct dlp_temp_client *client)
{
	return dlp_duty_lit_ppm(&dlp_client_to_dmd(client)->duty);
}

static u32 dlp_dmd_worst_duty_ppm(struct dlp_temp_client *client)
{
	struct dlp_duty *duty = &dlp_client_to_dmd(client)->duty;
	struct dlp_duty_summary summary;

	/* Any other error leaves zeros, which is the worst case. */
	if (dlp_duty_summarize(duty, DLP_DUTY_FULL_PPM, &summary) == -ENODATA)
		return DLP_DUTY_FULL_PPM / 2;

	return max(summary.max.ppm, DLP_DUTY_FULL_PPM - summary.min.ppm);
}

int dlp_dmd_get_sensor(struct dlp_dmd *dmd)
{
	const char *name = "ti,temperature-sensor";
	struct device_node *node __free(device_node) = of_parse_phandle(dmd->dev->of_node, name, 0);
	struct dlp_temp *temp;

	if (!device_property_present(dmd->dev, name))
		return 0;

	dmd->temp_client = (struct dlp_temp_client) {
		.changed = dlp_dmd_temp_changed,
		.on_ppm = dlp_dmd_on_ppm,
		.worst_duty_ppm = dlp_dmd_worst_duty_ppm,
	};

	temp = devm_dlp_temp_attach(dmd->dev, node, &dmd->temp_client);
	if (IS_ERR(temp))
		return dev_err_probe(dmd->dev, PTR_ERR(temp), "cannot use %s\n", name);

	guard(mutex)(&dmd->lock);
	dmd->temp = temp;

	return 0;
}

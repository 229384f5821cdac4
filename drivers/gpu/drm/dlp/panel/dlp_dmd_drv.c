// SPDX-License-Identifier: GPL-2.0-only
/* A TI DLP micromirror device as a panel. */

#include <linux/cleanup.h>
#include <linux/dlp/link.h>
#include <linux/dlp/property.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/platform_device.h>
#include <linux/regulator/consumer.h>

#include <drm/drm_connector.h>

#include "dlp_dmd.h"

#define DLP_MAX_PARK_US	1000000

static struct platform_driver dlp_dmd_driver;

/* A fault leaves the panel dark, but as prepared and enabled as it was asked to be. */
static int dlp_dmd_request(struct dlp_dmd *dmd, bool prepared, bool enabled)
{
	guard(mutex)(&dmd->lock);

	if (prepared && !dmd->prepared)
		dlp_dmd_forgive(dmd);

	dmd->prepared = prepared;
	dmd->enabled = enabled;
	dlp_dmd_drop_picture(dmd);

	return 0;
}

static int dlp_dmd_enable(struct drm_panel *panel)
{
	return dlp_dmd_request(to_dlp_dmd(panel), true, true);
}

static int dlp_dmd_stand_by(struct drm_panel *panel)
{
	return dlp_dmd_request(to_dlp_dmd(panel), true, false);
}

static int dlp_dmd_unprepare(struct drm_panel *panel)
{
	return dlp_dmd_request(to_dlp_dmd(panel), false, false);
}

static const struct drm_panel_funcs dlp_dmd_funcs = {
	.prepare = dlp_dmd_stand_by,
	.enable = dlp_dmd_enable,
	.disable = dlp_dmd_stand_by,
	.unprepare = dlp_dmd_unprepare,
	.get_modes = dlp_dmd_get_modes,
};

/**
 * dlp_depend_on_panel() - find a DMD, and be unbound before it
 * @dev: is being probed
 * @node: the DMD's, or NULL
 *
 * Return: the panel, which needs no reference while @dev is bound; -EPROBE_DEFER;
 * or -EINVAL if @node is not a DMD.
 */
struct drm_panel *dlp_depend_on_panel(struct device *dev, struct device_node *node)
{
	struct device *found __free(put_device) = NULL;
	struct dlp_dmd *dmd;
	int ret;

	if (!node)
		return ERR_PTR(-EINVAL);

	found = bus_find_device_by_of_node(&platform_bus_type, node);
	ret = found ? dlp_depend_on(dev, found) : -EPROBE_DEFER;
	if (ret)
		return ERR_PTR(ret);

	if (found->driver != &dlp_dmd_driver.driver)
		return ERR_PTR(-EINVAL);

	dmd = dev_get_drvdata(found);

	return &dmd->panel;
}
EXPORT_SYMBOL_GPL(dlp_depend_on_panel);

/**
 * dlp_panel_board() - a DMD's part, light sources and mounting
 * @panel: a DMD
 *
 * Return: what its device tree says.
 */
const struct dlp_board *dlp_panel_board(struct drm_panel *panel)
{
	return &to_dlp_dmd(panel)->board;
}
EXPORT_SYMBOL_GPL(dlp_panel_board);

/**
 * dlp_panel_set_controller() - let a chipset park the mirrors
 * @panel: a DMD that is not prepared
 * @controller: the chipset
 * @light: its backlight. The DMD depends on that, so @controller outlasts it
 *
 * Return: 0, or -EINVAL if the DMD has another light, or rails of its own.
 */
int dlp_panel_set_controller(struct drm_panel *panel, struct dlp_controller *controller,
			     struct backlight_device *light)
{
	struct dlp_dmd *dmd = to_dlp_dmd(panel);

	if (dmd->supply || dmd->light != light)
		return -EINVAL;

	guard(mutex)(&dmd->lock);
	dmd->controller = controller;

	return 0;
}
EXPORT_SYMBOL_GPL(dlp_panel_set_controller);

/**
 * dlp_panel_show() - the loader has a new picture
 * @panel: an enabled DMD, which stays parked and dark until this is first called
 * @picture: what the loader plays from its next pass
 */
void dlp_panel_show(struct drm_panel *panel, const struct dlp_picture *picture)
{
	struct dlp_dmd *dmd = to_dlp_dmd(panel);

	dlp_duty_replace(&dmd->duty, picture);

	guard(mutex)(&dmd->lock);

	if (dmd->has_picture)
		return;

	dmd->has_picture = true;
	dlp_dmd_update(dmd);
}
EXPORT_SYMBOL_GPL(dlp_panel_show);

/**
 * dlp_panel_blank() - the loader's picture is no longer true
 * @panel: a DMD, which is parked and dark until the next dlp_panel_show()
 * @why: is recorded
 */
void dlp_panel_blank(struct drm_panel *panel, enum dlp_fault why)
{
	struct dlp_dmd *dmd = to_dlp_dmd(panel);

	guard(mutex)(&dmd->lock);

	dlp_dmd_drop_picture(dmd);
	dlp_dmd_record(dmd, why);
}
EXPORT_SYMBOL_GPL(dlp_panel_blank);

/**
 * dlp_panel_epoch() - when the loader began its passes
 * @panel: a DMD
 *
 * Context: any.
 * Return: the time at which the mirrors were last unparked.
 */
ktime_t dlp_panel_epoch(struct drm_panel *panel)
{
	return ns_to_ktime(atomic64_read(&to_dlp_dmd(panel)->epoch_ns));
}
EXPORT_SYMBOL_GPL(dlp_panel_epoch);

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

static int dlp_dmd_get_sensor(struct dlp_dmd *dmd)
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

/* The limits of one DMD would destroy another. */
static int dlp_dmd_check_part(struct dlp_dmd *dmd, const char *property, const char *suffix)
{
	struct device_node *node __free(device_node) = of_parse_phandle(dmd->dev->of_node,
									property, 0);
	char compatible[48];

	snprintf(compatible, sizeof(compatible), "ti,%s-%s", dmd->board.part->name, suffix);
	if (node && !of_device_is_compatible(node, compatible))
		return dev_err_probe(dmd->dev, -EINVAL, "%s is not a \"%s\"\n", property,
				     compatible);

	return 0;
}

static void dlp_dmd_put_supply(void *data)
{
	struct dlp_dmd *dmd = data;

	/* The handle is given up for lost, since its release would drop the rails. */
	if (dmd->supply_on)
		dev_crit(dmd->dev, "the mirrors have not parked, so the rails stay on\n");
	else
		regulator_put(dmd->supply);
}

static int dlp_dmd_get_supply(struct dlp_dmd *dmd)
{
	struct device *dev = dmd->dev;
	struct device_node *node __free(device_node) = of_parse_phandle(dev->of_node,
									"power-supply", 0);
	struct device *rails __free(put_device) = NULL;
	int ret;

	if (!node)
		return dev_err_probe(dev, -EINVAL, "power-supply is missing\n");

	rails = bus_find_device_by_of_node(&platform_bus_type, node);
	ret = rails ? dlp_depend_on(dev, rails) : -EPROBE_DEFER;
	if (ret)
		return ret;

	dmd->supply = regulator_get_optional(dev, "power");
	if (IS_ERR(dmd->supply))
		return dev_err_probe(dev, PTR_ERR(dmd->supply), "cannot get power-supply\n");

	return devm_add_action_or_reset(dev, dlp_dmd_put_supply, dmd);
}

/* A controller's chipset has the rails and the lines to itself. */
static int dlp_dmd_get_power(struct dlp_dmd *dmd)
{
	static const char * const controllers[] = {
		"ti,dlpc230s-q1", "ti,dlpc231-q1", "ti,dlpc231s-q1", NULL
	};
	struct device *dev = dmd->dev;
	struct device_node *from __free(device_node) = of_graph_get_remote_node(dev->of_node, 0, 0);

	if (from && of_device_compatible_match(from, controllers))
		return 0;

	return dlp_property_u32(dev, "ti,park-time-us", 1, DLP_MAX_PARK_US, &dmd->park_us) ?:
	       dlp_dmd_check_part(dmd, "power-supply", "rails") ?:
	       dlp_property_gpio(dev, "reset", GPIOD_ASIS, true, &dmd->reset) ?:
	       dlp_property_gpio(dev, "park", GPIOD_ASIS, true, &dmd->park) ?:
	       dlp_property_gpio(dev, "parked", GPIOD_IN, false, &dmd->parked_line) ?:
	       dlp_dmd_get_supply(dmd);
}

static int dlp_dmd_get_light(struct dlp_dmd *dmd)
{
	dmd->light = dlp_depend_on_backlight(dmd->dev);
	if (!dmd->light)
		return dev_err_probe(dmd->dev, -EINVAL, "backlight is missing\n");

	return PTR_ERR_OR_ZERO(dmd->light);
}

static int dlp_dmd_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct dlp_dmd *dmd;
	int ret;

	dmd = devm_drm_panel_alloc(dev, struct dlp_dmd, panel, &dlp_dmd_funcs,
				   DRM_MODE_CONNECTOR_DPI);
	if (IS_ERR(dmd))
		return PTR_ERR(dmd);

	dmd->dev = dev;
	platform_set_drvdata(pdev, dmd);

	/* A bootloader's picture is put out even if the sensor never comes. */
	ret = devm_mutex_init(dev, &dmd->lock) ?:
	      dlp_board_parse(dev, &dmd->board) ?:
	      dlp_dmd_check_part(dmd, "ti,temperature-sensor", "temperature") ?:
	      dlp_dmd_get_power(dmd) ?:
	      dlp_dmd_get_light(dmd) ?:
	      devm_dlp_duty_init(dev, &dmd->duty, dmd->board.part, !dmd->supply) ?:
	      dlp_history_init(dmd) ?:
	      dlp_watch_init(dmd) ?:
	      dlp_dmd_take_over(dmd) ?:
	      dlp_dmd_get_sensor(dmd);
	if (ret)
		return ret;

	drm_panel_add(&dmd->panel);

	return 0;
}

static void dlp_dmd_remove(struct platform_device *pdev)
{
	struct dlp_dmd *dmd = platform_get_drvdata(pdev);

	drm_panel_remove(&dmd->panel);
}

static const struct of_device_id dlp_dmd_of_match[] = {
	{ .compatible = "ti,dlp4620s-q1" },
	{ .compatible = "ti,dlp4621-q1" },
	{ .compatible = "ti,dlp470ne" },
	{ .compatible = "ti,dlp5530s-q1" },
	{ }
};
MODULE_DEVICE_TABLE(of, dlp_dmd_of_match);

static const struct attribute_group *dlp_dmd_groups[] = {
	&dlp_duty_group,
	&dlp_fault_group,
	NULL
};

static struct platform_driver dlp_dmd_driver = {
	.probe = dlp_dmd_probe,
	.remove = dlp_dmd_remove,
	.driver = {
		.name = "dlp-panel",
		.of_match_table = dlp_dmd_of_match,
		.dev_groups = dlp_dmd_groups,
	},
};
module_platform_driver(dlp_dmd_driver);

MODULE_DESCRIPTION("TI DLP micromirror devices as panels");
MODULE_LICENSE("GPL");

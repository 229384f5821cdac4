// SPDX-License-Identifier: GPL-2.0-only
/* The driver of a TI DLP micromirror device: finds what the board gives it, and probes. */

#include <linux/cleanup.h>
#include <linux/dlp/link.h>
#include <linux/dlp/property.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/platform_device.h>
#include <linux/regulator/consumer.h>

#include <drm/drm_connector.h>

#include "../controller/dlpc23x_ids.h"
#include "dlp_dmd.h"

#define DLP_MAX_PARK_US	1000000

static struct platform_driver dlp_dmd_driver;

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
	struct device *dev = dmd->dev;
	struct device_node *from __free(device_node) = of_graph_get_remote_node(dev->of_node, 0, 0);

	if (from && of_match_node(dlpc23x_of_match, from))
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
	      dlp_copies_init(dmd) ?:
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

// SPDX-License-Identifier: GPL-2.0-only
/* The driver of a TI DLP micromirror device: finds what the board gives it, and probes. */

#include <linux/cleanup.h>
#include <linux/dlp/link.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/platform_device.h>

#include <drm/drm_connector.h>

#include "../duty/dlp_duty_sysfs.h"
#include "dlp_panel_chipset.h"
#include "dlp_panel_device.h"
#include "dlp_panel_drv.h"
#include "dlp_panel_heat.h"
#include "dlp_panel_light.h"
#include "dlp_panel_loader.h"
#include "dlp_panel_panic.h"
#include "dlp_panel_power.h"
#include "dlp_panel_sysfs.h"

static struct platform_driver dlp_panel_driver;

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
	struct dlp_panel *panel;
	int ret;

	if (!node)
		return ERR_PTR(-EINVAL);

	found = bus_find_device_by_of_node(&platform_bus_type, node);
	ret = found ? dlp_depend_on(dev, found) : -EPROBE_DEFER;
	if (ret)
		return ERR_PTR(ret);

	if (found->driver != &dlp_panel_driver.driver)
		return ERR_PTR(-EINVAL);

	panel = dev_get_drvdata(found);

	return &panel->base;
}
EXPORT_SYMBOL_GPL(dlp_depend_on_panel);

/* The limits of one DMD would destroy another. */
static int dlp_panel_check_part(struct dlp_panel *panel, const char *property, const char *suffix)
{
	struct device_node *node __free(device_node) = of_parse_phandle(panel->dev->of_node,
									property, 0);
	char compatible[48];

	snprintf(compatible, sizeof(compatible), "ti,%s-%s", panel->board.part->name, suffix);
	if (node && !of_device_is_compatible(node, compatible))
		return dev_err_probe(panel->dev, -EINVAL, "%s is not a \"%s\"\n", property,
				     compatible);

	return 0;
}

static bool dlp_is_controller(const struct device_node *node)
{
	static const struct of_device_id controllers[] = {
#define DLP_PART(...)
#define DLP_DRIVEN_PART(dlpc, ...) { .compatible = "ti," dlpc },
#include "../format/dlp_part_table.h"
		{ }
	};

	return of_match_node(controllers, node);
}

/* A controller's chipset has the rails and the lines to itself. */
static int dlp_panel_get_power(struct dlp_panel *panel)
{
	struct device *dev = panel->dev;
	/* A controller that follows another driver's connector has no graph. */
	struct device_node *from __free(device_node) =
		of_graph_is_present(dev->of_node) ? of_graph_get_remote_node(dev->of_node, 0, 0) :
						    of_parse_phandle(dev->of_node, "backlight", 0);

	if (from && dlp_is_controller(from)) {
		panel->ops = &dlp_chipset_ops;
		return 0;
	}

	return dlp_panel_check_part(panel, "power-supply", "rails") ?: dlp_loader_init(panel);
}

/* Behind a controller, the duty is only an estimate. */
static int dlp_panel_start_duty(struct dlp_panel *panel)
{
	panel->duty = devm_dlp_duty_create(panel->dev, panel->board.part, !panel->loader.supply);

	return PTR_ERR_OR_ZERO(panel->duty) ?:
	       dlp_copies_init(panel->duty) ?:
	       dlp_watch_init(panel->duty, dlp_panel_read_array_mc);
}

static int dlp_panel_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct dlp_panel *panel;
	int ret;

	panel = devm_drm_panel_alloc(dev, struct dlp_panel, base, &dlp_panel_funcs,
				     DRM_MODE_CONNECTOR_DPI);
	if (IS_ERR(panel))
		return PTR_ERR(panel);

	panel->dev = dev;
	platform_set_drvdata(pdev, panel);

	/* A bootloader's picture is put out even if the sensor never comes. */
	ret = dlp_panel_power_init(panel) ?:
	      dlp_board_parse(dev, &panel->board) ?:
	      dlp_panel_check_part(panel, "ti,temperature-sensor", "temperature") ?:
	      dlp_panel_get_power(panel) ?:
	      dlp_panel_get_light(panel) ?:
	      dlp_panel_start_duty(panel) ?:
	      dlp_panel_take_over(panel) ?:
	      dlp_panel_get_sensor(panel) ?:
	      dlp_panic_init(panel);
	if (ret)
		return ret;

	drm_panel_add(&panel->base);
	dlp_recall_consumer(dev, 0);

	return 0;
}

static void dlp_panel_remove(struct platform_device *pdev)
{
	struct dlp_panel *panel = platform_get_drvdata(pdev);

	drm_panel_remove(&panel->base);
}

static const struct of_device_id dlp_panel_of_match[] = {
#define DLP_PART(dmd, ...) { .compatible = "ti," dmd },
#include "../format/dlp_part_table.h"
	{ }
};
MODULE_DEVICE_TABLE(of, dlp_panel_of_match);

static const struct attribute_group *dlp_panel_groups[] = {
	&dlp_panel_group,
	&dlp_duty_group,
	&dlp_fault_group,
	NULL
};

static struct platform_driver dlp_panel_driver = {
	.probe = dlp_panel_probe,
	.remove = dlp_panel_remove,
	.driver = {
		.name = "dlp-panel",
		.of_match_table = dlp_panel_of_match,
		.dev_groups = dlp_panel_groups,
	},
};
module_platform_driver(dlp_panel_driver);

MODULE_DESCRIPTION("TI DLP micromirror devices as panels");
MODULE_LICENSE("GPL");

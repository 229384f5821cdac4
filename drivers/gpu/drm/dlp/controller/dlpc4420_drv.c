// SPDX-License-Identifier: GPL-2.0-only
/*
 * A DLP470NE behind a DLPC4420 or DLPC4430. Their commands are not known to this
 * driver, so the pair is a plain video panel.
 */

#include <linux/cleanup.h>
#include <linux/dlp/backlight.h>
#include <linux/dlp/link.h>
#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/slab.h>

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>
#include <drm/drm_panel.h>
#include <drm/drm_probe_helper.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>
#include <video/videomode.h>

#include "dlpc_power.h"

struct dlpc4420_video {
	struct drm_display_mode mode;
	u32 bus_flags;
};

/**
 * struct dlpc4420_panel - the part that the SoC's display driver sees, which is never freed
 * @base: the DRM panel
 * @lock: protects the rest
 * @dlpc: the controller, or NULL while it is unbound
 * @enabled: the display driver wants the picture
 * @video: stays on offer while the controller is unbound, or DRM would make modes up
 *
 * DRM tells a panel neither who uses it nor when they have finished, and allocates the
 * panel's bridge as a resource of the panel's device. So the panel has a device of its
 * own, which is never bound or released, and the next probe finds it again.
 */
struct dlpc4420_panel {
	struct drm_panel base;
	struct mutex lock;	/* protects all that follows */
	struct dlpc4420 *dlpc;
	bool enabled;
	struct dlpc4420_video video;
};

struct dlpc4420 {
	struct dlpc4420_panel *panel;
	struct dlpc_power power;
	struct backlight_device *backlight;
};

/* CTA-861's VIC 16. */
static const struct drm_display_mode dlpc4420_mode = {
	DRM_MODE("1920x1080", 0, 148500, 1920, 2008, 2052, 2200, 0, 1080, 1084, 1089, 1125, 0,
		 DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_PVSYNC)
};

static struct dlpc4420_panel *to_dlpc4420_panel(struct drm_panel *base)
{
	return container_of(base, struct dlpc4420_panel, base);
}

/* A line that fails is driven again, so the panel counts as being what it was asked to be. */
static void dlpc4420_switch(struct dlpc4420 *dlpc, bool on)
{
	int ret;

	if (on) {
		dlpc_power_set(&dlpc->power, true);
		ret = backlight_enable(dlpc->backlight);
	} else {
		ret = backlight_disable(dlpc->backlight);
		dlpc_power_set(&dlpc->power, false);
	}

	if (ret)
		dev_err(dlpc->power.dev, "cannot switch the light: %pe\n", ERR_PTR(ret));
}

static int dlpc4420_set_enabled(struct drm_panel *base, bool enabled)
{
	struct dlpc4420_panel *panel = to_dlpc4420_panel(base);

	guard(mutex)(&panel->lock);

	panel->enabled = enabled;
	if (panel->dlpc)
		dlpc4420_switch(panel->dlpc, enabled);

	return 0;
}

static int dlpc4420_enable(struct drm_panel *base)
{
	return dlpc4420_set_enabled(base, true);
}

static int dlpc4420_disable(struct drm_panel *base)
{
	return dlpc4420_set_enabled(base, false);
}

static int dlpc4420_get_modes(struct drm_panel *base, struct drm_connector *connector)
{
	static const u32 bus_format = MEDIA_BUS_FMT_RGB888_1X24;
	struct dlpc4420_panel *panel = to_dlpc4420_panel(base);

	guard(mutex)(&panel->lock);

	drm_display_info_set_bus_formats(&connector->display_info, &bus_format, 1);
	connector->display_info.bus_flags = panel->video.bus_flags;
	connector->display_info.bpc = 8;

	return drm_connector_helper_get_modes_fixed(connector, &panel->video.mode);
}

static const struct drm_panel_funcs dlpc4420_funcs = {
	.enable = dlpc4420_enable,
	.disable = dlpc4420_disable,
	.get_modes = dlpc4420_get_modes,
};

static int dlpc4420_parse_mode(struct device *dev, struct dlpc4420_video *parsed)
{
	struct device_node *node __free(device_node) = of_get_child_by_name(dev->of_node,
									    "panel-timing");
	struct drm_display_mode *mode = &parsed->mode;
	struct display_timing timing;
	struct videomode video;

	drm_mode_init(mode, &dlpc4420_mode);
	/* The array is 10.368 mm by 5.832 mm. */
	mode->width_mm = 10;
	mode->height_mm = 6;
	if (!node)
		return 0;

	if (of_get_display_timing(dev->of_node, "panel-timing", &timing) ||
	    timing.hactive.typ != mode->hdisplay || timing.vactive.typ != mode->vdisplay)
		return dev_err_probe(dev, -EINVAL, "panel-timing is not one of %s\n", mode->name);

	videomode_from_timing(&timing, &video);
	drm_display_mode_from_videomode(&video, mode);
	drm_bus_flags_from_videomode(&video, &parsed->bus_flags);

	return 0;
}

static void dlpc4420_free_device(struct device *dev)
{
	kfree(dev);
}

static struct dlpc4420_panel *dlpc4420_get_panel(struct device *parent,
						 const struct dlpc4420_video *video)
{
	struct drm_panel *found = of_drm_find_panel(parent->of_node);
	struct dlpc4420_panel *panel;
	struct device *dev;

	if (!IS_ERR(found))
		return found->funcs == &dlpc4420_funcs ? to_dlpc4420_panel(found) : ERR_PTR(-EBUSY);

	dev = kzalloc(sizeof(*dev), GFP_KERNEL);
	if (!dev)
		return ERR_PTR(-ENOMEM);

	device_initialize(dev);
	dev->release = dlpc4420_free_device;
	if (dev_set_name(dev, "%s", dev_name(parent)))
		panel = ERR_PTR(-ENOMEM);
	else
		panel = devm_drm_panel_alloc(dev, struct dlpc4420_panel, base, &dlpc4420_funcs,
					     DRM_MODE_CONNECTOR_DPI);
	if (IS_ERR(panel)) {
		put_device(dev);
		return panel;
	}

	/* The panel's functions must last as long as it does. */
	__module_get(THIS_MODULE);
	dev->of_node = of_node_get(parent->of_node);
	mutex_init(&panel->lock);
	panel->video = *video;
	drm_panel_add(&panel->base);

	return panel;
}

static int dlpc4420_probe(struct platform_device *pdev)
{
	struct dlpc4420_video video = { };
	struct device *dev = &pdev->dev;
	struct dlpc4420_panel *panel;
	struct dlpc4420 *dlpc;
	int ret;

	dlpc = devm_kzalloc(dev, sizeof(*dlpc), GFP_KERNEL);
	if (!dlpc)
		return -ENOMEM;

	ret = dlpc4420_parse_mode(dev, &video) ?: devm_dlpc_power_init(dev, &dlpc->power, "enable");
	if (ret)
		return ret;

	dlpc_power_set(&dlpc->power, false);

	dlpc->backlight = dlp_depend_on_backlight(dev);
	if (IS_ERR(dlpc->backlight))
		return PTR_ERR(dlpc->backlight);

	ret = devm_dlp_backlight_claim(dev, dlpc->backlight);
	if (ret)
		return ret;

	panel = dlpc4420_get_panel(dev, &video);
	if (IS_ERR(panel))
		return PTR_ERR(panel);

	dlpc->panel = panel;
	platform_set_drvdata(pdev, dlpc);

	guard(mutex)(&panel->lock);

	panel->dlpc = dlpc;
	panel->video = video;
	if (panel->enabled)
		dlpc4420_switch(dlpc, true);

	return 0;
}

/* A write that failed would cast doubt on a release that has long been confirmed. */
static void dlpc4420_release(struct dlpc4420 *dlpc)
{
	if (dlpc_power_released_at(&dlpc->power) == KTIME_MAX)
		dlpc_power_set(&dlpc->power, false);
}

static void dlpc4420_shutdown(struct platform_device *pdev)
{
	struct dlpc4420 *dlpc = platform_get_drvdata(pdev);

	scoped_guard(mutex, &dlpc->panel->lock)
		dlpc->panel->dlpc = NULL;

	dlpc4420_release(dlpc);
	backlight_disable(dlpc->backlight);
	dlpc_power_await_off(&dlpc->power, 0);
}

/* The line is written in either case, since its GPIO controller may have lost its state. */
static int dlpc4420_resume(struct device *dev)
{
	struct dlpc4420 *dlpc = dev_get_drvdata(dev);

	guard(mutex)(&dlpc->panel->lock);
	dlpc_power_set(&dlpc->power, dlpc->panel->enabled);

	return 0;
}

/* The line's bus is suspended next, and a release that has failed could then not be repeated. */
static int dlpc4420_suspend(struct device *dev)
{
	struct dlpc4420 *dlpc = dev_get_drvdata(dev);
	int ret;

	dlpc4420_release(dlpc);

	ret = dlpc_power_await_off(&dlpc->power, 0);
	if (ret)
		dlpc4420_resume(dev);

	return ret;
}

static DEFINE_SIMPLE_DEV_PM_OPS(dlpc4420_pm_ops, dlpc4420_suspend, dlpc4420_resume);

static const struct of_device_id dlpc4420_of_match[] = {
	{ .compatible = "ti,dlpc4420-dlp470ne" },
	{ .compatible = "ti,dlpc4430-dlp470ne" },
	{ }
};
MODULE_DEVICE_TABLE(of, dlpc4420_of_match);

static struct platform_driver dlpc4420_driver = {
	.probe = dlpc4420_probe,
	.remove = dlpc4420_shutdown,
	.shutdown = dlpc4420_shutdown,
	.driver = {
		.name = "dlpc4420",
		.of_match_table = dlpc4420_of_match,
		.pm = pm_sleep_ptr(&dlpc4420_pm_ops),
	},
};
module_platform_driver(dlpc4420_driver);

MODULE_DESCRIPTION("TI DLP470NE behind a DLPC4420 or DLPC4430, as a video panel");
MODULE_LICENSE("GPL");

// SPDX-License-Identifier: GPL-2.0-only
/* The bridge from frames of bit planes to the loader of a TI DLP micromirror device. */

#include <linux/cleanup.h>
#include <linux/dlp/link.h>
#include <linux/dlp/property.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/platform_device.h>

#include <drm/drm_device.h>

#include "dlp_loader.h"

static int dlp_loader_find_panel(struct dlp_loader *loader)
{
	struct device *dev = loader->dev;
	struct device_node *node __free(device_node) = of_graph_get_remote_node(dev->of_node, 1, 0);

	loader->panel = dlp_depend_on_panel(dev, node);
	if (IS_ERR(loader->panel))
		return dev_err_probe(dev, PTR_ERR(loader->panel), "port@1 leads to no DMD\n");

	loader->board = dlp_panel_board(loader->panel);

	return 0;
}

static int dlp_loader_parse_link(struct dlp_loader *loader)
{
	const u32 limit_ns = DLP_SLOWEST_LINK_NS(NSEC_PER_SEC / DLP_REFRESH_HZ);
	const char *name = "ti,link-kbytes-per-second";
	u64 link_ns;
	int ret;

	ret = dlp_property_u32_optional(loader->dev, name, 1, U32_MAX, &loader->link_kbytes_per_s);
	if (ret)
		return ret;

	link_ns = dlp_loader_transfer_ns(loader, loader->board->picture_mode == DLP_PICTURE_BINARY);
	if (link_ns > limit_ns)
		return dev_err_probe(loader->dev, -ERANGE,
				     "%s is %u, so a frame takes %llu ns, above the limit of %u ns\n",
				     name, loader->link_kbytes_per_s, link_ns, limit_ns);

	return 0;
}

static int dlp_loader_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct dlp_loader *loader;
	int irq, ret;

	loader = devm_kzalloc(dev, sizeof(*loader), GFP_KERNEL);
	if (!loader)
		return -ENOMEM;

	irq = platform_get_irq_optional(pdev, 0);
	if (irq < 0 && irq != -ENXIO)
		return dev_err_probe(dev, irq, "cannot get interrupts\n");

	loader->dev = dev;
	loader->sync_irq = max(irq, 0);
	platform_set_drvdata(pdev, loader);

	ret = dlp_loader_find_panel(loader) ?:
	      dlp_loader_parse_link(loader) ?:
	      dlp_loader_init_frames(loader);
	if (ret)
		return ret;

	dlp_rebalance_init(loader);

	return 0;
}

/* The DRM device has gone first, and turned the display off. */
static void dlp_loader_remove(struct platform_device *pdev)
{
	struct dlp_loader *loader = platform_get_drvdata(pdev);

	dlp_rebalance_pause(loader);
	dlp_loader_stop(loader);
}

static int dlp_loader_suspend(struct device *dev)
{
	dlp_rebalance_pause(dev_get_drvdata(dev));

	return 0;
}

static int dlp_loader_resume(struct device *dev)
{
	dlp_rebalance_resume(dev_get_drvdata(dev));

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(dlp_loader_pm_ops, dlp_loader_suspend, dlp_loader_resume);

static const struct attribute_group *dlp_loader_groups[] = {
	&dlp_rebalance_group,
	NULL
};

static const struct of_device_id dlp_loader_of_match[] = {
	{ .compatible = "ti,dlp-stream" },
	{ }
};
MODULE_DEVICE_TABLE(of, dlp_loader_of_match);

static struct platform_driver dlp_loader_driver = {
	.probe = dlp_loader_probe,
	.remove = dlp_loader_remove,
	.shutdown = dlp_loader_remove,
	.driver = {
		.name = "dlp-stream",
		.of_match_table = dlp_loader_of_match,
		.dev_groups = dlp_loader_groups,
		.pm = pm_sleep_ptr(&dlp_loader_pm_ops),
	},
};
module_platform_driver(dlp_loader_driver);

/**
 * dlp_stream_find() - set up a stream, whose bridge can then be attached
 * @stream: zeroed, but for its callback
 * @drm: has no encoder yet. Its device is being probed, and will be unbound
 *	before the loader
 * @node: the loader's
 *
 * Return: 0, -EPROBE_DEFER, or -ENODEV if @node is not a loader.
 */
int dlp_stream_find(struct dlp_stream *stream, struct drm_device *drm, struct device_node *node)
{
	struct device *found __free(put_device) = NULL;
	int ret;

	if (!of_match_node(dlp_loader_of_match, node))
		return -ENODEV;

	found = bus_find_device_by_of_node(&platform_bus_type, node);
	ret = found ? dlp_depend_on(drm->dev, found) : -EPROBE_DEFER;
	if (ret)
		return ret;
	if (found->driver != &dlp_loader_driver.driver)
		return -ENODEV;

	stream->loader = dev_get_drvdata(found);
	stream->board = stream->loader->board;
	stream->sync_irq = stream->loader->sync_irq;

	return dlp_stream_add_bridge(stream, drm);
}
EXPORT_SYMBOL_GPL(dlp_stream_find);

MODULE_DESCRIPTION("Frame stream to the loader of a TI DLP micromirror device");
MODULE_LICENSE("GPL");

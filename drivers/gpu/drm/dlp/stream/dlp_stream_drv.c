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

#include "../panel/dlp_panel_drv.h"
#include "dlp_stream_bridge.h"
#include "dlp_stream_device.h"
#include "dlp_stream_drv.h"
#include "dlp_stream_frames.h"
#include "dlp_stream_hold.h"

static int dlp_stream_find_panel(struct dlp_stream_device *sdev)
{
	struct device *dev = sdev->dev;
	struct device_node *node __free(device_node) = of_graph_get_remote_node(dev->of_node, 1, 0);

	sdev->panel = dlp_depend_on_panel(dev, node);
	if (IS_ERR(sdev->panel))
		return dev_err_probe(dev, PTR_ERR(sdev->panel), "port@1 leads to no DMD\n");

	sdev->board = dlp_panel_board(sdev->panel);

	return 0;
}

static int dlp_stream_parse_link(struct dlp_stream_device *sdev)
{
	const u32 limit_ns = DLP_SLOWEST_LINK_NS(NSEC_PER_SEC / DLP_REFRESH_HZ);
	const char *name = "ti,link-kbytes-per-second";
	u64 link_ns;
	int ret;

	ret = dlp_property_u32_optional(sdev->dev, name, 1, U32_MAX, &sdev->link_kbytes_per_s);
	if (ret)
		return ret;

	link_ns = dlp_stream_transfer_ns(sdev, sdev->board->picture_mode == DLP_PICTURE_BINARY);
	if (link_ns > limit_ns)
		return dev_err_probe(sdev->dev, -ERANGE,
				     "%s is %u, so a frame takes %llu ns, above the limit of %u ns\n",
				     name, sdev->link_kbytes_per_s, link_ns, limit_ns);

	return 0;
}

/* A link that is busy for less than half of each period leaves time for the CPU's work. */
static bool dlp_stream_link_is_slow(struct dlp_stream_device *sdev)
{
	return dlp_stream_transfer_ns(sdev, sdev->board->picture_mode == DLP_PICTURE_BINARY) >
	       NSEC_PER_SEC / DLP_REFRESH_HZ / 2;
}

static int dlp_stream_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct dlp_stream_device *sdev;
	int irq, ret;

	sdev = devm_kzalloc(dev, sizeof(*sdev), GFP_KERNEL);
	if (!sdev)
		return -ENOMEM;

	irq = platform_get_irq_optional(pdev, 0);
	if (irq < 0 && irq != -ENXIO)
		return dev_err_probe(dev, irq, "cannot get interrupts\n");

	sdev->dev = dev;
	sdev->sync_irq = max(irq, 0);
	platform_set_drvdata(pdev, sdev);

	ret = dlp_stream_find_panel(sdev) ?:
	      dlp_stream_parse_link(sdev) ?:
	      dlp_stream_init_frames(sdev, dlp_stream_link_is_slow(sdev));
	if (ret)
		return ret;

	sdev->rebalance = devm_dlp_rebalance_create(dev, &dlp_stream_hold_ops);
	if (IS_ERR(sdev->rebalance))
		return PTR_ERR(sdev->rebalance);

	dlp_recall_consumer(dev, 0);

	return 0;
}

/* The DRM device has gone first, and turned the display off. */
static void dlp_stream_remove(struct platform_device *pdev)
{
	struct dlp_stream_device *sdev = platform_get_drvdata(pdev);

	dlp_rebalance_pause(sdev->rebalance);
	dlp_stream_stop(sdev);
	flush_work(&sdev->abort);
}

static int dlp_stream_suspend(struct device *dev)
{
	struct dlp_stream_device *sdev = dev_get_drvdata(dev);

	dlp_rebalance_pause(sdev->rebalance);
	flush_work(&sdev->abort);

	return 0;
}

static int dlp_stream_resume(struct device *dev)
{
	struct dlp_stream_device *sdev = dev_get_drvdata(dev);

	dlp_rebalance_resume(sdev->rebalance);

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(dlp_stream_pm_ops, dlp_stream_suspend, dlp_stream_resume);

static const struct attribute_group *dlp_stream_groups[] = {
	&dlp_rebalance_group,
	NULL
};

static const struct of_device_id dlp_stream_of_match[] = {
	{ .compatible = "ti,dlp-stream" },
	{ }
};
MODULE_DEVICE_TABLE(of, dlp_stream_of_match);

static struct platform_driver dlp_stream_driver = {
	.probe = dlp_stream_probe,
	.remove = dlp_stream_remove,
	.shutdown = dlp_stream_remove,
	.driver = {
		.name = "dlp-stream",
		.of_match_table = dlp_stream_of_match,
		.dev_groups = dlp_stream_groups,
		.pm = pm_sleep_ptr(&dlp_stream_pm_ops),
	},
};
module_platform_driver(dlp_stream_driver);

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

	if (!of_match_node(dlp_stream_of_match, node))
		return -ENODEV;

	found = bus_find_device_by_of_node(&platform_bus_type, node);
	ret = found ? dlp_depend_on(drm->dev, found) : -EPROBE_DEFER;
	if (ret)
		return ret;
	if (found->driver != &dlp_stream_driver.driver)
		return -ENODEV;

	stream->sdev = dev_get_drvdata(found);
	stream->board = stream->sdev->board;
	stream->sync_irq = stream->sdev->sync_irq;

	return dlp_stream_add_bridge(stream, drm);
}
EXPORT_SYMBOL_GPL(dlp_stream_find);

MODULE_DESCRIPTION("Frame stream to the loader of a TI DLP micromirror device");
MODULE_LICENSE("GPL");

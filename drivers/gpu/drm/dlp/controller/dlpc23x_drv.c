// SPDX-License-Identifier: GPL-2.0-only
/* The core of the driver for TI's DLPC230 and DLPC231: probe, suspend and shutdown. */

#include <linux/dlp/link.h>
#include <linux/module.h>

#include "dlpc23x_bridge.h"
#include "dlpc23x_chip.h"
#include "dlpc23x_debugfs.h"
#include "dlpc23x_drv.h"
#include "dlpc23x_follower.h"
#include "dlpc23x_output.h"
#include "dlpc23x_recover.h"

/**
 * dlpc23x_shutdown() - leave the chipset off, for good
 * @dev: the controller
 */
void dlpc23x_shutdown(struct device *dev)
{
	dlpc23x_close(dev_get_drvdata(dev));
}
EXPORT_SYMBOL_GPL(dlpc23x_shutdown);

/* A display driver that has no part in suspend sets no mode afterward. */
static int dlpc23x_resume(struct device *dev)
{
	struct dlpc23x *dlpc = dev_get_drvdata(dev);

	dlpc23x_take_over(dlpc);
	mod_delayed_work(system_freezable_wq, &dlpc->recover, 0);

	return 0;
}

/* A follower, and a bridge behind such a driver, are still on here. */
static int dlpc23x_suspend(struct device *dev)
{
	struct dlpc23x *dlpc = dev_get_drvdata(dev);
	int ret;

	dlpc23x_output_off(dlpc, true);

	ret = dlpc23x_quiesce(dlpc);
	if (ret)
		dlpc23x_resume(dev);

	return ret;
}

EXPORT_GPL_SIMPLE_DEV_PM_OPS(dlpc23x_pm_ops, dlpc23x_suspend, dlpc23x_resume);

static void dlpc23x_show(struct dlp_sampler *sampler, const struct dlp_picture *picture)
{
	dlp_panel_show(container_of(sampler, struct dlpc23x, sampler)->panel, picture);
}

/**
 * dlpc23x_probe() - set a controller up, and leave it off
 * @dev: on SPI or I2C
 * @bus: the way to it
 * @irq: HOST_IRQ, or 0
 *
 * Return: 0, or an error that has been logged.
 */
int dlpc23x_probe(struct device *dev, const struct dlpc23x_bus *bus, int irq)
{
	struct dlpc23x *dlpc = devm_kzalloc(dev, sizeof(*dlpc), GFP_KERNEL);
	int ret;

	if (!dlpc)
		return -ENOMEM;

	dlpc->dev = dev;
	dlpc->bus = bus;
	INIT_DELAYED_WORK(&dlpc->recover, dlpc23x_recover);
	dev_set_drvdata(dev, dlpc);

	ret = devm_mutex_init(dev, &dlpc->output_lock) ?:
	      dlpc23x_parse(dev, &dlpc->board) ?:
	      devm_dlp_sampler_init(dev, &dlpc->sampler, dlpc->board.part, dlpc23x_show) ?:
	      dlpc23x_chip_init(dlpc, irq) ?:
	      dlpc23x_debugfs_init(dlpc) ?:
	      dlpc->board.connector ? dlpc23x_follower_add(dlpc) : dlpc23x_bridge_add(dlpc);
	if (ret)
		return ret;

	if (!dlpc->board.connector)
		dlp_recall_consumer(dev, 1);

	return 0;
}
EXPORT_SYMBOL_GPL(dlpc23x_probe);

MODULE_DESCRIPTION("TI DLPC230 and DLPC231 micromirror controllers");
MODULE_LICENSE("GPL");

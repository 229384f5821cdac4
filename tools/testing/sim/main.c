// SPDX-License-Identifier: GPL-2.0-only
/*
 * Puts a simulated board together, as its device tree says.
 *
 * Calls go one way: from the files of this folder to board/ (the parts of a
 * board) and controller/ (TI's chipset), from those to core/ (time, lines,
 * faults and the record), and from all of them to judge/.
 */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/reboot.h>
#include <linux/spi/spi.h>
#include <linux/vmalloc.h>

#include "board/adc.h"
#include "board/ads1115.h"
#include "board/cost.h"
#include "board/dma.h"
#include "board/expander.h"
#include "board/gpio.h"
#include "board/heartbeat.h"
#include "board/hogs.h"
#include "board/light.h"
#include "board/loader.h"
#include "board/pwm.h"
#include "board/rails.h"
#include "board/soc.h"
#include "board/thermometer.h"
#include "board/tmp411.h"
#include "controller/buses.h"
#include "controller/chipset.h"
#include "controller/clcd.h"
#include "core/clock.h"
#include "core/record.h"
#include "core/resource.h"
#include "core/witness.h"
#include "debugfs.h"
#include "judge/power.h"
#include "panic.h"

static struct dentry *sim_debugfs_root;

static void sim_stop(void *data)
{
	struct sim_board *board = data;

	hrtimer_cancel(&board->timer);
	vfree(board->loader.on_ns);
}

static void sim_lose_power(struct sim_board *board, const char *rule)
{
	guard(sim)(board);
	sim_record(board, "%s", rule);
	sim_judge_power_loss(sim_judge(board), rule);
}

static int sim_power_off(struct sys_off_data *data)
{
	sim_lose_power(data->cb_data, "power-off");
	return NOTIFY_DONE;
}

static int sim_reboot(struct sys_off_data *data)
{
	sim_lose_power(data->cb_data, "reboot");
	return NOTIFY_DONE;
}

/* As on a SoC, the SPI bus stops once the devices on it are suspended. */
static int sim_suspend(struct device *dev)
{
	struct sim_controller *controller = ((struct sim_board *)dev_get_drvdata(dev))->controller;

	return controller && controller->spi ? spi_controller_suspend(controller->spi) : 0;
}

static int sim_resume(struct device *dev)
{
	struct sim_controller *controller = ((struct sim_board *)dev_get_drvdata(dev))->controller;

	return controller && controller->spi ? spi_controller_resume(controller->spi) : 0;
}

static int sim_suspend_noirq(struct device *dev)
{
	sim_lose_power(dev_get_drvdata(dev), "suspend");
	return 0;
}

static void sim_stream_judge(struct sim_board *board)
{
	sim_judge_instant(sim_judge(board));
}

static const struct sim_model sim_stream_model = {
	.update = sim_stream_judge,
};

/* Each model follows those that it answers to, and the judge comes last. */
static int sim_add_stream_parts(struct sim_board *board)
{
	return sim_rails_init(board) ?:
	       sim_heartbeat_init(board) ?:
	       sim_pwm_init(board) ?:
	       sim_light_init(board) ?:
	       sim_loader_init(board) ?:
	       sim_add_model(board, &sim_stream_model) ?:
	       devm_add_action_or_reset(board->dev, sim_stop, board) ?:
	       sim_gpio_register(board) ?:
	       sim_vdd_register(board) ?:
	       sim_adc_register(board) ?:
	       sim_expander_register(board) ?:
	       sim_ads1115_register(board) ?:
	       sim_dma_register(board) ?:
	       sim_soc_register(board) ?:
	       sim_cost_register(board);
}

static int sim_add_controller_parts(struct sim_board *board)
{
	return sim_controller_init(board) ?:
	       sim_clcd_register(board) ?:
	       devm_add_action_or_reset(board->dev, sim_stop, board) ?:
	       sim_gpio_register(board) ?:
	       sim_expander_register(board) ?:
	       sim_buses_register(board);
}

static int sim_probe(struct platform_device *pdev)
{
	int (*add_parts)(struct sim_board *board) = device_get_match_data(&pdev->dev);
	struct device *dev = &pdev->dev;
	struct sim_board *board;
	const char *name = "";

	board = devm_kzalloc(dev, sizeof(*board), GFP_KERNEL);
	if (!board)
		return -ENOMEM;

	of_property_read_string(dev->of_node, "dmd", &name);
	board->part = sim_find_part(name);
	if (!board->part)
		return dev_err_probe(dev, -EINVAL, "dmd: unknown part \"%s\"\n", name);

	board->dev = dev;
	board->index = sim_property(board, "board-index", 0);
	board->sensor_mc = 25000;
	board->window_mc = 25000;
	init_waitqueue_head(&board->fault_wait);
	sim_clock_init(board);
	sim_witness_init(board);
	platform_set_drvdata(pdev, board);

	board->events = sim_alloc(board, SIM_MAX_EVENTS * sizeof(*board->events));
	if (!board->events)
		return -ENOMEM;

	/* Both handlers run after every driver's shutdown(). */
	return sim_hogs_init(board) ?:
	       add_parts(board) ?:
	       sim_panic_register(board) ?:
	       sim_thermometer_register(board) ?:
	       devm_of_platform_populate(dev) ?:
	       sim_tmp411_register(board) ?:
	       sim_debugfs_register(board, sim_debugfs_root) ?:
	       devm_register_sys_off_handler(dev, SYS_OFF_MODE_POWER_OFF_PREPARE,
					     SYS_OFF_PRIO_DEFAULT, sim_power_off, board) ?:
	       devm_register_sys_off_handler(dev, SYS_OFF_MODE_RESTART_PREPARE,
					     SYS_OFF_PRIO_DEFAULT, sim_reboot, board);
}

static const struct dev_pm_ops sim_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(sim_suspend, sim_resume)
	NOIRQ_SYSTEM_SLEEP_PM_OPS(sim_suspend_noirq, NULL)
};

static const struct of_device_id sim_of_match[] = {
	{ .compatible = "linux,dlp-sim", .data = sim_add_stream_parts },
	{ .compatible = "linux,dlp-sim-controller", .data = sim_add_controller_parts },
	{ }
};
MODULE_DEVICE_TABLE(of, sim_of_match);

static struct platform_driver sim_driver = {
	.probe = sim_probe,
	.driver = {
		.name = "dlp-sim",
		.of_match_table = sim_of_match,
		.pm = pm_sleep_ptr(&sim_pm_ops),
		.suppress_bind_attrs = true,
	},
};

static struct platform_driver *const sim_drivers[] = {
	&sim_light_driver, &sim_pwm_driver, &sim_driver
};

static int __init sim_init(void)
{
	int ret;

	sim_debugfs_root = debugfs_create_dir("dlp-sim", NULL);
	ret = platform_register_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
	if (ret)
		debugfs_remove(sim_debugfs_root);
	return ret;
}
module_init(sim_init);

static void __exit sim_exit(void)
{
	platform_unregister_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
	debugfs_remove(sim_debugfs_root);
}
module_exit(sim_exit);

MODULE_DESCRIPTION("Simulated board for a TI DLP micromirror device");
MODULE_LICENSE("GPL");

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The board's life, clock and record.
 *
 * Between two events every voltage is a straight line, and each limit that a
 * rail crosses is an event. So judging at the events judges every instant.
 * Whoever takes the lock first replays the events that have come due, each at
 * its own time, so a late timer changes no verdict.
 */

#include <linux/debugfs.h>
#include <linux/irq.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/reboot.h>
#include <linux/spi/spi.h>
#include <linux/vmalloc.h>

#include "controller.h"

static struct dentry *sim_debugfs_root;

void sim_record(struct sim_board *board, const char *format, ...)
{
	struct sim_event *event = &board->events[board->event_count++ & (SIM_MAX_EVENTS - 1)];
	va_list args;

	va_start(args, format);
	vsnprintf(event->name, sizeof(event->name), format, args);
	va_end(args);
	event->ns = board->now_ns;
	for (int id = 0; id < SIM_RAILS; id++)
		event->uv[id] = sim_signed_uv(id, board->rail[id].uv);

	for (int i = 0; i < SIM_MAX_ARMED; i++)
		if (!strcmp(board->armed[i].event, event->name))
			board->armed[i].due = true;
}

static void sim_stream_update(struct sim_board *board)
{
	sim_rails_update(board);
	sim_loader_update(board);
	sim_set_line(board, SIM_LINE_POWER_FAIL, sim_fault(board, SIM_POWER_FAIL));
	sim_judge_instant(board);
}

void sim_settle(struct sim_board *board)
{
	do {
		if (board->controller)
			sim_controller_update(board);
		else
			sim_stream_update(board);
	} while (sim_run_armed(board));
}

static u64 sim_next_ns(const struct sim_board *board)
{
	if (board->controller)
		return sim_controller_next_ns(board);
	return min(sim_rails_next_ns(board), sim_loader_next_ns(board));
}

static void sim_move(struct sim_board *board, u64 ns)
{
	board->now_ns = max(board->now_ns, ns);
	sim_rails_move(board);
	sim_tmp411_convert(board);
}

void sim_lock(struct sim_board *board)
{
	unsigned long flags;
	u64 now_ns, next_ns;

	raw_spin_lock_irqsave(&board->lock, flags);
	board->irq_flags = flags;
	now_ns = ktime_get_ns();
	while ((next_ns = sim_next_ns(board)) <= now_ns) {
		sim_move(board, next_ns);
		sim_settle(board);
	}
	sim_move(board, now_ns);
}

void sim_unlock(struct sim_board *board)
{
	u64 next_ns;

	sim_settle(board);
	next_ns = board->irq_pending ? board->now_ns : sim_next_ns(board);
	if (next_ns < board->timer_ns) {
		board->timer_ns = next_ns;
		hrtimer_start(&board->timer, next_ns, HRTIMER_MODE_ABS_HARD);
	}
	raw_spin_unlock_irqrestore(&board->lock, board->irq_flags);
}

static enum hrtimer_restart sim_tick(struct hrtimer *timer)
{
	struct sim_board *board = container_of(timer, struct sim_board, timer);
	unsigned long pending;
	unsigned int line;

	sim_lock(board);
	board->timer_ns = SIM_NEVER;
	pending = board->irq_pending;
	board->irq_pending = 0;
	sim_unlock(board);

	for_each_set_bit(line, &pending, SIM_LINES)
		generic_handle_domain_irq(board->irqs, line);

	return HRTIMER_NORESTART;
}

static void sim_free(void *memory)
{
	vfree(memory);
}

/* Zeroed memory, of any size, that lasts as long as the board. */
void *sim_alloc(struct sim_board *board, size_t size)
{
	void *memory = vzalloc(size);

	return memory && !devm_add_action_or_reset(board->dev, sim_free, memory) ? memory : NULL;
}

u32 sim_property(struct sim_board *board, const char *name, u32 fallback)
{
	of_property_read_u32(board->dev->of_node, name, &fallback);
	return fallback;
}

static void sim_stop(void *data)
{
	struct sim_board *board = data;

	hrtimer_cancel(&board->timer);
	vfree(board->loader.on_ns);
}

static int sim_power_off(struct sys_off_data *data)
{
	sim_judge_power_loss(data->cb_data, "power-off");
	return NOTIFY_DONE;
}

static int sim_reboot(struct sys_off_data *data)
{
	sim_judge_power_loss(data->cb_data, "reboot");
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
	sim_judge_power_loss(dev_get_drvdata(dev), "suspend");
	return 0;
}

static int sim_add_stream_parts(struct sim_board *board)
{
	return sim_rails_init(board) ?:
	       sim_loader_init(board) ?:
	       devm_add_action_or_reset(board->dev, sim_stop, board) ?:
	       sim_gpio_register(board) ?:
	       sim_vdd_register(board) ?:
	       sim_adc_register(board) ?:
	       sim_dma_register(board);
}

static int sim_add_controller_parts(struct sim_board *board)
{
	return sim_controller_init(board) ?:
	       sim_clcd_register(board) ?:
	       devm_add_action_or_reset(board->dev, sim_stop, board) ?:
	       sim_gpio_register(board) ?:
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
	board->timer_ns = SIM_NEVER;
	raw_spin_lock_init(&board->lock);
	init_waitqueue_head(&board->sensor_wait);
	hrtimer_setup(&board->timer, sim_tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	platform_set_drvdata(pdev, board);

	board->events = sim_alloc(board, SIM_MAX_EVENTS * sizeof(*board->events));
	if (!board->events)
		return -ENOMEM;

	/* Both handlers run after every driver's shutdown(). */
	return add_parts(board) ?:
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

static struct platform_driver *const sim_drivers[] = { &sim_light_driver, &sim_driver };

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

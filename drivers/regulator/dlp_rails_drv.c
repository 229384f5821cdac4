// SPDX-License-Identifier: GPL-2.0-only
/* The driver of a DMD's rails: takes them over from a bootloader, and leaves them off. */

#include <linux/cleanup.h>
#include <linux/dlp/link.h>
#include <linux/i2c.h>
#include <linux/interrupt.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/regulator/of_regulator.h>
#include <linux/spi/spi.h>

#include "dlp_rails_board.h"
#include "dlp_rails_panic.h"
#include "dlp_rails_report.h"
#include "dlp_rails_supply.h"
#include "dlp_rails_thread.h"

#define DLP_LAST_READING_MS	1000

static void dlp_rails_put_logic(void *data)
{
	struct dlp_rails *rails = data;

	disable_work_sync(&rails->hold);
	if (rails->logic_held)
		dlp_rails_update_hold(&rails->hold);

	/* The handle is given up for lost, since the DMD would not outlive its release. */
	if (rails->logic_held)
		dev_warn(rails->dev, "rails are still up, so VDD stays on\n");
	else
		regulator_put(rails->logic);
}

/*
 * The regulator core does not unbind a regulator's consumers before it, and does not tell them
 * which device it belongs to. That is the device of its node, or of the nearest node above.
 */
static int dlp_rails_depend_on_logic(struct device *dev)
{
	static const struct bus_type * const buses[] = {
		&platform_bus_type,
#if IS_REACHABLE(CONFIG_I2C)
		&i2c_bus_type,
#endif
#if IS_ENABLED(CONFIG_SPI)
		&spi_bus_type,
#endif
	};
	struct device_node *node __free(device_node) = of_parse_phandle(dev->of_node,
									"vdd-supply", 0);
	unsigned int i;

	for (; node; node = of_get_next_parent(node)) {
		for (i = 0; i < ARRAY_SIZE(buses); i++) {
			struct device *found __free(put_device) =
				bus_find_device_by_of_node(buses[i], node);

			if (found)
				return dlp_depend_on_provider(dev, found);
		}
	}

	return 0;
}

static int dlp_rails_get_logic(struct dlp_rails *rails)
{
	struct device *dev = rails->dev;
	int uv[DLP_NUM_RAILS];
	int ret;

	rails->logic = regulator_get_optional(dev, "vdd");
	if (IS_ERR(rails->logic))
		return dev_err_probe(dev, PTR_ERR(rails->logic), "cannot get vdd-supply\n");

	ret = devm_add_action_or_reset(dev, dlp_rails_put_logic, rails);
	if (ret)
		return ret;

	ret = dlp_rails_depend_on_logic(dev);
	if (ret)
		return ret;

	/* A plain switch cannot tell its voltage. */
	uv[DLP_VDD] = regulator_get_voltage(rails->logic);
	if (uv[DLP_VDD] > 0 && dlp_rails_check_stated(rails, uv, BIT(DLP_VDD)))
		return dev_err_probe(dev, -ERANGE, "vdd-supply does not suit this DMD\n");

	return 0;
}

/* VDD is held for rails that a bootloader has left on, until they are down. */
static int dlp_rails_take_over(struct dlp_rails *rails, unsigned long lines_on)
{
	int ret;

	ret = lines_on ? regulator_enable(rails->logic) : 0;
	if (ret)
		return dev_err_probe(rails->dev, ret, "cannot keep vdd-supply on\n");

	dlp_rails_adopt(&rails->state, lines_on);
	rails->logic_held = lines_on;
	rails->enabled = rails->state.phase == DLP_RAILS_ON;
	rails->wanted = rails->enabled;

	return 0;
}

/* The thread outlasts the regulator, whose operations wait for it. */
static void dlp_rails_unregister(void *data)
{
	struct dlp_rails *rails = data;
	struct regulator_dev *rdev = rails->rdev;

	WRITE_ONCE(rails->rdev, NULL);
	if (rails->power_irq)
		synchronize_irq(rails->power_irq);
	dlp_rails_settle(rails);

	/* The core takes VDD from a consumer that had to leave the rails on. */
	queue_work(system_dfl_wq, &rails->hold);
	flush_work(&rails->hold);
	regulator_unregister(rdev);
}

static int dlp_rails_register(struct dlp_rails *rails)
{
	struct device *dev = rails->dev;
	struct regulator_config config = {
		.dev = dev,
		.of_node = dev->of_node,
		.driver_data = &rails->supply,
	};
	struct regulator_dev *rdev;

	rails->desc = (struct regulator_desc) {
		.name = dev_name(dev),
		.supply_name = "vdd",
		.ops = &dlp_rails_ops,
		.type = REGULATOR_VOLTAGE,
		.owner = THIS_MODULE,
		.n_voltages = 1,
		.fixed_uV = rails->vbias_uv,
	};

	config.init_data = of_get_regulator_init_data(dev, dev->of_node, &rails->desc);
	if (!config.init_data)
		return -ENOMEM;

	rdev = regulator_register(dev, &rails->desc, &config);
	if (IS_ERR(rdev))
		return dev_err_probe(dev, PTR_ERR(rdev), "cannot register the supply\n");

	WRITE_ONCE(rails->rdev, rdev);

	return devm_add_action_or_reset(dev, dlp_rails_unregister, rails);
}

static int dlp_rails_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	unsigned long lines_on = 0;
	struct dlp_rails *rails;
	int ret;

	rails = devm_kzalloc(dev, sizeof(*rails), GFP_KERNEL);
	if (!rails)
		return -ENOMEM;

	rails->dev = dev;
	rails->supply.check = dlp_rails_check;
	spin_lock_init(&rails->lock);
	init_waitqueue_head(&rails->progress);
	INIT_WORK(&rails->hold, dlp_rails_update_hold);
	dlp_thread_init(&rails->thread, dlp_rails_run);
	platform_set_drvdata(pdev, rails);

	ret = devm_dlp_rails_report_init(rails) ?:
	      dlp_rails_parse(rails, &lines_on) ?:
	      dlp_rails_get_logic(rails) ?:
	      dlp_rails_request_irqs(rails) ?:
	      dlp_rails_take_over(rails, lines_on) ?:
	      devm_dlp_meter_start(dev, &rails->meter, &rails->thread) ?:
	      devm_dlp_thread_start(dev, &rails->thread, "dlp-rails", DLP_THREAD_URGENT);
	if (ret)
		return ret;

	dlp_rails_panic_init(rails);
	dlp_rails_settle(rails);
	flush_work(&rails->hold);

	return dlp_rails_register(rails);
}

/* Consumers have been shut down. One that left the rails up is told that the power is going. */
static void dlp_rails_shutdown(struct platform_device *pdev)
{
	struct dlp_rails *rails = platform_get_drvdata(pdev);

	scoped_guard(spinlock, &rails->lock)
		rails->closed = true;

	dlp_rails_settle(rails);
	flush_work(&rails->hold);
	flush_work(&rails->report);
}

/* Nothing would watch the rails, and the board may cut VDD. */
static int dlp_rails_suspend(struct device *dev)
{
	struct dlp_rails *rails = dev_get_drvdata(dev);

	if (dlp_rails_settle(rails) != DLP_RAILS_OFF) {
		dev_err(dev, "cannot suspend while a rail is up\n");
		return -EBUSY;
	}

	/* The ADC is suspended next. */
	wait_event_timeout(rails->progress, !dlp_meter_busy_for(&rails->meter, 0),
			   msecs_to_jiffies(DLP_LAST_READING_MS));
	flush_work(&rails->hold);

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(dlp_rails_pm_ops, dlp_rails_suspend, NULL);

/* Each DMD's recommended operating conditions: VDD, VOFFSET, VBIAS, VRESET. */
static const struct of_device_id dlp_rails_of_match[] = {
	{ .compatible = "ti,dlp4620s-q1-rails", .data = &(const struct dlp_rails_part) {
		.min_uv = { 1650000, 8250000, 15500000,  9500000 },
		.max_uv = { 1950000, 8750000, 16500000, 10500000 },
		.offset_gap_uv = 8750000,
		.reset_gap_uv = 28000000,
	} },
	{ .compatible = "ti,dlp4621-q1-rails", .data = &(const struct dlp_rails_part) {
		.min_uv = { 1650000, 8250000, 15500000,  9500000 },
		.max_uv = { 1950000, 8750000, 16500000, 10500000 },
		.offset_gap_uv = 8750000,
		.reset_gap_uv = 28000000,
	} },
	{ .compatible = "ti,dlp470ne-rails", .data = &(const struct dlp_rails_part) {
		.min_uv = { 1650000,  9500000, 17500000, 13500000 },
		.max_uv = { 1950000, 10500000, 18500000, 14500000 },
		.offset_gap_uv = 10500000,
		.reset_gap_uv = 33000000,
		.offset_lead_us = 2000,
		.has_oez = true,
	} },
	{ .compatible = "ti,dlp5530s-q1-rails", .data = &(const struct dlp_rails_part) {
		.min_uv = { 1700000, 8250000, 15500000,  9500000 },
		.max_uv = { 1950000, 8750000, 16500000, 10500000 },
		.offset_gap_uv = 8750000,
		.reset_gap_uv = 28000000,
	} },
	{ }
};
MODULE_DEVICE_TABLE(of, dlp_rails_of_match);

static struct platform_driver dlp_rails_driver = {
	.probe = dlp_rails_probe,
	.shutdown = dlp_rails_shutdown,
	.driver = {
		.name = DLP_RAILS_DRIVER,
		.of_match_table = dlp_rails_of_match,
		.pm = pm_sleep_ptr(&dlp_rails_pm_ops),
	},
};
module_platform_driver(dlp_rails_driver);

MODULE_DESCRIPTION("Mirror rails of TI DLP micromirror devices");
MODULE_IMPORT_NS("IIO_CONSUMER");
MODULE_LICENSE("GPL");

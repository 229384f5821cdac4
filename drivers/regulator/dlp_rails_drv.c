// SPDX-License-Identifier: GPL-2.0-only
/* The driver of a DMD's rails: takes them over from a bootloader, and leaves them off. */

#include <linux/cleanup.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/regulator/of_regulator.h>

#include "dlp_rails_board.h"
#include "dlp_rails_core.h"
#include "dlp_rails_sequence.h"

static irqreturn_t dlp_rails_irq(int irq, void *data)
{
	dlp_rails_watch_in(data, 0);

	return IRQ_HANDLED;
}

/* A line without an interrupt is still polled. */
static int dlp_rails_request_irq(struct dlp_rails *rails, struct gpio_desc *line, bool on_active)
{
	unsigned long edge;
	int irq, ret;

	irq = line ? gpiod_to_irq(line) : -ENXIO;
	if (irq < 0)
		return irq == -EPROBE_DEFER ? irq : 0;

	edge = on_active == !gpiod_is_active_low(line) ? IRQF_TRIGGER_RISING : IRQF_TRIGGER_FALLING;
	ret = devm_request_any_context_irq(rails->dev, irq, dlp_rails_irq, edge,
					   dev_name(rails->dev), rails);
	if (ret < 0)
		return dev_err_probe(rails->dev, ret, "cannot request interrupt %d\n", irq);

	return 0;
}

static void dlp_rails_put_logic(void *data)
{
	struct dlp_rails *rails = data;

	/* The handle is given up for lost, since the DMD would not outlive its release. */
	if (rails->logic_held)
		dev_warn(rails->dev, "rails are still up, so VDD stays on\n");
	else
		regulator_put(rails->logic);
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

	/* A plain switch cannot tell its voltage. */
	uv[DLP_VDD] = regulator_get_voltage(rails->logic);
	if (uv[DLP_VDD] > 0 && dlp_rails_check_levels(rails, uv, BIT(DLP_VDD), BIT(DLP_VDD)))
		return dev_err_probe(dev, -ERANGE, "vdd-supply does not suit this DMD\n");

	return 0;
}

/*
 * Rails that a bootloader left on stay on until a consumer has parked the
 * mirrors. If it left only some on, there was no picture, and they are lowered.
 */
static int dlp_rails_take_over(struct dlp_rails *rails)
{
	bool any = gpiod_get_value_cansleep(rails->oez) > 0, all = true;
	unsigned int id;
	int ret;

	for (id = DLP_VOFFSET; id < DLP_NUM_RAILS; id++) {
		any |= rails->rail[id].on;
		all &= rails->rail[id].on;
	}

	if (!any)
		return 0;

	ret = regulator_enable(rails->logic);
	if (ret)
		return dev_err_probe(rails->dev, ret, "cannot keep vdd-supply on\n");

	guard(mutex)(&rails->lock);

	rails->logic_held = true;
	rails->state = DLP_RAILS_ON;
	rails->enabled = all;
	if (!all)
		dlp_rails_turn_off(rails);

	return 0;
}

static void dlp_rails_close(void *data)
{
	struct dlp_rails *rails = data;

	scoped_guard(mutex, &rails->lock)
		rails->closed = true;

	disable_delayed_work_sync(&rails->watch);
	dlp_rails_update_hold(rails);
}

static int dlp_rails_probe(struct platform_device *pdev)
{
	struct regulator_config config = { };
	struct device *dev = &pdev->dev;
	struct dlp_rails *rails;
	unsigned int id;
	int ret;

	rails = devm_kzalloc(dev, sizeof(*rails), GFP_KERNEL);
	if (!rails)
		return -ENOMEM;

	rails->dev = dev;
	rails->part = device_get_match_data(dev);
	INIT_DELAYED_WORK(&rails->watch, dlp_rails_watch);
	platform_set_drvdata(pdev, rails);

	ret = devm_mutex_init(dev, &rails->lock) ?:
	      dlp_rails_parse(rails) ?:
	      dlp_rails_get_logic(rails) ?:
	      dlp_rails_take_over(rails);
	if (ret)
		return ret;

	dlp_rails_update_hold(rails);

	rails->desc = (struct regulator_desc) {
		.name = dev_name(dev),
		.supply_name = "vdd",
		.ops = &dlp_rails_ops,
		.type = REGULATOR_VOLTAGE,
		.owner = THIS_MODULE,
		.n_voltages = 1,
		.fixed_uV = rails->vbias_uv,
	};

	config.dev = dev;
	config.of_node = dev->of_node;
	config.driver_data = rails;
	config.init_data = of_get_regulator_init_data(dev, dev->of_node, &rails->desc);
	if (!config.init_data)
		return -ENOMEM;

	rails->rdev = devm_regulator_register(dev, &rails->desc, &config);
	if (IS_ERR(rails->rdev))
		return dev_err_probe(dev, PTR_ERR(rails->rdev), "cannot register the supply\n");

	ret = devm_add_action_or_reset(dev, dlp_rails_close, rails) ?:
	      dlp_rails_request_irq(rails, rails->power_fail, true);
	for (id = 0; !ret && id < DLP_NUM_RAILS; id++)
		ret = dlp_rails_request_irq(rails, rails->rail[id].good, false);
	if (ret)
		return ret;

	dlp_rails_watch_in(rails, 0);

	return 0;
}

/* Consumers have been shut down. One that left the rails up is told that the power is going. */
static void dlp_rails_shutdown(struct platform_device *pdev)
{
	struct dlp_rails *rails = platform_get_drvdata(pdev);

	dlp_rails_close(rails);

	scoped_guard(mutex, &rails->lock) {
		if (rails->state == DLP_RAILS_OFF || rails->state == DLP_RAILS_STUCK)
			return;

		rails->state = DLP_RAILS_TRIPPED;
	}

	dlp_rails_trip(rails, REGULATOR_EVENT_UNDER_VOLTAGE_WARN);
}

/* Nothing would watch the rails, and the board may cut VDD. */
static int dlp_rails_suspend(struct device *dev)
{
	struct dlp_rails *rails = dev_get_drvdata(dev);

	flush_delayed_work(&rails->watch);

	guard(mutex)(&rails->lock);

	if (rails->state == DLP_RAILS_OFF)
		return 0;

	dev_err(dev, "cannot suspend while a rail is up\n");

	return -EBUSY;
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
		.name = "dlp-regulator",
		.of_match_table = dlp_rails_of_match,
		.pm = pm_sleep_ptr(&dlp_rails_pm_ops),
	},
};
module_platform_driver(dlp_rails_driver);

MODULE_DESCRIPTION("Mirror rails of TI DLP micromirror devices");
MODULE_IMPORT_NS("IIO_CONSUMER");
MODULE_LICENSE("GPL");

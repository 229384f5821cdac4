// SPDX-License-Identifier: GPL-2.0-only
/* The steps of a DMD behind a loader: a supply, a reset line, and a request to park. */

#include <linux/cleanup.h>
#include <linux/dlp/line.h>
#include <linux/dlp/link.h>
#include <linux/dlp/property.h>
#include <linux/dlp/rails.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/regulator/consumer.h>

#include "dlp_panel_loader.h"
#include "dlp_panel_spell.h"

#define DLP_LEAST_PARK_US	20
#define DLP_MAX_PARK_US		1000000
#define DLP_MIN_PARK_POLL_US	50U
#define DLP_PARK_POLLS		10

#define DLP_MIN_HEARTBEAT_US	1000
#define DLP_MAX_HEARTBEAT_US	1000000
#define DLP_HEARTBEAT_US	10000
/* The line changes twice as often as it must, so this many failures break its promise. */
#define DLP_MISSED_BEATS	2

/* With a rail stuck, the supply needs a moment before it can be let go. */
#define DLP_RELEASE_POLL_MS	10
#define DLP_RELEASE_MS		2000

/* The longest that the supply's warning is held up for the request to park. */
#define DLP_REQUEST_MS		20

#define DLP_ALL_ERRORS		(REGULATOR_ERROR_UNDER_VOLTAGE_WARN | REGULATOR_ERROR_FAIL | \
				 REGULATOR_ERROR_REGULATION_OUT)

/* Acts on the supply's error flags, which <linux/dlp/rails.h> explains. */
static bool dlp_loader_heed(struct dlp_panel *panel, unsigned int errors)
{
	guard(spinlock)(&panel->lock);

	if (errors & REGULATOR_ERROR_REGULATION_OUT) {
		panel->barred = true;
		dlp_panel_raise(panel, DLP_FAULT_RAIL, DLP_EMERGENCY);
	} else if (errors & REGULATOR_ERROR_UNDER_VOLTAGE_WARN) {
		dlp_panel_raise(panel, DLP_FAULT_POWER_FAIL, DLP_EMERGENCY);
	} else if (errors & REGULATOR_ERROR_FAIL) {
		dlp_panel_raise(panel, DLP_FAULT_RAIL, DLP_ALARM);
	}

	panel->loader.supply_troubled |= errors;

	return errors;
}

/* Returns true if the supply has one of these errors. One that cannot tell has none. */
static bool dlp_loader_ask_supply(struct dlp_panel *panel, unsigned int errors)
{
	struct dlp_loader *loader = &panel->loader;
	unsigned int flags = 0;

	if (loader->rails)
		flags = loader->rails->check(loader->rails);
	else if (regulator_get_error_flags(loader->supply, &flags))
		return false;

	return dlp_loader_heed(panel, flags & errors);
}

static enum dlp_outcome dlp_loader_power_up(struct dlp_panel *panel)
{
	struct dlp_loader *loader = &panel->loader;
	int ret;

	/*
	 * These lines' chip may have stopped working while the DMD was off, as in a resume
	 * that failed. The rails could then never be lowered again.
	 */
	if (dlp_panel_drive(panel, &panel->light.kill, true) ||
	    dlp_panel_drive(panel, &loader->park, true) ||
	    dlp_panel_drive(panel, &loader->reset, true))
		return DLP_FAILED;

	/* While the last fault lasts, not even VDD is switched on for it. */
	if (READ_ONCE(loader->supply_troubled) &&
	    dlp_loader_ask_supply(panel, DLP_ALL_ERRORS & ~REGULATOR_ERROR_REGULATION_OUT))
		return DLP_REFUSED;

	ret = loader->supply_on ? 0 : regulator_enable(loader->supply);
	if (ret) {
		dlp_loader_heed(panel, ret == -ERANGE ? REGULATOR_ERROR_REGULATION_OUT :
				       ret == -EAGAIN ? REGULATOR_ERROR_UNDER_VOLTAGE_WARN :
							REGULATOR_ERROR_FAIL);
		return DLP_REFUSED;
	}

	loader->supply_on = true;
	if (dlp_loader_ask_supply(panel, DLP_ALL_ERRORS))
		return DLP_REFUSED;

	guard(spinlock)(&panel->lock);

	if (!panel->alarm) {
		loader->supply_troubled = false;
		panel->faults.standing &= ~(BIT(DLP_FAULT_RAIL) | BIT(DLP_FAULT_POWER_FAIL));
	}

	return DLP_DONE;
}

static enum dlp_outcome dlp_loader_move_supply(struct dlp_panel *panel, struct dlp_step *step)
{
	struct dlp_loader *loader = &panel->loader;
	int ret;

	if (step->up)
		return dlp_loader_power_up(panel);
	if (!loader->supply_on)
		return DLP_DONE;

	if (!step->resumed)
		loader->release_by = ktime_add_ms(ktime_get(), DLP_RELEASE_MS);

	ret = regulator_disable(loader->supply);

	/* If it is VDD's own supply that has failed, the core has let ours go. */
	loader->supply_on = ret && regulator_is_enabled(loader->supply) > 0;
	if (loader->supply_on && ktime_before(ktime_get(), loader->release_by)) {
		step->until = ktime_add_ms(ktime_get(), DLP_RELEASE_POLL_MS);
		return DLP_PENDING;
	}

	if (ret)
		dlp_loader_heed(panel, REGULATOR_ERROR_FAIL);
	else
		dlp_loader_ask_supply(panel, REGULATOR_ERROR_FAIL);

	return loader->supply_on ? DLP_REFUSED : DLP_DONE;
}

static enum dlp_outcome dlp_loader_move_reset(struct dlp_panel *panel, struct dlp_step *step)
{
	return dlp_panel_drive(panel, &panel->loader.reset, !step->up) ? DLP_FAILED : DLP_DONE;
}

static enum dlp_outcome dlp_loader_move_check(struct dlp_panel *panel, struct dlp_step *step)
{
	return step->up && dlp_loader_ask_supply(panel, DLP_ALL_ERRORS) ? DLP_REFUSED : DLP_DONE;
}

static enum dlp_outcome dlp_loader_await_answer(struct dlp_panel *panel, struct dlp_step *step)
{
	struct dlp_loader *loader = &panel->loader;
	ktime_t now = ktime_get();
	bool late = now >= loader->answer_by;
	int parked = loader->parked ? dlp_line_get(loader->parked) : !step->up;

	/* A line that gives the answer from the start may be stuck, so it saves no time. */
	if (parked == !step->up && (late || loader->answer_changed))
		return DLP_DONE;

	if (!late) {
		loader->answer_changed |= parked == step->up;
		step->until = loader->answer_by;
		if (loader->answer_changed)
			step->until = min(step->until,
					  ktime_add_us(now, max(loader->park_us / DLP_PARK_POLLS,
								DLP_MIN_PARK_POLL_US)));
		return DLP_PENDING;
	}

	if (parked < 0) {
		dlp_panel_note_line(panel, "parked", parked);
		return DLP_FAILED;
	}

	guard(spinlock)(&panel->lock);
	panel->barred = true;
	dlp_panel_raise(panel, DLP_FAULT_PARK, DLP_NO_ALARM);

	return DLP_REFUSED;
}

static enum dlp_outcome dlp_loader_move_mirrors(struct dlp_panel *panel, struct dlp_step *step)
{
	struct dlp_loader *loader = &panel->loader;
	int ret;

	if (step->resumed)
		return dlp_loader_await_answer(panel, step);

	if (step->up && !dlp_spell_announce(panel))
		return DLP_REFUSED;

	ret = dlp_panel_drive(panel, &loader->park, !step->up);
	if (ret)
		return DLP_FAILED;

	if (step->up)
		dlp_spell_begin(panel);
	else
		dlp_spell_withdraw(panel);

	/* Without rails no mirror is landed, and the loader may have no power to answer with. */
	if (!loader->supply_on)
		return DLP_DONE;

	loader->answer_by = ktime_add_us(ktime_get(), loader->park_us);
	loader->answer_changed = false;

	return dlp_loader_await_answer(panel, step);
}

static const struct dlp_panel_ops dlp_loader_ops = {
	.move = {
		[DLP_RUNG_SUPPLY] = dlp_loader_move_supply,
		[DLP_RUNG_RESET] = dlp_loader_move_reset,
		[DLP_RUNG_CHECK] = dlp_loader_move_check,
		[DLP_RUNG_MIRRORS] = dlp_loader_move_mirrors,
	},
};

/* A beat that fails is made up for by the next. If they all do, the loader goes dark. */
void dlp_loader_beat(struct dlp_panel *panel)
{
	struct dlp_loader *loader = &panel->loader;

	if (!dlp_panel_drive(panel, &loader->heartbeat, !loader->beat)) {
		loader->beat = !loader->beat;
		loader->missed_beats = 0;
	} else if (++loader->missed_beats == DLP_MISSED_BEATS) {
		guard(spinlock)(&panel->lock);
		dlp_panel_record(panel, DLP_FAULT_LINE);
	}
}

/* This runs on the supply's real-time thread, and the core calls it under its own locks too. */
static int dlp_loader_supply_event(struct notifier_block *nb, unsigned long event, void *data)
{
	struct dlp_panel *panel = container_of(nb, struct dlp_panel, loader.supply_notifier);

	if (event & REGULATOR_EVENT_REGULATION_OUT) {
		dlp_loader_heed(panel, REGULATOR_ERROR_REGULATION_OUT);
	} else if (event & REGULATOR_EVENT_UNDER_VOLTAGE_WARN) {
		dlp_loader_heed(panel, REGULATOR_ERROR_UNDER_VOLTAGE_WARN);
	} else {
		dlp_loader_heed(panel, event & REGULATOR_EVENT_FAIL ? REGULATOR_ERROR_FAIL : 0);
		return NOTIFY_DONE;
	}

	/* The supply's grace time starts when this returns, and is for the loader to use. */
	wait_event_hrtimeout(panel->progress, !READ_ONCE(panel->may_be_landed),
			     ms_to_ktime(DLP_REQUEST_MS));

	return NOTIFY_OK;
}

static void dlp_loader_put_supply(void *data)
{
	struct dlp_panel *panel = data;

	regulator_unregister_notifier(panel->loader.supply, &panel->loader.supply_notifier);

	/* The handle is given up for lost, since its release would drop the rails. */
	if (panel->loader.supply_on)
		dev_crit(panel->dev, "the mirrors have not parked, so the rails stay on\n");
	else
		regulator_put(panel->loader.supply);
}

static int dlp_loader_get_supply(struct dlp_panel *panel)
{
	struct dlp_loader *loader = &panel->loader;
	struct device *dev = panel->dev;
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

	loader->supply = regulator_get_optional(dev, "power");
	if (IS_ERR(loader->supply))
		return dev_err_probe(dev, PTR_ERR(loader->supply), "cannot get power-supply\n");

	/* Another driver may have matched a fallback compatible. */
	if (!strcmp(dev_driver_string(rails), DLP_RAILS_DRIVER))
		loader->rails = regulator_get_drvdata(loader->supply);

	loader->supply_notifier.notifier_call = dlp_loader_supply_event;

	return devm_add_action_or_reset(dev, dlp_loader_put_supply, panel) ?:
	       regulator_register_notifier(loader->supply, &loader->supply_notifier);
}

static int dlp_loader_get_heartbeat(struct dlp_panel *panel)
{
	struct device *dev = panel->dev;
	u32 us = DLP_HEARTBEAT_US;
	int ret;

	ret = devm_dlp_output_get(dev, &panel->loader.heartbeat, "heartbeat",
				  device_property_present(dev, "ti,heartbeat-us")) ?:
	      dlp_panel_drive(panel, &panel->loader.heartbeat, false) ?:
	      dlp_property_u32_optional(dev, "ti,heartbeat-us", DLP_MIN_HEARTBEAT_US,
					DLP_MAX_HEARTBEAT_US, &us);

	/* A timer may be late, and another step may be ahead of it. So it goes at half time. */
	panel->spec.beat_us = panel->loader.heartbeat.gpio ? us / 2 : 0;

	return ret;
}

/* Each of these is legal, but can destroy the DMD if it is a mistake. */
static void dlp_loader_doubt_board(struct dlp_panel *panel)
{
	struct device *dev = panel->dev;

	dlp_property_doubt_polarity(dev, "reset", panel->loader.reset.gpio, true);
	dlp_property_doubt_polarity(dev, "park", panel->loader.park.gpio, true);

	if (panel->loader.park_us < DLP_LEAST_PARK_US)
		dev_warn(dev, "ti,park-time-us is only %u; is it in milliseconds?\n",
			 panel->loader.park_us);

	if (!device_property_present(dev, "ti,temperature-sensor"))
		dev_warn(dev, "no ti,temperature-sensor, so nothing protects the DMD from heat\n");
}

/* Leaves the lines of the DMD as they are. */
int dlp_loader_init(struct dlp_panel *panel)
{
	struct dlp_loader *loader = &panel->loader;
	struct device *dev = panel->dev;
	int ret;

	panel->ops = &dlp_loader_ops;

	ret = dlp_property_u32(dev, "ti,park-time-us", 1, DLP_MAX_PARK_US, &loader->park_us) ?:
	      devm_dlp_output_get(dev, &loader->reset, "reset", true) ?:
	      devm_dlp_output_get(dev, &loader->park, "park", true) ?:
	      dlp_property_gpio(dev, "parked", GPIOD_IN, false, &loader->parked) ?:
	      dlp_loader_get_heartbeat(panel) ?:
	      dlp_loader_get_supply(panel);
	if (ret)
		return ret;

	dlp_loader_doubt_board(panel);

	return 0;
}

/* Becomes the consumer of rails that a bootloader has left on, so as to lower them in order. */
int dlp_loader_take_over(struct dlp_panel *panel)
{
	struct dlp_loader *loader = &panel->loader;
	int ret;

	if (!loader->supply || regulator_is_enabled(loader->supply) <= 0)
		return 0;

	ret = regulator_enable(loader->supply);
	if (ret)
		return dev_err_probe(panel->dev, ret, "cannot take over power-supply\n");

	loader->supply_on = true;
	dlp_spell_announce(panel);

	return 0;
}

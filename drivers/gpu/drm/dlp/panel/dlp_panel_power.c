// SPDX-License-Identifier: GPL-2.0-only
/*
 * Takes a DMD up and down one ladder: rails, reset, park, light. Every request
 * and every fault only changes what is wanted, and dlp_panel_update() alone climbs.
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/iopoll.h>
#include <linux/regulator/consumer.h>

#include "dlp_panel_device.h"
#include "dlp_panel_power.h"
#include "dlp_panel_trace.h"

#define DLP_PARK_POLL_US	50
#define DLP_RETRY_MS		100
/* With a rail stuck, the supply needs a moment before it can be let go. */
#define DLP_RELEASE_POLL_US	10000
#define DLP_RELEASE_US		1000000

#define DLP_RAIL_ERRORS		(REGULATOR_ERROR_REGULATION_OUT | REGULATOR_ERROR_FAIL)

/* Notes in @found a fault that was not yet known. */
static void dlp_panel_latch(struct dlp_panel *panel, enum dlp_fault fault, unsigned long *found)
{
	if (!__test_and_set_bit(fault, &panel->latched))
		__set_bit(fault, found);
}

static void dlp_panel_set_power_failed(struct dlp_panel *panel, unsigned long *found)
{
	if (!panel->power_failed)
		__set_bit(DLP_FAULT_POWER_FAIL, found);
	panel->power_failed = true;
}

/* A supply that cannot tell has no errors. */
static unsigned int dlp_panel_supply_errors(struct dlp_panel *panel)
{
	unsigned int flags;

	return !panel->supply || regulator_get_error_flags(panel->supply, &flags) ? 0 : flags;
}

static bool dlp_panel_supply_good(struct dlp_panel *panel, unsigned long *found)
{
	unsigned int errors = dlp_panel_supply_errors(panel);

	if (errors & DLP_RAIL_ERRORS)
		dlp_panel_latch(panel, DLP_FAULT_RAIL, found);
	else if (errors & REGULATOR_ERROR_UNDER_VOLTAGE_WARN)
		dlp_panel_set_power_failed(panel, found);
	else
		return true;

	return false;
}

static void dlp_panel_set_light(struct dlp_panel *panel, bool on)
{
	int ret;

	if (panel->lit == on)
		return;

	ret = on ? backlight_enable(panel->light) : backlight_disable(panel->light);
	if (ret)
		dev_err_ratelimited(panel->dev, "cannot switch the light: %pe\n", ERR_PTR(ret));

	panel->lit = on || ret;
	trace_dlp_step(panel->dev, on ? "lit" : "dark");
}

/* Returns 0 once the loader or controller has done as asked. @asked is when that was. */
static int dlp_panel_ask(struct dlp_panel *panel, bool parked, ktime_t *asked)
{
	int line, ret;

	if (panel->controller) {
		ret = panel->controller->land(panel->controller, !parked);
		*asked = ktime_get();

		return ret;
	}

	line = gpiod_get_value_cansleep(panel->parked_line);
	gpiod_set_value_cansleep(panel->park, parked);
	*asked = ktime_get();

	/* A line that gave the answer before the question may be stuck. */
	if (!panel->parked_line || line == parked)
		fsleep(panel->park_us);
	if (!panel->parked_line)
		return 0;

	return read_poll_timeout(gpiod_get_value_cansleep, line, line == parked, DLP_PARK_POLL_US,
				 panel->park_us, false, panel->parked_line);
}

static void dlp_panel_park(struct dlp_panel *panel, unsigned long *found)
{
	ktime_t asked;

	if (panel->parked)
		return;

	panel->parked = !dlp_panel_ask(panel, true, &asked);
	dlp_duty_stop(panel->duty, asked);
	if (panel->held_since_ns)
		panel->held_ns += ktime_to_ns(asked) - panel->held_since_ns;
	panel->held_since_ns = 0;

	if (panel->parked)
		trace_dlp_step(panel->dev, "parked");
	else
		dlp_panel_latch(panel, DLP_FAULT_PARK, found);
}

static void dlp_panel_unpark(struct dlp_panel *panel, unsigned long *found)
{
	ktime_t epoch;

	if (!panel->parked || !dlp_panel_supply_good(panel, found))
		return;

	panel->parked = false;
	if (dlp_panel_ask(panel, false, &epoch)) {
		if (panel->controller) {
			panel->parked = true;
			panel->has_picture = false;
		} else {
			dlp_panel_latch(panel, DLP_FAULT_PARK, found);
		}
		return;
	}

	atomic64_set(&panel->epoch_ns, ktime_to_ns(epoch));
	panel->held_since_ns = panel->holding ? ktime_to_ns(epoch) : 0;
	dlp_duty_start(panel->duty, epoch);
	dlp_watch_now(panel->duty);
	trace_dlp_step(panel->dev, "unparked");
}

static void dlp_panel_power_up(struct dlp_panel *panel, unsigned long *found)
{
	int ret;

	/* A controller's chipset has raised the rails before it is asked for anything. */
	if (!panel->supply) {
		panel->powered = panel->controller;
		return;
	}

	ret = regulator_enable(panel->supply);
	panel->supply_on = !ret;

	if (ret == -EAGAIN) {
		dlp_panel_set_power_failed(panel, found);
	} else if (ret) {
		dlp_panel_latch(panel, DLP_FAULT_RAIL, found);
	} else if (dlp_panel_supply_good(panel, found)) {
		panel->powered = true;
		gpiod_set_value_cansleep(panel->reset, 0);
		trace_dlp_step(panel->dev, "powered");
	}
}

static void dlp_panel_power_down(struct dlp_panel *panel, unsigned long *found)
{
	int ret;

	/* No input may be high once the logic supply falls. */
	gpiod_direction_output(panel->reset, 1);
	panel->powered = false;

	read_poll_timeout(regulator_disable, ret, ret != -EBUSY, DLP_RELEASE_POLL_US,
			  DLP_RELEASE_US, false, panel->supply);
	panel->supply_on = ret;
	if (ret || dlp_panel_supply_errors(panel) & DLP_RAIL_ERRORS)
		dlp_panel_latch(panel, DLP_FAULT_RAIL, found);

	trace_dlp_step(panel->dev, "unpowered");
}

static void dlp_panel_look(struct dlp_panel *panel, unsigned long *found)
{
	unsigned long events = atomic_long_xchg(&panel->supply_events, 0);
	enum dlp_temp_verdict verdict = DLP_TEMP_OK;

	if (events & REGULATOR_EVENT_REGULATION_OUT)
		dlp_panel_latch(panel, DLP_FAULT_RAIL, found);
	if (events & REGULATOR_EVENT_UNDER_VOLTAGE_WARN)
		dlp_panel_set_power_failed(panel, found);

	/* Somebody else may have switched the light. */
	if (panel->holding && !backlight_is_blank(panel->light))
		panel->lit = true;

	if (panel->temp && (panel->enabled || panel->holding))
		verdict = dlp_temp_verdict(panel->temp);
	if (verdict == panel->verdict)
		return;

	panel->verdict = verdict;
	if (verdict == DLP_TEMP_HOT)
		__set_bit(DLP_FAULT_HOT, found);
	else if (verdict == DLP_TEMP_COLD)
		__set_bit(DLP_FAULT_COLD, found);
	else if (verdict == DLP_TEMP_FAULT)
		__set_bit(DLP_FAULT_SENSOR, found);
}

static bool dlp_panel_wants_power(const struct dlp_panel *panel)
{
	return (panel->prepared || panel->holding) && !panel->latched && !panel->power_failed;
}

static bool dlp_panel_wants_landed(const struct dlp_panel *panel)
{
	return dlp_panel_wants_power(panel) && panel->powered && panel->has_picture &&
	       panel->verdict == DLP_TEMP_OK && (panel->holding ? !panel->lit : panel->enabled);
}

static bool dlp_panel_wants_light(const struct dlp_panel *panel)
{
	return dlp_panel_wants_landed(panel) && !panel->holding;
}

static void dlp_panel_descend(struct dlp_panel *panel, unsigned long *found)
{
	bool rails_going = test_bit(DLP_FAULT_RAIL, &panel->latched) || panel->power_failed;

	if (!dlp_panel_wants_light(panel))
		dlp_panel_set_light(panel, false);
	if (!dlp_panel_wants_landed(panel))
		dlp_panel_park(panel, found);

	/* Mirrors that will not park keep their rails for as long as there are any. */
	if (panel->supply_on && !dlp_panel_wants_power(panel) && (panel->parked || rails_going))
		dlp_panel_power_down(panel, found);
}

void dlp_panel_update(struct dlp_panel *panel)
{
	unsigned long found = 0;
	unsigned int fault;

	lockdep_assert_held(&panel->lock);

	dlp_panel_look(panel, &found);
	dlp_panel_descend(panel, &found);

	if (dlp_panel_wants_power(panel) && !panel->powered) {
		if (panel->supply_on)
			dlp_panel_power_down(panel, &found);
		if (!panel->supply_on)
			dlp_panel_power_up(panel, &found);
		dlp_panel_look(panel, &found);
	}
	if (dlp_panel_wants_landed(panel))
		dlp_panel_unpark(panel, &found);
	if (dlp_panel_wants_light(panel))
		dlp_panel_set_light(panel, true);

	/* Something may have gone wrong on the way up. */
	if (found)
		dlp_panel_descend(panel, &found);

	/* These take time, so they wait until the DMD is safe. */
	dlp_duty_settle(panel->duty);
	for_each_set_bit(fault, &found, DLP_NUM_FAULTS)
		dlp_panel_record(panel, fault);

	if ((panel->power_failed && panel->prepared) ||
	    (panel->supply_on && !dlp_panel_wants_power(panel)) ||
	    (panel->lit && !dlp_panel_wants_light(panel)))
		queue_delayed_work(system_highpri_wq, &panel->work, msecs_to_jiffies(DLP_RETRY_MS));
}

/* A new modeset, or a new hold, tries again. */
void dlp_panel_forgive(struct dlp_panel *panel)
{
	panel->latched = 0;
	panel->power_failed = false;
}

void dlp_panel_drop_picture(struct dlp_panel *panel)
{
	panel->has_picture = false;
	dlp_panel_update(panel);
	dlp_duty_forget(panel->duty);
}

static void dlp_panel_work(struct work_struct *work)
{
	struct dlp_panel *panel = container_of(work, struct dlp_panel, work.work);

	guard(mutex)(&panel->lock);

	if (panel->power_failed && !panel->supply_on)
		panel->power_failed = dlp_panel_supply_errors(panel) &
				      REGULATOR_ERROR_UNDER_VOLTAGE_WARN;

	dlp_panel_update(panel);
}

/* The regulator core also calls this under its own locks. */
static int dlp_panel_supply_event(struct notifier_block *nb, unsigned long event, void *data)
{
	struct dlp_panel *panel = container_of(nb, struct dlp_panel, supply_notifier);

	event &= REGULATOR_EVENT_REGULATION_OUT | REGULATOR_EVENT_UNDER_VOLTAGE_WARN;
	if (!event)
		return NOTIFY_DONE;

	atomic_long_or(event, &panel->supply_events);
	mod_delayed_work(system_highpri_wq, &panel->work, 0);

	return NOTIFY_OK;
}

static void dlp_panel_let_go(void *data)
{
	struct dlp_panel *panel = data;

	if (panel->supply)
		regulator_unregister_notifier(panel->supply, &panel->supply_notifier);
	disable_delayed_work_sync(&panel->work);

	guard(mutex)(&panel->lock);
	dlp_panel_update(panel);
}

/* Leaves the DMD off, in order, whatever a bootloader has done with it. */
int dlp_panel_take_over(struct dlp_panel *panel)
{
	int ret;

	INIT_DELAYED_WORK(&panel->work, dlp_panel_work);
	panel->supply_notifier.notifier_call = dlp_panel_supply_event;
	panel->last_fault = DLP_NUM_FAULTS;
	panel->parked = true;

	ret = panel->supply ?
	      regulator_register_notifier(panel->supply, &panel->supply_notifier) : 0;
	ret = ret ?: devm_add_action_or_reset(panel->dev, dlp_panel_let_go, panel);
	if (ret)
		return ret;

	guard(mutex)(&panel->lock);

	panel->lit = true;
	dlp_panel_set_light(panel, false);
	if (!panel->supply)
		return 0;

	ret = gpiod_direction_output(panel->park, 1);
	if (ret)
		return dev_err_probe(panel->dev, ret, "park-gpios cannot be driven\n");

	if (regulator_is_enabled(panel->supply) > 0) {
		ret = regulator_enable(panel->supply);
		if (ret)
			return dev_err_probe(panel->dev, ret, "cannot take over power-supply\n");

		panel->supply_on = true;
		panel->parked = false;
		dlp_panel_update(panel);

		return 0;
	}

	ret = gpiod_direction_output(panel->reset, 1);
	if (ret)
		return dev_err_probe(panel->dev, ret, "reset-gpios cannot be driven\n");

	return 0;
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Takes a DMD up and down one ladder: rails, reset, park, light. Every request
 * and every fault only changes what is wanted, and dlp_dmd_update() alone climbs.
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/iopoll.h>
#include <linux/regulator/consumer.h>

#include "dlp_dmd.h"
#include "dlp_trace.h"

#define DLP_PARK_POLL_US	50
#define DLP_RETRY_MS		100
/* With a rail stuck, the supply needs a moment before it can be let go. */
#define DLP_RELEASE_POLL_US	10000
#define DLP_RELEASE_US		1000000

#define DLP_RAIL_ERRORS		(REGULATOR_ERROR_REGULATION_OUT | REGULATOR_ERROR_FAIL)

/* Notes in @found a fault that was not yet known. */
static void dlp_dmd_latch(struct dlp_dmd *dmd, enum dlp_fault fault, unsigned long *found)
{
	if (!__test_and_set_bit(fault, &dmd->latched))
		__set_bit(fault, found);
}

static void dlp_dmd_set_power_failed(struct dlp_dmd *dmd, unsigned long *found)
{
	if (!dmd->power_failed)
		__set_bit(DLP_FAULT_POWER_FAIL, found);
	dmd->power_failed = true;
}

/* A supply that cannot tell has no errors. */
static unsigned int dlp_dmd_supply_errors(struct dlp_dmd *dmd)
{
	unsigned int flags;

	return !dmd->supply || regulator_get_error_flags(dmd->supply, &flags) ? 0 : flags;
}

static bool dlp_dmd_supply_good(struct dlp_dmd *dmd, unsigned long *found)
{
	unsigned int errors = dlp_dmd_supply_errors(dmd);

	if (errors & DLP_RAIL_ERRORS)
		dlp_dmd_latch(dmd, DLP_FAULT_RAIL, found);
	else if (errors & REGULATOR_ERROR_UNDER_VOLTAGE_WARN)
		dlp_dmd_set_power_failed(dmd, found);
	else
		return true;

	return false;
}

static void dlp_dmd_set_light(struct dlp_dmd *dmd, bool on)
{
	int ret;

	if (dmd->lit == on)
		return;

	ret = on ? backlight_enable(dmd->light) : backlight_disable(dmd->light);
	if (ret)
		dev_err_ratelimited(dmd->dev, "cannot switch the light: %pe\n", ERR_PTR(ret));

	dmd->lit = on || ret;
	trace_dlp_step(dmd->dev, on ? "lit" : "dark");
}

/* Returns 0 once the loader or controller has done as asked. @asked is when that was. */
static int dlp_dmd_ask(struct dlp_dmd *dmd, bool parked, ktime_t *asked)
{
	int line, ret;

	if (dmd->controller) {
		ret = dmd->controller->land(dmd->controller, !parked);
		*asked = ktime_get();

		return ret;
	}

	line = gpiod_get_value_cansleep(dmd->parked_line);
	gpiod_set_value_cansleep(dmd->park, parked);
	*asked = ktime_get();

	/* A line that gave the answer before the question may be stuck. */
	if (!dmd->parked_line || line == parked)
		fsleep(dmd->park_us);
	if (!dmd->parked_line)
		return 0;

	return read_poll_timeout(gpiod_get_value_cansleep, line, line == parked, DLP_PARK_POLL_US,
				 dmd->park_us, false, dmd->parked_line);
}

static void dlp_dmd_park(struct dlp_dmd *dmd, unsigned long *found)
{
	ktime_t asked;

	if (dmd->parked)
		return;

	dmd->parked = !dlp_dmd_ask(dmd, true, &asked);
	dlp_duty_stop(&dmd->duty, asked);
	if (dmd->held_since_ns)
		dmd->held_ns += ktime_to_ns(asked) - dmd->held_since_ns;
	dmd->held_since_ns = 0;

	if (dmd->parked)
		trace_dlp_step(dmd->dev, "parked");
	else
		dlp_dmd_latch(dmd, DLP_FAULT_PARK, found);
}

static void dlp_dmd_unpark(struct dlp_dmd *dmd, unsigned long *found)
{
	ktime_t epoch;

	if (!dmd->parked || !dlp_dmd_supply_good(dmd, found))
		return;

	dmd->parked = false;
	if (dlp_dmd_ask(dmd, false, &epoch)) {
		if (dmd->controller) {
			dmd->parked = true;
			dmd->has_picture = false;
		} else {
			dlp_dmd_latch(dmd, DLP_FAULT_PARK, found);
		}
		return;
	}

	atomic64_set(&dmd->epoch_ns, ktime_to_ns(epoch));
	dmd->held_since_ns = dmd->holding ? ktime_to_ns(epoch) : 0;
	dlp_duty_start(&dmd->duty, epoch);
	dlp_watch_now(dmd);
	trace_dlp_step(dmd->dev, "unparked");
}

static void dlp_dmd_power_up(struct dlp_dmd *dmd, unsigned long *found)
{
	int ret;

	/* A controller's chipset has raised the rails before it is asked for anything. */
	if (!dmd->supply) {
		dmd->powered = dmd->controller;
		return;
	}

	ret = regulator_enable(dmd->supply);
	dmd->supply_on = !ret;

	if (ret == -EAGAIN) {
		dlp_dmd_set_power_failed(dmd, found);
	} else if (ret) {
		dlp_dmd_latch(dmd, DLP_FAULT_RAIL, found);
	} else if (dlp_dmd_supply_good(dmd, found)) {
		dmd->powered = true;
		gpiod_set_value_cansleep(dmd->reset, 0);
		trace_dlp_step(dmd->dev, "powered");
	}
}

static void dlp_dmd_power_down(struct dlp_dmd *dmd, unsigned long *found)
{
	int ret;

	/* No input may be high once the logic supply falls. */
	gpiod_direction_output(dmd->reset, 1);
	dmd->powered = false;

	read_poll_timeout(regulator_disable, ret, ret != -EBUSY, DLP_RELEASE_POLL_US,
			  DLP_RELEASE_US, false, dmd->supply);
	dmd->supply_on = ret;
	if (ret || dlp_dmd_supply_errors(dmd) & DLP_RAIL_ERRORS)
		dlp_dmd_latch(dmd, DLP_FAULT_RAIL, found);

	trace_dlp_step(dmd->dev, "unpowered");
}

static void dlp_dmd_look(struct dlp_dmd *dmd, unsigned long *found)
{
	unsigned long events = atomic_long_xchg(&dmd->supply_events, 0);
	enum dlp_temp_verdict verdict = DLP_TEMP_OK;

	if (events & REGULATOR_EVENT_REGULATION_OUT)
		dlp_dmd_latch(dmd, DLP_FAULT_RAIL, found);
	if (events & REGULATOR_EVENT_UNDER_VOLTAGE_WARN)
		dlp_dmd_set_power_failed(dmd, found);

	/* Somebody else may have switched the light. */
	if (dmd->holding && !backlight_is_blank(dmd->light))
		dmd->lit = true;

	if (dmd->temp && (dmd->enabled || dmd->holding))
		verdict = dlp_temp_verdict(dmd->temp);
	if (verdict == dmd->verdict)
		return;

	dmd->verdict = verdict;
	if (verdict == DLP_TEMP_HOT)
		__set_bit(DLP_FAULT_HOT, found);
	else if (verdict == DLP_TEMP_COLD)
		__set_bit(DLP_FAULT_COLD, found);
	else if (verdict == DLP_TEMP_FAULT)
		__set_bit(DLP_FAULT_SENSOR, found);
}

static bool dlp_dmd_wants_power(const struct dlp_dmd *dmd)
{
	return (dmd->prepared || dmd->holding) && !dmd->latched && !dmd->power_failed;
}

static bool dlp_dmd_wants_landed(const struct dlp_dmd *dmd)
{
	return dlp_dmd_wants_power(dmd) && dmd->powered && dmd->has_picture &&
	       dmd->verdict == DLP_TEMP_OK && (dmd->holding ? !dmd->lit : dmd->enabled);
}

static bool dlp_dmd_wants_light(const struct dlp_dmd *dmd)
{
	return dlp_dmd_wants_landed(dmd) && !dmd->holding;
}

static void dlp_dmd_descend(struct dlp_dmd *dmd, unsigned long *found)
{
	bool rails_going = test_bit(DLP_FAULT_RAIL, &dmd->latched) || dmd->power_failed;

	if (!dlp_dmd_wants_light(dmd))
		dlp_dmd_set_light(dmd, false);
	if (!dlp_dmd_wants_landed(dmd))
		dlp_dmd_park(dmd, found);

	/* Mirrors that will not park keep their rails for as long as there are any. */
	if (dmd->supply_on && !dlp_dmd_wants_power(dmd) && (dmd->parked || rails_going))
		dlp_dmd_power_down(dmd, found);
}

void dlp_dmd_update(struct dlp_dmd *dmd)
{
	unsigned long found = 0;
	unsigned int fault;

	lockdep_assert_held(&dmd->lock);

	dlp_dmd_look(dmd, &found);
	dlp_dmd_descend(dmd, &found);

	if (dlp_dmd_wants_power(dmd) && !dmd->powered) {
		if (dmd->supply_on)
			dlp_dmd_power_down(dmd, &found);
		if (!dmd->supply_on)
			dlp_dmd_power_up(dmd, &found);
		dlp_dmd_look(dmd, &found);
	}
	if (dlp_dmd_wants_landed(dmd))
		dlp_dmd_unpark(dmd, &found);
	if (dlp_dmd_wants_light(dmd))
		dlp_dmd_set_light(dmd, true);

	/* Something may have gone wrong on the way up. */
	if (found)
		dlp_dmd_descend(dmd, &found);

	/* These take time, so they wait until the DMD is safe. */
	dlp_duty_settle(&dmd->duty);
	for_each_set_bit(fault, &found, DLP_NUM_FAULTS)
		dlp_dmd_record(dmd, fault);

	if ((dmd->power_failed && dmd->prepared) || (dmd->supply_on && !dlp_dmd_wants_power(dmd)) ||
	    (dmd->lit && !dlp_dmd_wants_light(dmd)))
		queue_delayed_work(system_highpri_wq, &dmd->work, msecs_to_jiffies(DLP_RETRY_MS));
}

/* A new modeset, or a new hold, tries again. */
void dlp_dmd_forgive(struct dlp_dmd *dmd)
{
	dmd->latched = 0;
	dmd->power_failed = false;
}

void dlp_dmd_drop_picture(struct dlp_dmd *dmd)
{
	dmd->has_picture = false;
	dlp_dmd_update(dmd);
	dlp_duty_forget(&dmd->duty);
}

static void dlp_dmd_work(struct work_struct *work)
{
	struct dlp_dmd *dmd = container_of(work, struct dlp_dmd, work.work);

	guard(mutex)(&dmd->lock);

	if (dmd->power_failed && !dmd->supply_on)
		dmd->power_failed = dlp_dmd_supply_errors(dmd) & REGULATOR_ERROR_UNDER_VOLTAGE_WARN;

	dlp_dmd_update(dmd);
}

/* The regulator core also calls this under its own locks. */
static int dlp_dmd_supply_event(struct notifier_block *nb, unsigned long event, void *data)
{
	struct dlp_dmd *dmd = container_of(nb, struct dlp_dmd, supply_notifier);

	event &= REGULATOR_EVENT_REGULATION_OUT | REGULATOR_EVENT_UNDER_VOLTAGE_WARN;
	if (!event)
		return NOTIFY_DONE;

	atomic_long_or(event, &dmd->supply_events);
	mod_delayed_work(system_highpri_wq, &dmd->work, 0);

	return NOTIFY_OK;
}

static void dlp_dmd_let_go(void *data)
{
	struct dlp_dmd *dmd = data;

	if (dmd->supply)
		regulator_unregister_notifier(dmd->supply, &dmd->supply_notifier);
	disable_delayed_work_sync(&dmd->work);

	guard(mutex)(&dmd->lock);
	dlp_dmd_update(dmd);
}

/* Leaves the DMD off, in order, whatever a bootloader has done with it. */
int dlp_dmd_take_over(struct dlp_dmd *dmd)
{
	int ret;

	INIT_DELAYED_WORK(&dmd->work, dlp_dmd_work);
	dmd->supply_notifier.notifier_call = dlp_dmd_supply_event;
	dmd->last_fault = DLP_NUM_FAULTS;
	dmd->parked = true;

	ret = dmd->supply ? regulator_register_notifier(dmd->supply, &dmd->supply_notifier) : 0;
	ret = ret ?: devm_add_action_or_reset(dmd->dev, dlp_dmd_let_go, dmd);
	if (ret)
		return ret;

	guard(mutex)(&dmd->lock);

	dmd->lit = true;
	dlp_dmd_set_light(dmd, false);
	if (!dmd->supply)
		return 0;

	ret = gpiod_direction_output(dmd->park, 1);
	if (ret)
		return dev_err_probe(dmd->dev, ret, "park-gpios cannot be driven\n");

	if (regulator_is_enabled(dmd->supply) > 0) {
		ret = regulator_enable(dmd->supply);
		if (ret)
			return dev_err_probe(dmd->dev, ret, "cannot take over power-supply\n");

		dmd->supply_on = true;
		dmd->parked = false;
		dlp_dmd_update(dmd);

		return 0;
	}

	ret = gpiod_direction_output(dmd->reset, 1);
	if (ret)
		return dev_err_probe(dmd->dev, ret, "reset-gpios cannot be driven\n");

	return 0;
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The mirror rails of a TI DLP micromirror device, as one supply.
 *
 * The logic supply is the parent, so the core turns it on first and off last.
 * A consumer parks the mirrors before it disables the supply, and at once on
 * REGULATOR_EVENT_REGULATION_OUT (a rail) or REGULATOR_EVENT_UNDER_VOLTAGE_WARN
 * (the board's power).
 *
 * While a rail is stuck up, the logic supply must outlast every consumer. The
 * driver then takes a hold of its own on it, but only from a work item: calling
 * one regulator inside another's operation can deadlock. Until that has run, it
 * keeps the consumer's hold in place. So an enable may succeed with an error
 * flag set, and a disable may fail with -EBUSY for a moment.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/iopoll.h>
#include <linux/regulator/consumer.h>

#include "dlp_rails_core.h"
#include "dlp_rails_sequence.h"

#define DLP_GRACE_POLL_US	500
#define DLP_WATCH_MS		10
#define DLP_STUCK_RETRY_MS	100

void dlp_rails_watch_in(struct dlp_rails *rails, unsigned int ms)
{
	mod_delayed_work(system_highpri_wq, &rails->watch, msecs_to_jiffies(ms));
}

int dlp_rails_turn_off(struct dlp_rails *rails)
{
	int ret;

	if (rails->state == DLP_RAILS_OFF)
		return 0;

	ret = dlp_rails_lower(rails);
	rails->state = ret ? DLP_RAILS_STUCK : DLP_RAILS_OFF;
	if (ret)
		rails->errors |= REGULATOR_ERROR_FAIL;

	return ret;
}

/* Trips rails that are up and no longer good. The work item does the rest. */
static void dlp_rails_examine(struct dlp_rails *rails)
{
	int ret = rails->state == DLP_RAILS_ON ? dlp_rails_check(rails, DLP_ALL_RAILS) : 0;

	if (!ret)
		return;

	rails->state = DLP_RAILS_TRIPPED;
	rails->errors = ret == -EAGAIN ? 0 : REGULATOR_ERROR_REGULATION_OUT;
}

static int dlp_rails_enable(struct regulator_dev *rdev)
{
	struct dlp_rails *rails = rdev_get_drvdata(rdev);
	int ret;

	guard(mutex)(&rails->lock);

	if (rails->closed)
		return -ESHUTDOWN;

	/* A rail that was stuck must have fallen. */
	ret = dlp_rails_turn_off(rails);
	if (ret)
		return ret;

	rails->errors = 0;
	rails->state = DLP_RAILS_ON;
	ret = dlp_rails_raise(rails);
	if (ret) {
		if (ret != -EAGAIN)
			rails->errors = REGULATOR_ERROR_REGULATION_OUT;
		if (dlp_rails_turn_off(rails) && !rails->logic_held)
			ret = 0;
	}

	rails->enabled = !ret;
	dlp_rails_watch_in(rails, 0);

	return ret;
}

static int dlp_rails_disable(struct regulator_dev *rdev)
{
	struct dlp_rails *rails = rdev_get_drvdata(rdev);
	int ret;

	guard(mutex)(&rails->lock);

	/* The core is tidying up after a bootloader, whose mirrors nobody has parked. */
	if (!rdev->use_count && rails->state == DLP_RAILS_ON)
		return -EBUSY;

	ret = dlp_rails_turn_off(rails);
	dlp_rails_watch_in(rails, 0);
	if (ret && !rails->logic_held)
		return ret;

	rails->enabled = false;

	return 0;
}

static int dlp_rails_is_enabled(struct regulator_dev *rdev)
{
	struct dlp_rails *rails = rdev_get_drvdata(rdev);

	guard(mutex)(&rails->lock);

	return rails->enabled;
}

static int dlp_rails_get_status(struct regulator_dev *rdev)
{
	struct dlp_rails *rails = rdev_get_drvdata(rdev);

	guard(mutex)(&rails->lock);

	if (rails->state == DLP_RAILS_ON)
		return REGULATOR_STATUS_ON;
	if (rails->state == DLP_RAILS_OFF && !rails->errors)
		return REGULATOR_STATUS_OFF;

	return REGULATOR_STATUS_ERROR;
}

static int dlp_rails_get_error_flags(struct regulator_dev *rdev, unsigned int *flags)
{
	struct dlp_rails *rails = rdev_get_drvdata(rdev);

	guard(mutex)(&rails->lock);

	/* A consumer asks before it unparks, and is owed more than the last poll. */
	dlp_rails_examine(rails);
	if (rails->state == DLP_RAILS_TRIPPED)
		dlp_rails_watch_in(rails, 0);

	*flags = rails->errors;

	/* Rails that a power failure took stay down until every consumer has let go. */
	if (dlp_rails_power_failing(rails) ||
	    (rails->enabled && rails->state != DLP_RAILS_ON && !rails->errors))
		*flags |= REGULATOR_ERROR_UNDER_VOLTAGE_WARN;

	return 0;
}

const struct regulator_ops dlp_rails_ops = {
	.enable = dlp_rails_enable,
	.disable = dlp_rails_disable,
	.is_enabled = dlp_rails_is_enabled,
	.get_status = dlp_rails_get_status,
	.get_error_flags = dlp_rails_get_error_flags,
};

/* Gives the consumer its time to park, and then lowers the rails if it has not. */
void dlp_rails_trip(struct dlp_rails *rails, unsigned long event)
{
	enum dlp_rails_state state;

	regulator_notifier_call_chain(rails->rdev, event, NULL);
	read_poll_timeout(READ_ONCE, state, state != DLP_RAILS_TRIPPED, DLP_GRACE_POLL_US,
			  rails->grace_us ?: 1, false, rails->state);

	guard(mutex)(&rails->lock);

	if (rails->state == DLP_RAILS_TRIPPED)
		dlp_rails_turn_off(rails);
}

/* Holds the logic supply for a stuck rail, and lets it go once all are down. */
void dlp_rails_update_hold(struct dlp_rails *rails)
{
	bool take, drop;

	scoped_guard(mutex, &rails->lock) {
		take = !rails->logic_held && rails->state == DLP_RAILS_STUCK;
		drop = rails->logic_held && rails->state == DLP_RAILS_OFF;
		if (drop)
			rails->logic_held = false;
	}

	if (drop)
		regulator_disable(rails->logic);

	if (take && !regulator_enable(rails->logic)) {
		guard(mutex)(&rails->lock);
		rails->logic_held = true;
	}
}

static bool dlp_rails_can_watch(const struct dlp_rails *rails)
{
	unsigned int id;

	for (id = 0; id < DLP_NUM_RAILS; id++) {
		if (rails->rail[id].adc || rails->rail[id].good)
			return true;
	}

	return rails->power_fail;
}

void dlp_rails_watch(struct work_struct *work)
{
	struct dlp_rails *rails = container_of(work, struct dlp_rails, watch.work);
	unsigned long event = 0;

	scoped_guard(mutex, &rails->lock) {
		dlp_rails_examine(rails);
		if (rails->state == DLP_RAILS_TRIPPED)
			event = rails->errors ? REGULATOR_EVENT_REGULATION_OUT :
						REGULATOR_EVENT_UNDER_VOLTAGE_WARN;
		else if (rails->state == DLP_RAILS_STUCK && rails->logic_held)
			dlp_rails_turn_off(rails);
	}

	if (event)
		dlp_rails_trip(rails, event);

	dlp_rails_update_hold(rails);

	guard(mutex)(&rails->lock);

	/* Not dlp_rails_watch_in(), which would put off a run that an interrupt asked for. */
	if (rails->state == DLP_RAILS_ON ? dlp_rails_can_watch(rails) :
	    rails->logic_held || rails->state == DLP_RAILS_STUCK)
		queue_delayed_work(system_highpri_wq, &rails->watch,
				   msecs_to_jiffies(rails->state == DLP_RAILS_ON ?
						    DLP_WATCH_MS : DLP_STUCK_RETRY_MS));
}

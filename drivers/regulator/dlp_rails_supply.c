// SPDX-License-Identifier: GPL-2.0-only
/*
 * The mirror rails as one supply, on the terms of <linux/dlp/rails.h>. Each
 * operation tells the rails' thread what is wanted, and waits for it.
 *
 * The logic supply is the parent, so the core turns it on first and off last.
 * While a rail is still up, it must outlast every consumer. The driver then takes
 * a hold of its own on it, but only from a work item: calling one regulator inside
 * another's operation can deadlock. Until that has run, it keeps the consumer's
 * hold in place. So an enable may succeed with an error flag set, and a disable
 * may fail with -EBUSY for a moment.
 */

#include <linux/cleanup.h>
#include <linux/regulator/consumer.h>

#include "dlp_rails_supply.h"

/*
 * During an enable or a disable, the core has locked every supply above ours. An
 * ADC whose reference shares one of them cannot switch that on until we return.
 * So once a reading has taken this long, the sequence goes on without its caller.
 */
#define DLP_BLOCKED_MS	300

static struct dlp_rails *to_dlp_rails(struct regulator_dev *rdev)
{
	return container_of(rdev_get_drvdata(rdev), struct dlp_rails, supply);
}

static bool dlp_rails_has_answered(struct dlp_rails *rails, unsigned long question)
{
	guard(spinlock)(&rails->lock);

	return (long)(rails->answered - question) >= 0;
}

/* Waits until the thread has acted on all that has changed so far. */
static void dlp_rails_ask(struct dlp_rails *rails)
{
	unsigned long question;

	spin_lock(&rails->lock);
	question = ++rails->asked;
	spin_unlock(&rails->lock);

	dlp_thread_kick(&rails->thread);
	wait_event(rails->progress, dlp_rails_has_answered(rails, question));
}

static bool dlp_rails_is_at_rest(struct dlp_rails *rails)
{
	guard(spinlock)(&rails->lock);

	return rails->at_rest;
}

static enum dlp_rails_phase dlp_rails_phase(struct dlp_rails *rails)
{
	guard(spinlock)(&rails->lock);

	return rails->state.phase;
}

/* Waits until the rails are on, off or stuck. Not for an enable or a disable. */
enum dlp_rails_phase dlp_rails_settle(struct dlp_rails *rails)
{
	dlp_rails_ask(rails);
	wait_event(rails->progress, dlp_rails_is_at_rest(rails));

	return dlp_rails_phase(rails);
}

static enum dlp_rails_phase dlp_rails_switch(struct dlp_rails *rails, bool on)
{
	scoped_guard(spinlock, &rails->lock)
		rails->wanted = on;

	dlp_rails_ask(rails);
	wait_event(rails->progress,
		   dlp_rails_is_at_rest(rails) ||
		   dlp_meter_busy_for(&rails->meter, DLP_BLOCKED_MS));

	return dlp_rails_phase(rails);
}

/* Whether VDD may lose the consumer's hold. If not, our own is on its way. */
static bool dlp_rails_may_let_go(struct dlp_rails *rails)
{
	lockdep_assert_held(&rails->lock);

	if (rails->state.phase == DLP_RAILS_OFF || rails->logic_held)
		return true;

	queue_work(system_dfl_wq, &rails->hold);

	return false;
}

static unsigned int dlp_rails_fault_flag(const struct dlp_rails_state *state)
{
	switch (state->fault.trouble) {
	case DLP_RAILS_FINE:
		return 0;
	case DLP_RAILS_POWER:
		return REGULATOR_ERROR_UNDER_VOLTAGE_WARN;
	case DLP_RAILS_BLIND:
	case DLP_RAILS_LINE:
		return REGULATOR_ERROR_FAIL;
	default:
		return REGULATOR_ERROR_REGULATION_OUT;
	}
}

static int dlp_rails_enable(struct regulator_dev *rdev)
{
	struct dlp_rails *rails = to_dlp_rails(rdev);
	unsigned int flag;

	if (READ_ONCE(rails->closed))
		return -ESHUTDOWN;

	/* A rail that was stuck must have fallen. */
	if (dlp_rails_switch(rails, false) != DLP_RAILS_OFF)
		return -EBUSY;
	if (READ_ONCE(rails->line_error))
		return -EIO;

	dlp_rails_switch(rails, true);

	guard(spinlock)(&rails->lock);

	flag = dlp_rails_fault_flag(&rails->state);
	if (!flag || rails->state.phase != DLP_RAILS_OFF) {
		rails->enabled = true;
		return 0;
	}

	rails->wanted = false;
	if (flag == REGULATOR_ERROR_UNDER_VOLTAGE_WARN)
		return -EAGAIN;

	return flag == REGULATOR_ERROR_REGULATION_OUT ? -ERANGE : -EIO;
}

static int dlp_rails_disable(struct regulator_dev *rdev)
{
	struct dlp_rails *rails = to_dlp_rails(rdev);

	/* The core is tidying up after a bootloader, whose mirrors nobody has parked. */
	if (!rdev->use_count && dlp_rails_phase(rails) == DLP_RAILS_ON)
		return -EBUSY;

	dlp_rails_switch(rails, false);

	guard(spinlock)(&rails->lock);

	if (!dlp_rails_may_let_go(rails))
		return -EBUSY;

	rails->enabled = false;

	return 0;
}

static int dlp_rails_is_enabled(struct regulator_dev *rdev)
{
	struct dlp_rails *rails = to_dlp_rails(rdev);

	guard(spinlock)(&rails->lock);

	return rails->enabled;
}

static int dlp_rails_get_status(struct regulator_dev *rdev)
{
	struct dlp_rails *rails = to_dlp_rails(rdev);
	unsigned int flag;

	guard(spinlock)(&rails->lock);

	flag = dlp_rails_fault_flag(&rails->state);
	if (rails->state.phase == DLP_RAILS_OFF && flag != REGULATOR_ERROR_REGULATION_OUT)
		return REGULATOR_STATUS_OFF;
	if (rails->state.phase == DLP_RAILS_ON && !flag)
		return REGULATOR_STATUS_ON;

	return flag || rails->at_rest ? REGULATOR_STATUS_ERROR : REGULATOR_STATUS_UNDEFINED;
}

/* A fault is an answer in itself, and its consumer must not be kept waiting. */
static bool dlp_rails_is_checked(struct dlp_rails *rails)
{
	guard(spinlock)(&rails->lock);

	return (rails->enabled && rails->state.fault.trouble) ||
	       (rails->at_rest && !rails->checking);
}

static unsigned int dlp_rails_errors(struct dlp_rails *rails)
{
	const struct dlp_rail_facts *seen = rails->seen.rail;
	enum dlp_rail_id id;
	unsigned int flags;

	dlp_rails_ask(rails);
	wait_event(rails->progress, dlp_rails_is_checked(rails));

	guard(spinlock)(&rails->lock);

	/* Rails that a fault took stay down until every consumer has let go. */
	flags = dlp_rails_fault_flag(&rails->state);
	if (!rails->enabled)
		flags &= REGULATOR_ERROR_REGULATION_OUT;

	if (rails->seen.power_failing)
		flags |= REGULATOR_ERROR_UNDER_VOLTAGE_WARN;
	if (rails->line_error || (rails->state.phase == DLP_RAILS_FALLING && rails->at_rest))
		flags |= REGULATOR_ERROR_FAIL;
	for (id = 0; id < DLP_NUM_RAILS; id++) {
		if (seen[id].adc == DLP_SENSE_LOST || seen[id].line == DLP_SENSE_LOST)
			flags |= REGULATOR_ERROR_FAIL;
	}

	/* After a disable that failed, the core still takes the supply to be on. */
	if (rails->enabled && !rails->wanted && !flags)
		flags = REGULATOR_ERROR_FAIL;

	return flags;
}

static int dlp_rails_get_error_flags(struct regulator_dev *rdev, unsigned int *flags)
{
	*flags = dlp_rails_errors(to_dlp_rails(rdev));

	return 0;
}

/* A consumer that is about to let the mirrors land is owed more than the last poll. */
unsigned int dlp_rails_check(struct dlp_supply *supply)
{
	struct dlp_rails *rails = container_of(supply, struct dlp_rails, supply);
	enum dlp_rails_phase phase = dlp_rails_phase(rails);

	/* While the rails are off, this is how a channel that was lost is found again. */
	if (phase == DLP_RAILS_ON ||
	    (phase == DLP_RAILS_OFF && dlp_meter_error(&rails->meter, DLP_ALL_RAILS))) {
		dlp_meter_forget(&rails->meter);

		guard(spinlock)(&rails->lock);
		rails->checking = true;
		rails->asked++;
	}

	return dlp_rails_errors(rails);
}

const struct regulator_ops dlp_rails_ops = {
	.enable = dlp_rails_enable,
	.disable = dlp_rails_disable,
	.is_enabled = dlp_rails_is_enabled,
	.get_status = dlp_rails_get_status,
	.get_error_flags = dlp_rails_get_error_flags,
};

/* Holds the logic supply for rails that are still up, and lets it go once all are down. */
void dlp_rails_update_hold(struct work_struct *work)
{
	struct dlp_rails *rails = container_of(work, struct dlp_rails, hold);
	bool take, drop;

	spin_lock(&rails->lock);
	take = !rails->logic_held && rails->state.phase != DLP_RAILS_OFF;
	drop = rails->logic_held && rails->state.phase == DLP_RAILS_OFF;
	if (drop)
		rails->logic_held = false;
	spin_unlock(&rails->lock);

	if (drop && regulator_disable(rails->logic))
		dev_err(rails->dev, "cannot switch vdd-supply off\n");

	if (take && !regulator_enable(rails->logic)) {
		scoped_guard(spinlock, &rails->lock)
			rails->logic_held = true;

		/* The rails may have fallen meanwhile. */
		dlp_thread_kick(&rails->thread);
	}
}

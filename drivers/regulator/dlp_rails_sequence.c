// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decides how a DMD's rails are raised, watched and lowered. These functions have
 * no lock, device or sleep: dlp_rails_next() names a step, and the caller takes
 * it and reports with dlp_rails_done(). The caller also keeps VDD on.
 *
 * Up, the order is VDD, RESET_OEZ, VOFFSET, VBIAS, VRESET. Down, VBIAS and VRESET
 * go together, and then VOFFSET and RESET_OEZ. No step is taken until the one
 * before it has been confirmed, and until then a rail is assumed to be up.
 */

#include <linux/math.h>
#include <linux/minmax.h>

#include "dlp_rails_sequence.h"

/* Ahead of the board's stated time, an ADC is believed only with a margin. */
#define DLP_DECAYED_EARLY_UV	(DLP_DECAYED_UV / 10 * 9)

/* Rails that are up are read this often. A ramp is read several times along its way. */
#define DLP_WATCH_US		10000U
#define DLP_MIN_WATCH_US	500U
#define DLP_LOOKS_PER_RAMP	16

/* The arguments of one decision. */
struct dlp_rails_turn {
	const struct dlp_rails_spec *spec;
	struct dlp_rails_state *state;
	const struct dlp_rails_facts *facts;
	ktime_t now;
};

static bool dlp_may_be_on(enum dlp_rail_stage stage)
{
	return stage >= DLP_RAIL_SWITCHING && stage <= DLP_RAIL_UP;
}

static bool dlp_rail_is_moving(const struct dlp_rail_state *rail)
{
	return rail->stage == DLP_RAIL_RISING || rail->stage == DLP_RAIL_SETTLED ||
	       (rail->stage >= DLP_RAIL_FALLING && rail->stage <= DLP_RAIL_COASTING);
}

static void dlp_rail_enter(struct dlp_rail_state *rail, enum dlp_rail_stage stage, ktime_t due)
{
	*rail = (struct dlp_rail_state) { .stage = stage, .due = due };
}

/* The rail's stated time is over. Only readings from now on can show that it has kept to it. */
static void dlp_rail_await(const struct dlp_rails_turn *turn, enum dlp_rail_id id,
			   enum dlp_rail_stage stage)
{
	dlp_rail_enter(&turn->state->rail[id], stage,
		       ktime_add_us(turn->now, turn->spec->patience_us));
	turn->state->outdated = true;
}

/* An ADC may hand out an old result, or another channel's. So news is read twice. */
static bool dlp_rail_confirms(const struct dlp_rails_turn *turn, enum dlp_rail_id id, bool news)
{
	struct dlp_rail_state *rail = &turn->state->rail[id];
	bool confirmed = news && rail->doubted;

	turn->state->outdated |= news && !confirmed;
	rail->doubted = news;

	return confirmed;
}

static struct dlp_rails_fault dlp_rail_judge_reading(const struct dlp_rails_turn *turn,
						     enum dlp_rail_id id, bool must_be_up)
{
	const struct dlp_rail_facts *voffset = &turn->facts->rail[DLP_VOFFSET];
	const struct dlp_rails_part *part = turn->spec->part;
	int uv = turn->facts->rail[id].uv;

	if (uv > part->max_uv[id] || (must_be_up && uv < part->min_uv[id]))
		return (struct dlp_rails_fault) { DLP_RAILS_RANGE, id, uv };

	/*
	 * Rails that are in range keep every gap, but VBIAS must not be up before VOFFSET.
	 * While VOFFSET rises, two readings from different moments would pass for a gap.
	 */
	if (id == DLP_VBIAS && voffset->adc == DLP_SENSE_KNOWN &&
	    turn->state->rail[DLP_VOFFSET].stage != DLP_RAIL_RISING &&
	    turn->state->rail[DLP_VOFFSET].stage != DLP_RAIL_SWITCHING &&
	    uv - voffset->uv > part->offset_gap_uv)
		return (struct dlp_rails_fault) { DLP_RAILS_GAP, DLP_VOFFSET, uv - voffset->uv };

	return (struct dlp_rails_fault) { };
}

/* For rails that are rising or up. */
static struct dlp_rails_fault dlp_rails_find_fault(const struct dlp_rails_turn *turn)
{
	struct dlp_rails_fault fault, blind = { };
	enum dlp_rail_id id;

	if (turn->facts->power_failing)
		return (struct dlp_rails_fault) { DLP_RAILS_POWER };

	for (id = 0; id < DLP_NUM_RAILS; id++) {
		const struct dlp_rail_facts *seen = &turn->facts->rail[id];
		const struct dlp_rail_state *rail = &turn->state->rail[id];
		bool must_be_up = turn->state->phase == DLP_RAILS_ON ||
				  rail->stage == DLP_RAIL_UP ||
				  (rail->stage == DLP_RAIL_SETTLED && turn->now >= rail->due);

		if (must_be_up && seen->line == DLP_SENSE_KNOWN && !seen->good)
			return (struct dlp_rails_fault) { DLP_RAILS_NOT_GOOD, id };

		if (seen->adc == DLP_SENSE_KNOWN) {
			fault = dlp_rail_judge_reading(turn, id, must_be_up);
			if (dlp_rail_confirms(turn, id, fault.trouble))
				return fault;
		}

		if (seen->adc == DLP_SENSE_LOST || seen->line == DLP_SENSE_LOST)
			blind = (struct dlp_rails_fault) { DLP_RAILS_BLIND, id };
	}

	if (turn->state->failures >= turn->spec->tries)
		return (struct dlp_rails_fault) { DLP_RAILS_LINE };

	return blind;
}

/* Whether all that the board can tell shows the rails before @end within their ranges. */
static bool dlp_rails_seen_up(const struct dlp_rails_turn *turn, unsigned int end)
{
	enum dlp_rail_id id;

	for (id = 0; id < DLP_NUM_RAILS; id++) {
		const struct dlp_rail_facts *seen = &turn->facts->rail[id];

		if (turn->state->rail[id].doubted)
			return false;
		if (id >= end)
			continue;
		if (seen->adc != DLP_SENSE_ABSENT &&
		    (seen->adc != DLP_SENSE_KNOWN || seen->uv < turn->spec->part->min_uv[id]))
			return false;
		if (seen->line != DLP_SENSE_ABSENT && !seen->good)
			return false;
	}

	return true;
}

static struct dlp_rails_step dlp_rails_wait(const struct dlp_rails_turn *turn)
{
	const struct dlp_rails_state *state = turn->state;
	const struct dlp_rails_spec *spec = turn->spec;
	bool falling = state->phase == DLP_RAILS_FALLING;
	struct dlp_rails_step step = {
		.action = state->outdated ? DLP_RAILS_MEASURE : DLP_RAILS_WAIT,
		.until = state->due > turn->now ? state->due : KTIME_MAX,
		.watch_us = falling ? spec->rest_us : DLP_WATCH_US,
		.at_rest = state->phase != DLP_RAILS_RISING && state->phase != DLP_RAILS_TRIPPED,
	};
	unsigned long doubted = 0;
	enum dlp_rail_id id;
	u32 ramp_us;

	for (id = 0; state->phase != DLP_RAILS_OFF && id < DLP_NUM_RAILS; id++) {
		const struct dlp_rail_state *rail = &state->rail[id];

		if (!falling || rail->stage >= DLP_RAIL_FALLING)
			step.watch |= BIT(id);
		if (rail->doubted && !falling)
			doubted |= BIT(id);
		if (!dlp_rail_is_moving(rail) || (falling && dlp_may_be_on(rail->stage)))
			continue;

		ramp_us = falling ? spec->decay_us[id] : spec->settle_us[id];
		step.watch_us = min(step.watch_us, clamp(ramp_us / DLP_LOOKS_PER_RAMP,
							 DLP_MIN_WATCH_US, DLP_WATCH_US));
		step.at_rest = false;
		if (rail->due > turn->now)
			step.until = min(step.until, rail->due);
	}

	/* A slow ADC must not go through the other rails first. A gap needs VOFFSET too. */
	if (doubted)
		step.watch = doubted | (doubted & BIT(DLP_VBIAS) ? BIT(DLP_VOFFSET) : 0);
	if (state->failures && state->failures < spec->tries)
		step.at_rest = false;

	return step;
}

static struct dlp_rails_step dlp_rails_drive(const struct dlp_rails_turn *turn,
					     enum dlp_rail_id line, bool on)
{
	struct dlp_rails_state *state = turn->state;
	enum dlp_rail_id id;

	if (turn->now < state->due)
		return dlp_rails_wait(turn);

	if (line == DLP_OEZ) {
		state->oez = DLP_RAIL_SWITCHING;
	} else if (on) {
		for (id = DLP_VOFFSET; id < DLP_NUM_RAILS; id++) {
			if (id == line || turn->spec->self_ordered)
				dlp_rail_enter(&state->rail[id], DLP_RAIL_SWITCHING, 0);
		}
	}

	return (struct dlp_rails_step) { .action = DLP_RAILS_DRIVE, .line = line, .on = on };
}

static struct dlp_rails_step dlp_rails_raise(const struct dlp_rails_turn *turn)
{
	const struct dlp_rails_spec *spec = turn->spec;
	struct dlp_rails_state *state = turn->state;
	enum dlp_rail_id id;

	for (id = 0; id < DLP_NUM_RAILS; id++) {
		struct dlp_rail_state *rail = &state->rail[id];

		if (rail->stage == DLP_RAIL_DOWN || rail->stage == DLP_RAIL_SWITCHING) {
			if (!dlp_rails_seen_up(turn, id))
				return dlp_rails_wait(turn);
			if (spec->part->has_oez && state->oez != DLP_RAIL_UP)
				return dlp_rails_drive(turn, DLP_OEZ, true);

			return dlp_rails_drive(turn, id, true);
		}

		/* A rail that overshoots passes through its range, so its time is waited out. */
		if (rail->stage == DLP_RAIL_RISING && turn->now >= rail->due)
			dlp_rail_await(turn, id, DLP_RAIL_SETTLED);

		if (rail->stage == DLP_RAIL_SETTLED && !state->outdated &&
		    dlp_rails_seen_up(turn, id + 1)) {
			dlp_rail_enter(rail, DLP_RAIL_UP, 0);
			if (id == DLP_VOFFSET)
				state->due = ktime_add_us(turn->now, spec->part->offset_lead_us);
		}

		if (rail->stage != DLP_RAIL_UP)
			return dlp_rails_wait(turn);
	}

	state->phase = DLP_RAILS_ON;

	return dlp_rails_wait(turn);
}

static void dlp_rail_fall_by_adc(const struct dlp_rails_turn *turn, enum dlp_rail_id id, bool late)
{
	struct dlp_rail_state *rail = &turn->state->rail[id];
	int limit_uv = rail->stage == DLP_RAIL_FALLING ? DLP_DECAYED_EARLY_UV : DLP_DECAYED_UV;
	/* Only a channel that is known to have shown the rail up can cut its time short. */
	bool too_soon = rail->stage == DLP_RAIL_ABORTED ||
			(rail->stage == DLP_RAIL_COASTING && turn->now < rail->due);
	bool low = !too_soon && turn->facts->rail[id].uv < limit_uv;

	if (dlp_rail_confirms(turn, id, low))
		dlp_rail_enter(rail, DLP_RAIL_DOWN, 0);
	else if (!low && late)
		dlp_rail_enter(rail, DLP_RAIL_STUCK, rail->due);
}

/* A power-good line falls long before its rail has decayed, so it only starts the clock. */
static void dlp_rail_fall_by_line(const struct dlp_rails_turn *turn, enum dlp_rail_id id, bool late)
{
	const struct dlp_rail_facts *seen = &turn->facts->rail[id];
	struct dlp_rail_state *rail = &turn->state->rail[id];

	if (seen->good && late)
		dlp_rail_enter(rail, seen->adc ? DLP_RAIL_UNSEEN : DLP_RAIL_STUCK, rail->due);
	else if (!seen->good && rail->stage != DLP_RAIL_COASTING)
		dlp_rail_enter(rail, DLP_RAIL_COASTING,
			       ktime_add_us(turn->now, turn->spec->decay_us[id]));
	else if (late)
		dlp_rail_enter(rail, DLP_RAIL_DOWN, 0);
}

/* Follows a rail whose line is off, by the best means that still works. */
static void dlp_rail_fall(const struct dlp_rails_turn *turn, enum dlp_rail_id id)
{
	const struct dlp_rail_facts *seen = &turn->facts->rail[id];
	struct dlp_rail_state *rail = &turn->state->rail[id];
	bool hurry = turn->facts->power_failing;
	bool late = rail->stage >= DLP_RAIL_UNSEEN || turn->now >= rail->due;

	if (rail->stage < DLP_RAIL_OVERDUE && late) {
		dlp_rail_await(turn, id, DLP_RAIL_OVERDUE);
		return;
	}

	if (seen->adc == DLP_SENSE_KNOWN) {
		dlp_rail_fall_by_adc(turn, id, late);
	} else if (seen->adc == DLP_SENSE_PENDING && !(hurry && late)) {
		/* A reading is on its way. */
	} else if (seen->adc && rail->stage == DLP_RAIL_STUCK) {
		/* Only the ADC can take back what it has seen. */
	} else if (seen->line == DLP_SENSE_KNOWN) {
		dlp_rail_fall_by_line(turn, id, late);
	} else if (rail->stage != DLP_RAIL_STUCK) {
		/* The stated time is trusted if it is all there is, or the power is going. */
		if (hurry || (!seen->adc && !seen->line)) {
			if (late || rail->stage == DLP_RAIL_OVERDUE)
				dlp_rail_enter(rail, DLP_RAIL_DOWN, 0);
		} else if (late) {
			dlp_rail_enter(rail, DLP_RAIL_UNSEEN, rail->due);
		}
	}
}

static struct dlp_rails_step dlp_rails_lower(const struct dlp_rails_turn *turn)
{
	struct dlp_rails_state *state = turn->state;
	struct dlp_rail_state *rail = state->rail;
	enum dlp_rail_id id;

	for (id = DLP_VOFFSET; id < DLP_NUM_RAILS && !state->outdated; id++) {
		if (rail[id].stage >= DLP_RAIL_FALLING)
			dlp_rail_fall(turn, id);
	}

	if (turn->spec->self_ordered && dlp_may_be_on(rail[DLP_VOFFSET].stage))
		return dlp_rails_drive(turn, DLP_VOFFSET, false);
	if (dlp_may_be_on(rail[DLP_VBIAS].stage))
		return dlp_rails_drive(turn, DLP_VBIAS, false);
	if (dlp_may_be_on(rail[DLP_VRESET].stage))
		return dlp_rails_drive(turn, DLP_VRESET, false);

	/* VBIAS alone is too far from ground: VOFFSET stays until it is gone. */
	if (rail[DLP_VBIAS].stage != DLP_RAIL_DOWN || dlp_rail_is_moving(&rail[DLP_VRESET]))
		return dlp_rails_wait(turn);
	if (dlp_may_be_on(rail[DLP_VOFFSET].stage))
		return dlp_rails_drive(turn, DLP_VOFFSET, false);

	if (rail[DLP_VOFFSET].stage != DLP_RAIL_DOWN || rail[DLP_VRESET].stage != DLP_RAIL_DOWN)
		return dlp_rails_wait(turn);
	if (state->oez != DLP_RAIL_DOWN)
		return dlp_rails_drive(turn, DLP_OEZ, false);

	*state = (struct dlp_rails_state) { .fault = state->fault, .spent = state->spent };
	/* A request that came on the way down is next, so this must not be a wait. */
	state->outdated = turn->facts->wanted && !state->spent;

	return dlp_rails_wait(turn);
}

/*
 * A write can be lost although it succeeds. So the line of a rail that has not fallen
 * is switched off again and again, whenever there is nothing else to do.
 */
static struct dlp_rails_step dlp_rails_repeat(const struct dlp_rails_turn *turn,
					      struct dlp_rails_step step)
{
	enum dlp_rail_id id;

	for (id = DLP_VOFFSET; id < DLP_NUM_RAILS && step.action == DLP_RAILS_WAIT; id++) {
		const struct dlp_rail_state *rail = &turn->state->rail[id];

		if (rail->stage < DLP_RAIL_UNSEEN)
			continue;
		if (turn->now >= rail->due)
			return (struct dlp_rails_step) {
				.action = DLP_RAILS_DRIVE,
				.line = turn->spec->self_ordered ? DLP_VOFFSET : id,
			};

		step.until = min(step.until, rail->due);
	}

	return step;
}

static void dlp_rails_begin(struct dlp_rails_state *state, enum dlp_rails_phase phase)
{
	enum dlp_rail_id id;

	state->phase = phase;
	state->due = 0;
	state->failures = 0;
	for (id = 0; id < DLP_NUM_RAILS; id++)
		state->rail[id].doubted = false;
}

/* Returns true if the consumer must be told of a fault. */
static bool dlp_rails_watch(const struct dlp_rails_turn *turn)
{
	struct dlp_rails_fault fault = dlp_rails_find_fault(turn);
	struct dlp_rails_state *state = turn->state;

	if (fault.trouble == state->fault.trouble)
		return false;

	state->fault = fault;
	if (!fault.trouble)
		return false;

	/* Until the rails are up the mirrors are parked, so there is nobody to wait for. */
	if (state->phase == DLP_RAILS_RISING) {
		dlp_rails_begin(state, DLP_RAILS_FALLING);
		return false;
	}

	/* Rails that cannot be seen are probably good, and taking them away would do harm. */
	if (fault.trouble != DLP_RAILS_BLIND)
		dlp_rails_begin(state, DLP_RAILS_TRIPPED);

	return true;
}

/**
 * dlp_rails_next() - decide on the next step
 * @spec: the board
 * @state: is brought up to date with @facts
 * @facts: what is wanted and seen
 * @now: the time
 *
 * Return: the step. Any but a wait must be reported with dlp_rails_done().
 */
struct dlp_rails_step dlp_rails_next(const struct dlp_rails_spec *spec,
				     struct dlp_rails_state *state,
				     const struct dlp_rails_facts *facts, ktime_t now)
{
	const struct dlp_rails_turn turn = { spec, state, facts, now };

	if (state->phase == DLP_RAILS_OFF && facts->wanted && !state->spent) {
		*state = (struct dlp_rails_state) {
			.phase = DLP_RAILS_RISING,
			.spent = true,
			.outdated = true,
		};
		dlp_rail_enter(&state->rail[DLP_VDD], DLP_RAIL_RISING,
			       ktime_add_us(now, spec->settle_us[DLP_VDD]));
	}

	if (!facts->wanted)
		state->spent = false;

	if (state->phase != DLP_RAILS_OFF && state->phase != DLP_RAILS_FALLING &&
	    (!facts->wanted || (state->phase == DLP_RAILS_TRIPPED && now >= state->due)))
		dlp_rails_begin(state, DLP_RAILS_FALLING);

	if ((state->phase == DLP_RAILS_RISING || state->phase == DLP_RAILS_ON) &&
	    !state->outdated && dlp_rails_watch(&turn))
		return (struct dlp_rails_step) { .action = DLP_RAILS_WARN };

	if (state->phase == DLP_RAILS_RISING)
		return dlp_rails_raise(&turn);
	if (state->phase == DLP_RAILS_FALLING)
		return dlp_rails_repeat(&turn, dlp_rails_lower(&turn));

	return dlp_rails_wait(&turn);
}

static void dlp_rail_switched(const struct dlp_rails_spec *spec, struct dlp_rail_state *rail,
			      enum dlp_rail_id id, bool on, ktime_t now)
{
	enum dlp_rail_stage off = rail->stage == DLP_RAIL_UP ? DLP_RAIL_FALLING : DLP_RAIL_ABORTED;

	dlp_rail_enter(rail, on ? DLP_RAIL_RISING : off,
		       ktime_add_us(now, on ? spec->settle_us[id] : spec->decay_us[id]));
}

/**
 * dlp_rails_done() - take note of a step's result
 * @spec: the board
 * @state: from which dlp_rails_next() gave @step
 * @step: has been taken
 * @succeeded: false if a line could not be driven. It may then be at either level
 * @now: when the step ended
 */
void dlp_rails_done(const struct dlp_rails_spec *spec, struct dlp_rails_state *state,
		    const struct dlp_rails_step *step, bool succeeded, ktime_t now)
{
	enum dlp_rail_id id;

	if (step->action == DLP_RAILS_MEASURE)
		state->outdated = false;
	if (step->action == DLP_RAILS_WARN)
		state->due = ktime_add_us(now, spec->grace_us);
	if (step->action != DLP_RAILS_DRIVE)
		return;

	/* A repeated write changes nothing that we know, whether it succeeds or not. */
	if (step->line != DLP_OEZ && !dlp_may_be_on(state->rail[step->line].stage)) {
		for (id = DLP_VOFFSET; id < DLP_NUM_RAILS; id++) {
			if ((id == step->line || spec->self_ordered) &&
			    state->rail[id].stage >= DLP_RAIL_UNSEEN)
				state->rail[id].due = ktime_add_us(now, spec->rest_us);
		}
		return;
	}

	if (!succeeded) {
		state->failures += state->failures < spec->tries;
		state->due = ktime_add_us(now, state->failures < spec->tries ? spec->retry_us :
									       spec->rest_us);
		return;
	}

	state->failures = 0;
	if (step->line == DLP_OEZ) {
		state->oez = step->on ? DLP_RAIL_UP : DLP_RAIL_DOWN;
		return;
	}

	state->outdated |= !step->on;
	for (id = DLP_VOFFSET; id < DLP_NUM_RAILS; id++) {
		if (id == step->line || spec->self_ordered)
			dlp_rail_switched(spec, &state->rail[id], id, step->on, now);
	}
}

/**
 * dlp_rails_adopt() - start from what a bootloader has left
 * @state: is set
 * @lines_on: a bit for each line that is on; on a supply with one line, for each rail
 *
 * If all rails are on, the mirrors may be landed, so they stay on for as long as
 * they are wanted. If only some are, there was no picture, and they are lowered.
 */
void dlp_rails_adopt(struct dlp_rails_state *state, unsigned long lines_on)
{
	bool all = (lines_on | BIT(DLP_OEZ)) == DLP_ALL_RAILS;
	enum dlp_rail_id id;

	*state = (struct dlp_rails_state) { };
	if (!lines_on)
		return;

	state->phase = all ? DLP_RAILS_ON : DLP_RAILS_FALLING;
	state->spent = all;
	state->oez = lines_on & BIT(DLP_OEZ) ? DLP_RAIL_UP : DLP_RAIL_DOWN;
	state->rail[DLP_VDD].stage = DLP_RAIL_UP;

	/*
	 * No rail has been seen up, so a low reading of one proves nothing. And one that is
	 * off may have been switched off a moment ago. So each gets its whole time to decay.
	 */
	for (id = DLP_VOFFSET; id < DLP_NUM_RAILS; id++)
		state->rail[id].stage = DLP_RAIL_SWITCHING;
}

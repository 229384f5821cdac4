// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decides when a DMD is powered, landed and lit. These functions have no lock,
 * device or sleep: dlp_ladder_next() names a step, and the caller takes it and
 * reports with dlp_ladder_done(). They do not know what kind of board it is.
 *
 * The steps form one ladder. A rung goes up only when all below it are confirmed
 * up, and down only when all above it are confirmed down. dlp_ladder_may_pass()
 * has the only exceptions.
 */

#include <linux/bits.h>
#include <linux/minmax.h>

#include "dlp_panel_ladder.h"

/* The arguments of one decision, and its result. */
struct dlp_turn {
	const struct dlp_ladder_spec *spec;
	struct dlp_ladder *ladder;
	const struct dlp_ladder_facts *facts;
	ktime_t now;
	struct dlp_step step;
};

static bool dlp_ladder_gave_up(const struct dlp_turn *turn, enum dlp_rung rung)
{
	return turn->ladder->rung[rung].failures >= turn->spec->tries;
}

/* The number of rungs that should be up. */
static unsigned int dlp_ladder_height(const struct dlp_turn *turn)
{
	const struct dlp_ladder_facts *facts = turn->facts;

	if (facts->goal == DLP_GOAL_OFF || turn->ladder->alarm)
		return 0;
	if (facts->goal == DLP_GOAL_POWERED || !facts->picture || !facts->temperature_ok)
		return DLP_RUNG_CHECK;
	if (facts->goal == DLP_GOAL_SHOWING)
		return DLP_NUM_RUNGS;

	/* The pattern of a hold is not for anybody's eyes. */
	return dlp_ladder_gave_up(turn, DLP_RUNG_LIGHT) ? DLP_RUNG_CHECK : DLP_RUNG_LIGHT;
}

/* Returns true if the rung's step is due, and has become the result. Else the wait is cut to it. */
static bool dlp_ladder_move(struct dlp_turn *turn, enum dlp_rung id, bool up)
{
	enum dlp_position moving = up ? DLP_RISING : DLP_FALLING;
	struct dlp_rung_state *rung = &turn->ladder->rung[id];
	bool resting = rung->position == DLP_DOWN && turn->now < rung->due;

	if (rung->position != moving && !resting) {
		*rung = (struct dlp_rung_state) { .position = moving };
		if (id == DLP_RUNG_LIGHT && !up)
			turn->ladder->head_start_ends = ktime_add_us(turn->now,
								     turn->spec->head_start_us);
	}

	if (turn->now < rung->due && !(rung->pending && turn->facts->news & BIT(id))) {
		turn->step.until = min(turn->step.until, rung->due);
		turn->step.at_rest &= dlp_ladder_gave_up(turn, id);
		return false;
	}

	turn->step = (struct dlp_step) {
		.action = DLP_MOVE,
		.rung = id,
		.up = up,
		.resumed = rung->pending,
	};

	return true;
}

/* Whether the way down may go on, although this rung is not confirmed down. */
static bool dlp_ladder_may_pass(struct dlp_turn *turn, enum dlp_rung id)
{
	const struct dlp_ladder *ladder = turn->ladder;
	bool emergency = ladder->alarm == DLP_EMERGENCY;

	switch (id) {
	case DLP_RUNG_GATE:
		/* The backlight puts the light out just as well. */
		return true;
	case DLP_RUNG_LIGHT:
		/* A frozen picture, or landed mirrors with no rails, is worse than stray light. */
		if ((turn->spec->has_gate && ladder->rung[DLP_RUNG_GATE].position == DLP_DOWN) ||
		    ladder->rung[DLP_RUNG_MIRRORS].position != DLP_UP ||
		    dlp_ladder_gave_up(turn, id) ||
		    (emergency && turn->now >= ladder->head_start_ends))
			return true;
		if (emergency)
			turn->step.until = min(turn->step.until, ladder->head_start_ends);
		return false;
	case DLP_RUNG_MIRRORS:
		/* A silent loader has probably parked, and reset must precede the rails. */
		return emergency && ladder->rung[id].refused;
	default:
		return false;
	}
}

/* The heart beats from just before the mirrors land, and for as long as they should stay. */
static bool dlp_ladder_beat(struct dlp_turn *turn, unsigned int keep)
{
	struct dlp_ladder *ladder = turn->ladder;

	if (!turn->spec->beat_us || keep <= DLP_RUNG_MIRRORS) {
		ladder->beat_due = 0;
		return false;
	}

	if (turn->now < ladder->beat_due) {
		turn->step.until = min(turn->step.until, ladder->beat_due);
		return false;
	}

	turn->step = (struct dlp_step) { .action = DLP_BEAT };

	return true;
}

/**
 * dlp_ladder_next() - decide on the next step
 * @spec: the board
 * @ladder: is brought up to date with @facts
 * @facts: what is wanted and known
 * @now: the time
 *
 * Return: the step. Any but a wait must be reported with dlp_ladder_done().
 */
struct dlp_step dlp_ladder_next(const struct dlp_ladder_spec *spec, struct dlp_ladder *ladder,
				const struct dlp_ladder_facts *facts, ktime_t now)
{
	struct dlp_turn turn = {
		spec, ladder, facts, now, .step = { .until = KTIME_MAX, .at_rest = true },
	};
	struct dlp_rung_state *rung = ladder->rung;
	unsigned int height, next = 0, keep, id;
	bool clear = true;

	ladder->alarm = max(ladder->alarm, facts->alarm);
	if (ladder->alarm && rung[DLP_RUNG_SUPPLY].position == DLP_DOWN) {
		ladder->alarm = DLP_NO_ALARM;
		rung[DLP_RUNG_SUPPLY].due = ktime_add_us(now, spec->rest_us);
		rung[DLP_RUNG_SUPPLY].failures = spec->tries;
	}

	/* Above the next rung to climb, all must be down. A rung that is falling falls first. */
	height = dlp_ladder_height(&turn);
	while (next < height && rung[next].position == DLP_UP)
		next++;
	keep = next + (next < height && rung[next].position != DLP_FALLING);

	if (dlp_ladder_beat(&turn, keep))
		return turn.step;

	for (id = DLP_NUM_RUNGS; id-- > keep;) {
		if (rung[id].position == DLP_DOWN)
			continue;
		if (dlp_ladder_move(&turn, id, false) || !dlp_ladder_may_pass(&turn, id))
			return turn.step;

		clear = false;
	}

	if (clear && next < keep)
		dlp_ladder_move(&turn, next, true);

	return turn.step;
}

/**
 * dlp_ladder_done() - take note of a step's outcome
 * @spec: the board
 * @ladder: from which dlp_ladder_next() gave @step
 * @step: has been taken
 * @outcome: how it went
 * @now: when it ended
 */
void dlp_ladder_done(const struct dlp_ladder_spec *spec, struct dlp_ladder *ladder,
		     const struct dlp_step *step, enum dlp_outcome outcome, ktime_t now)
{
	struct dlp_rung_state *rung = &ladder->rung[step->rung];

	if (step->action == DLP_BEAT) {
		ladder->beat_due = ktime_add_us(now, spec->beat_us);
		return;
	}

	rung->pending = outcome == DLP_PENDING;

	switch (outcome) {
	case DLP_DONE:
		*rung = (struct dlp_rung_state) { .position = step->up ? DLP_UP : DLP_DOWN };
		/* A check is good for one landing. */
		if (step->rung == DLP_RUNG_MIRRORS && !step->up)
			ladder->rung[DLP_RUNG_CHECK] = *rung;
		return;
	case DLP_PENDING:
		rung->due = step->until;
		return;
	case DLP_FAILED:
		rung->failures += rung->failures < spec->tries;
		break;
	case DLP_REFUSED:
		rung->failures = spec->tries;
		rung->refused = true;
		break;
	}

	rung->due = ktime_add_us(now, rung->failures < spec->tries ? spec->retry_us :
								     spec->rest_us);
}

/* Somebody else may have taken this rung up. */
void dlp_ladder_doubt(struct dlp_ladder *ladder, enum dlp_rung rung)
{
	if (ladder->rung[rung].position == DLP_DOWN)
		ladder->rung[rung] = (struct dlp_rung_state) { .position = DLP_UP };
}

/* Tries at once, and with fresh patience, all that has failed. */
void dlp_ladder_renew(struct dlp_ladder *ladder)
{
	struct dlp_rung_state *rung;

	for (rung = ladder->rung; rung < ladder->rung + DLP_NUM_RUNGS; rung++) {
		rung->failures = 0;
		if (!rung->pending)
			rung->due = 0;
	}
}

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PANEL_LADDER_H
#define DLP_PANEL_LADDER_H

#include <linux/ktime.h>

/* The steps from a DMD that is off to one that shows a picture, in that order. */
enum dlp_rung {
	DLP_RUNG_SUPPLY,	/* the rails are up */
	DLP_RUNG_RESET,		/* the DMD is out of reset */
	DLP_RUNG_CHECK,		/* the rails have just been found good */
	DLP_RUNG_MIRRORS,	/* the mirrors are landed */
	DLP_RUNG_LIGHT,		/* the backlight is on */
	DLP_RUNG_GATE,		/* the line that kills the light is released */
	DLP_NUM_RUNGS
};

enum dlp_goal {
	DLP_GOAL_OFF,
	DLP_GOAL_POWERED,
	DLP_GOAL_HELD,		/* the mirrors are landed in the dark */
	DLP_GOAL_SHOWING,
};

/* Either alarm takes the DMD all the way down, even if its cause passes meanwhile. */
enum dlp_alarm_level {
	DLP_NO_ALARM,
	DLP_ALARM,
	DLP_EMERGENCY,		/* the rails are about to fall, whatever the mirrors do */
};

/**
 * struct dlp_ladder_spec - all that stays the same
 * @has_gate: the board has a line that kills the light
 * @beat_us: between changes of the heartbeat line, or 0 if there is none
 * @head_start_us: in an emergency, all the time that the backlight gets before the mirrors park
 * @retry_us: from a failure until the next attempt
 * @rest_us: the same after a refusal, after @tries failures, and after an alarm
 * @tries: failures in a row after which nobody waits for a rung any more
 */
struct dlp_ladder_spec {
	bool has_gate;
	u32 beat_us;
	u32 head_start_us;
	u32 retry_us;
	u32 rest_us;
	u8 tries;
};

/**
 * struct dlp_ladder_facts - what is wanted, and what is known
 * @goal: what is wanted
 * @picture: the loader or controller has a picture that is true and fresh
 * @temperature_ok: the array is known to be within its limits
 * @alarm: has been raised since the last decision
 * @news: a bit for each rung whose pending step is worth asking about now
 */
struct dlp_ladder_facts {
	enum dlp_goal goal;
	bool picture;
	bool temperature_ok;
	enum dlp_alarm_level alarm;
	unsigned long news;
};

/* While a rung is rising or falling, it counts as up for all rungs below it. */
enum dlp_position {
	DLP_DOWN,
	DLP_RISING,
	DLP_UP,
	DLP_FALLING,
};

/**
 * struct dlp_rung_state - how far one rung has come
 * @due: its step is not taken before this
 * @position: where it is
 * @failures: of its step, in a row
 * @pending: its step has begun, and is yet to end
 * @refused: its step has been refused, and has not succeeded since
 */
struct dlp_rung_state {
	ktime_t due;
	enum dlp_position position;
	u8 failures;
	bool pending;
	bool refused;
};

/**
 * struct dlp_ladder - how far a DMD has come. All zeros is off
 * @rung: by &enum dlp_rung
 * @head_start_ends: for the backlight that is going off
 * @beat_due: when the heartbeat line must next change
 * @alarm: stands until the supply is off
 */
struct dlp_ladder {
	struct dlp_rung_state rung[DLP_NUM_RUNGS];
	ktime_t head_start_ends;
	ktime_t beat_due;
	enum dlp_alarm_level alarm;
};

enum dlp_action {
	DLP_WAIT,		/* until something changes, or until a time */
	DLP_MOVE,		/* take a rung up or down */
	DLP_BEAT,		/* change the heartbeat line */
};

/**
 * struct dlp_step - what to do next
 * @action: its kind
 * @rung: to move
 * @up: which way
 * @resumed: the move has begun before, and was %DLP_PENDING
 * @until: the end of a wait. A move that is %DLP_PENDING sets when to be resumed
 * @at_rest: the wait is for news, and the DMD is as near to its goal as it will soon get
 */
struct dlp_step {
	enum dlp_action action;
	enum dlp_rung rung;
	bool up;
	bool resumed;
	ktime_t until;
	bool at_rest;
};

enum dlp_outcome {
	DLP_DONE,		/* and confirmed */
	DLP_PENDING,		/* under way */
	DLP_FAILED,		/* the request may not have arrived */
	DLP_REFUSED,		/* it has arrived, but was turned down or not answered */
};

void dlp_ladder_doubt(struct dlp_ladder *ladder, enum dlp_rung rung);
void dlp_ladder_renew(struct dlp_ladder *ladder);
struct dlp_step dlp_ladder_next(const struct dlp_ladder_spec *spec, struct dlp_ladder *ladder,
				const struct dlp_ladder_facts *facts, ktime_t now);
void dlp_ladder_done(const struct dlp_ladder_spec *spec, struct dlp_ladder *ladder,
		     const struct dlp_step *step, enum dlp_outcome outcome, ktime_t now);

#endif

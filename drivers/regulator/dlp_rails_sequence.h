/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_RAILS_SEQUENCE_H
#define DLP_RAILS_SEQUENCE_H

#include <linux/bits.h>
#include <linux/ktime.h>

/* In the order of rising. VRESET is negative, and travels as a magnitude. */
enum dlp_rail_id {
	DLP_VDD,
	DLP_VOFFSET,
	DLP_VBIAS,
	DLP_VRESET,
	DLP_NUM_RAILS
};

#define DLP_ALL_RAILS	GENMASK(DLP_NUM_RAILS - 1, 0)

/* Lines have the numbers of their rails. VDD has no line, so RESET_OEZ takes its place. */
#define DLP_OEZ		DLP_VDD

/* A rail this close to ground has decayed. */
#define DLP_DECAYED_UV	4000000

/**
 * struct dlp_rails_part - a DMD's recommended operating conditions
 * @min_uv: of each rail
 * @max_uv: of each rail
 * @offset_gap_uv: the most between VBIAS and VOFFSET
 * @reset_gap_uv: the most between VBIAS and VRESET
 * @offset_lead_us: from VOFFSET having settled to VBIAS and VRESET
 * @has_oez: RESET_OEZ must be high before VOFFSET rises
 */
struct dlp_rails_part {
	int min_uv[DLP_NUM_RAILS];
	int max_uv[DLP_NUM_RAILS];
	int offset_gap_uv;
	int reset_gap_uv;
	u32 offset_lead_us;
	bool has_oez;
};

/**
 * struct dlp_rails_spec - all that stays the same
 * @part: the DMD's limits
 * @settle_us: each rail's longest rise
 * @decay_us: each rail's longest fall
 * @self_ordered: VOFFSET's line switches all three mirror rails
 * @grace_us: from a warning until the rails fall, whether the mirrors are parked or not
 * @patience_us: how long after its stated time a rail may still read wrong
 * @retry_us: from a failure to drive a line until the next attempt
 * @rest_us: the same once @tries have failed, and between looks at a stuck rail
 *	and writes to its line
 * @tries: failures in a row after which a line counts as broken
 */
struct dlp_rails_spec {
	const struct dlp_rails_part *part;
	u32 settle_us[DLP_NUM_RAILS];
	u32 decay_us[DLP_NUM_RAILS];
	bool self_ordered;
	u32 grace_us;
	u32 patience_us;
	u32 retry_us;
	u32 rest_us;
	u8 tries;
};

/* The state of one way of seeing a rail. */
enum dlp_sense {
	DLP_SENSE_ABSENT,	/* the board does not have it */
	DLP_SENSE_PENDING,	/* it has given nothing since the last DLP_RAILS_MEASURE */
	DLP_SENSE_KNOWN,
	DLP_SENSE_LOST,		/* it has stopped working */
};

/**
 * struct dlp_rail_facts - what is seen of one rail
 * @adc: whether @uv is known
 * @uv: its distance from ground
 * @line: whether @good is known. VDD has no power-good line, so its entry only tells
 *	when the power-fail line cannot be read
 * @good: its power-good line is active
 */
struct dlp_rail_facts {
	enum dlp_sense adc;
	int uv;
	enum dlp_sense line;
	bool good;
};

/**
 * struct dlp_rails_facts - what is wanted, and what is seen
 * @wanted: the consumer wants the rails up. After a fault it must ask anew
 * @power_failing: the board's power is about to go
 * @rail: by &enum dlp_rail_id
 */
struct dlp_rails_facts {
	bool wanted;
	bool power_failing;
	struct dlp_rail_facts rail[DLP_NUM_RAILS];
};

/* From SWITCHING to UP the rail's line may be on. In all other stages it has been set off. */
enum dlp_rail_stage {
	DLP_RAIL_DOWN,		/* confirmed to have decayed */
	DLP_RAIL_SWITCHING,	/* its line may be on, but nothing has confirmed that */
	DLP_RAIL_RISING,	/* within its time to settle */
	DLP_RAIL_SETTLED,	/* past that time, and waiting to be seen in range */
	DLP_RAIL_UP,		/* confirmed within its range */
	DLP_RAIL_FALLING,	/* within its time to decay */
	DLP_RAIL_ABORTED,	/* the same, but never seen up: a low reading may be an old one */
	DLP_RAIL_OVERDUE,	/* past that time, and waiting to be seen low */
	DLP_RAIL_COASTING,	/* its time to decay counts from its power-good line's fall */
	DLP_RAIL_UNSEEN,	/* long past its time, and nothing shows that it has fallen */
	DLP_RAIL_STUCK,		/* long past its time, and seen to be up */
};

enum dlp_rails_phase {
	DLP_RAILS_OFF,
	DLP_RAILS_RISING,
	DLP_RAILS_ON,
	DLP_RAILS_TRIPPED,	/* still up, while the consumer parks the mirrors */
	DLP_RAILS_FALLING,
};

enum dlp_rails_trouble {
	DLP_RAILS_FINE,
	DLP_RAILS_POWER,	/* the board's power is failing */
	DLP_RAILS_RANGE,	/* a rail reads outside its limits */
	DLP_RAILS_GAP,		/* VBIAS reads too far from a rail */
	DLP_RAILS_NOT_GOOD,	/* a rail's power-good line is inactive */
	DLP_RAILS_BLIND,	/* a rail can no longer be seen */
	DLP_RAILS_LINE,		/* a line cannot be driven */
};

/**
 * struct dlp_rails_fault - why the rails cannot be up
 * @trouble: its kind
 * @rail: the one concerned
 * @uv: the reading or the gap that is wrong
 */
struct dlp_rails_fault {
	enum dlp_rails_trouble trouble;
	enum dlp_rail_id rail;
	int uv;
};

/**
 * struct dlp_rail_state - how far one rail has come
 * @due: when the time of @stage is over. For a rail that is unseen or stuck, when its
 *	line is next switched off again
 * @stage: where it is
 * @doubted: its last reading was news, which the next must confirm
 */
struct dlp_rail_state {
	ktime_t due;
	enum dlp_rail_stage stage;
	bool doubted;
};

/**
 * struct dlp_rails_state - how far the sequence has come. All zeros is off
 * @rail: by &enum dlp_rail_id
 * @due: no line is driven before this
 * @phase: of all rails together
 * @fault: the reason that the last attempt ended, if it was not asked to
 * @oez: RESET_OEZ, which is DOWN, SWITCHING or UP
 * @failures: in a row, to drive a line
 * @spent: the consumer's request has had its attempt
 * @outdated: the readings so far are too old for what comes next
 */
struct dlp_rails_state {
	struct dlp_rail_state rail[DLP_NUM_RAILS];
	ktime_t due;
	enum dlp_rails_phase phase;
	struct dlp_rails_fault fault;
	enum dlp_rail_stage oez;
	u8 failures;
	bool spent;
	bool outdated;
};

enum dlp_rails_action {
	DLP_RAILS_WAIT,		/* until something changes, or until a time */
	DLP_RAILS_DRIVE,	/* set a line */
	DLP_RAILS_MEASURE,	/* forget all readings, and those under way */
	DLP_RAILS_WARN,		/* tell the consumer of the fault */
};

/**
 * struct dlp_rails_step - what to do next
 * @action: its kind
 * @line: to drive
 * @on: its new state
 * @until: the end of a wait
 * @watch: the rails to be read during the wait
 * @watch_us: how often
 * @at_rest: the wait is for news, and no longer part of a sequence
 */
struct dlp_rails_step {
	enum dlp_rails_action action;
	enum dlp_rail_id line;
	bool on;
	ktime_t until;
	unsigned long watch;
	u32 watch_us;
	bool at_rest;
};

void dlp_rails_adopt(struct dlp_rails_state *state, unsigned long lines_on);
struct dlp_rails_step dlp_rails_next(const struct dlp_rails_spec *spec,
				     struct dlp_rails_state *state,
				     const struct dlp_rails_facts *facts, ktime_t now);
void dlp_rails_done(const struct dlp_rails_spec *spec, struct dlp_rails_state *state,
		    const struct dlp_rails_step *step, bool succeeded, ktime_t now);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_DUTY_H
#define DLP_DUTY_H

#include <linux/mutex.h>

#include "../format/dlp_landed.h"
#include "dlp_panel.h"

#define DLP_DUTY_FULL_PPM	1000000U

struct device;

/**
 * struct dlp_duty - how long each mirror has been landed on
 * @part: the DMD
 * @stopped_ns: when the running spell ended, or 0. Set without @lock
 * @lock: for all that follows. A reader holds it for one band at a time
 * @landed: the counters
 * @counts: room for one tile's
 * @tiles: the picture that the loader has, or NULL
 * @seq: how it is played
 * @running: a spell is open
 * @epoch: its start
 * @retired_ns: the start of the spell's last frame that has been counted up to
 * @past_ticks: the length of all closed spells
 */
struct dlp_duty {
	const struct dlp_part *part;
	atomic64_t stopped_ns;

	struct mutex lock;	/* see above */
	struct dlp_landed *landed;
	u64 counts[DLP_TILE_MIRRORS];
	const void *tiles;
	const struct dlp_sequence *seq;
	bool running;
	ktime_t epoch;
	u64 retired_ns;
	u64 past_ticks;
};

struct dlp_duty_extreme {
	u32 ppm;
	u32 column, row;
};

struct dlp_duty_summary {
	u32 mean_ppm;
	struct dlp_duty_extreme min, max;
};

int devm_dlp_duty_init(struct device *dev, struct dlp_duty *duty, const struct dlp_part *part);

void dlp_duty_replace(struct dlp_duty *duty, const struct dlp_picture *picture);
void dlp_duty_start(struct dlp_duty *duty, ktime_t epoch);
void dlp_duty_stop(struct dlp_duty *duty, ktime_t when);
void dlp_duty_settle(struct dlp_duty *duty);
void dlp_duty_forget(struct dlp_duty *duty);

u64 dlp_duty_landed_ms(struct dlp_duty *duty);
bool dlp_duty_summarize(struct dlp_duty *duty, struct dlp_duty_summary *summary);
u32 dlp_duty_lit_ppm(struct dlp_duty *duty);

#endif

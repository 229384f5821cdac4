/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_DUTY_STATS_H
#define DLP_DUTY_STATS_H

#include <linux/types.h>

struct dlp_duty;

#define DLP_DUTY_BINS	10

struct dlp_duty_extreme {
	u32 ppm;
	u32 column, row;
};

struct dlp_duty_summary {
	u32 mean_ppm;
	struct dlp_duty_extreme min, max;
	u32 bins[DLP_DUTY_BINS];
	u32 past_threshold;
};

int dlp_duty_summarize(struct dlp_duty *duty, u32 threshold_ppm, struct dlp_duty_summary *summary);
int dlp_duty_plan(struct dlp_duty *duty, void *tiles, u64 step_ns);
u32 dlp_duty_showing_ppm(struct dlp_duty *duty);
u32 dlp_duty_lit_ppm(struct dlp_duty *duty);

#endif

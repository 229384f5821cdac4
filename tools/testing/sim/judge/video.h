/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_JUDGE_VIDEO_H
#define DLP_SIM_JUDGE_VIDEO_H

#include "judge/judge.h"

enum sim_polarity { SIM_SYNC_ABSENT, SIM_SYNC_HIGH, SIM_SYNC_LOW };

/* In clocks or in lines. */
struct sim_axis {
	u32 active, front, sync, back;
	enum sim_polarity polarity;
};

static inline u32 sim_total(const struct sim_axis *axis)
{
	return axis->active + axis->front + axis->sync + axis->back;
}

/* All zero while no video runs. */
struct sim_video {
	u32 clock_hz;
	struct sim_axis h, v;
	/* The data are steady at the clock's rising edge if this is high, else at its falling. */
	enum sim_polarity edge;
	enum sim_polarity data_enable;
};

bool sim_judge_video(struct sim_judge *judge, const struct sim_video *video);

#endif

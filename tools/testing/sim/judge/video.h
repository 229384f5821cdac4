/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_JUDGE_VIDEO_H
#define DLP_SIM_JUDGE_VIDEO_H

#include "judge/judge.h"

/* In clocks or in lines. */
struct sim_axis {
	u32 active, front, sync, back;
};

/* All zero while no video runs. */
struct sim_video {
	u32 clock_hz;
	struct sim_axis h, v;
};

bool sim_judge_video(struct sim_judge *judge, const struct sim_video *video);

#endif

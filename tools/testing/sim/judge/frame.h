/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_JUDGE_FRAME_H
#define DLP_SIM_JUDGE_FRAME_H

#include "judge/judge.h"

#define SIM_MAX_PLANES		24
#define SIM_MAX_SOURCES		3

struct sim_frame {
	u8 *bytes;
	/* Zero unless the bytes are a complete frame, which the rest describes. */
	u32 size;
	u32 number, planes, sources, period_ns;
	u32 hold_ns[SIM_MAX_PLANES];
	u32 lit_ns[SIM_MAX_SOURCES][SIM_MAX_PLANES];
};

size_t sim_frame_size(const struct sim_part *part, unsigned int planes);
bool sim_frame_parse(struct sim_judge *judge, struct sim_frame *frame, size_t size,
		     const struct sim_frame *last, u32 load_ns, u32 settle_ns);
void sim_frame_light(const struct sim_part *part, const struct sim_frame *frame, u8 *rgb);
void sim_frame_land(const struct sim_part *part, const struct sim_frame *frame, u64 ns,
		    u64 *on_ns);

#endif

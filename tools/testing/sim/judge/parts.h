/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_JUDGE_PARTS_H
#define DLP_SIM_JUDGE_PARTS_H

#include "judge/view.h"

/* A mirror rail within this of ground counts as down. */
#define SIM_DISCHARGED_UV	4000000

/* VRESET is a magnitude. */
struct sim_part {
	const char *name;
	u32 columns, rows;
	struct {
		s32 min_uv, nominal_uv, max_uv;
	} rail[SIM_RAILS];
	s32 offset_gap_uv, reset_gap_uv;
	u32 offset_delay_ns;
	bool has_oez;
	/* Its controller is a DLPC4420, which takes video and no commands. */
	bool video_only;
	/* The video sizes that use only the middle of the array. */
	struct {
		u32 width, height, columns, rows;
	} sub_images[2];
};

extern const char *const sim_rail_names[SIM_RAILS];

const struct sim_part *sim_find_part(const char *name);
bool sim_in_range(const struct sim_part *part, enum sim_rail_id id, s32 uv);

#endif

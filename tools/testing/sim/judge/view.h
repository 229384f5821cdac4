/* SPDX-License-Identifier: GPL-2.0-only */
/* All that the judge sees of the board. It changes none of it, and calls none of its parts. */
#ifndef DLP_SIM_JUDGE_VIEW_H
#define DLP_SIM_JUDGE_VIEW_H

#include <linux/types.h>

enum sim_rail_id { SIM_VDD, SIM_VOFFSET, SIM_VBIAS, SIM_VRESET, SIM_RAILS };

struct sim_view {
	u64 now_ns;
	bool light, landed;
	/* The light cannot go out at once. */
	bool slow_light;

	/* Behind a controller the judge sees only whether the chipset is on. */
	bool has_controller, chipset_on;

	struct {
		/* VRESET is a magnitude. */
		s32 uv;
		bool on;
		/* When it last entered or left its range. */
		u64 since_ns;
	} rail[SIM_RAILS];
	bool resetz, oez, has_frame, power_fail;
};

#endif

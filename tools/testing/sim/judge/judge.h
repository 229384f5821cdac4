/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_JUDGE_JUDGE_H
#define DLP_SIM_JUDGE_JUDGE_H

#include "judge/parts.h"

#define SIM_MAX_VIOLATIONS	64
#define SIM_VIOLATION_BYTES	160

struct device;

struct sim_judge {
	struct device *dev;
	const struct sim_part *part;
	const struct sim_view *view;
	/* Is told of each violation. */
	void (*notify)(struct sim_judge *judge);

	char violations[SIM_MAX_VIOLATIONS][SIM_VIOLATION_BYTES];
	unsigned int violation_count;
	/* The rules about a state that are broken now. */
	unsigned long broken;
	bool expect_violations;
};

__printf(3, 4) void sim_judge_report(struct sim_judge *judge, const char *rule,
				     const char *format, ...);
void sim_judge_clear(struct sim_judge *judge);

#endif

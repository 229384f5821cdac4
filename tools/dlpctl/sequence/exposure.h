/* SPDX-License-Identifier: GPL-2.0-only */
/* How long each pattern is lit. That follows from the frame rate and the slots that it fills. */

#ifndef DLPCTL_SEQUENCE_EXPOSURE_H
#define DLPCTL_SEQUENCE_EXPOSURE_H

#include <stdio.h>

#include "device/kms_mode.h"

#define EXPOSURE_MAX_S		60
#define EXPOSURE_MAX_SLOTS	100000

/* What a board allows. Each slot is dark for @settle_s, while the mirrors come to rest. */
struct exposure_limits {
	struct kms_rates rates;
	double settle_s;
};

struct exposure {
	double hz;
	unsigned int slots;
};

double exposure_seconds(const struct exposure_limits *limits, const struct exposure *exposure);

/*
 * Sets the rate that lights a pattern for @seconds, or returns false. With no slots
 * given, it takes the fewest, which makes the rate lowest and a late frame least likely.
 */
bool exposure_solve(const struct exposure_limits *limits, double seconds,
		    struct exposure *exposure);

/* Says which rates and times can be had. */
void exposure_list(const struct exposure_limits *limits, FILE *out);

#endif

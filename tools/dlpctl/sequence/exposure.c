// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>

#include "sequence/exposure.h"
#include "sequence/frames.h"

static double slot_lit_s(const struct exposure_limits *limits, double hz)
{
	return 1 / hz / FRAME_SLOTS - limits->settle_s;
}

double exposure_seconds(const struct exposure_limits *limits, const struct exposure *exposure)
{
	return exposure->slots * slot_lit_s(limits, exposure->hz);
}

bool exposure_solve(const struct exposure_limits *limits, double seconds, struct exposure *exposure)
{
	const struct kms_rates *rates = &limits->rates;

	if (!exposure->slots)
		exposure->slots = ceil(seconds / slot_lit_s(limits, rates->slowest_hz));
	exposure->hz = 1 / (seconds / exposure->slots + limits->settle_s) / FRAME_SLOTS;

	return exposure->hz >= rates->slowest_hz && exposure->hz <= rates->fastest_hz;
}

void exposure_list(const struct exposure_limits *limits, FILE *out)
{
	double least_us = slot_lit_s(limits, limits->rates.fastest_hz) * 1e6;
	double most_us = slot_lit_s(limits, limits->rates.slowest_hz) * 1e6;
	unsigned int slots;

	fprintf(out, "This board plays %g to %g frames a second, of %d slots each.\n",
		limits->rates.slowest_hz, limits->rates.fastest_hz, FRAME_SLOTS);
	fputs("A pattern can be lit for these times:\n", out);

	/* The times are rounded inward, so that each one that is printed can be had. */
	for (slots = 1; slots <= FRAME_SLOTS; slots++) {
		double from = ceil(slots * least_us * 10) / 10;

		if ((slots + 1) * least_us <= slots * most_us) {
			fprintf(out, "  %.1f us to %d s, in %u or more slots\n", from,
				EXPOSURE_MAX_S, slots);
			return;
		}
		fprintf(out, "  %.1f us to %.1f us, in %u slot%s\n", from,
			floor(slots * most_us * 10) / 10, slots, slots > 1 ? "s" : "");
	}
	fputs("  and so on, in more slots\n", out);
}

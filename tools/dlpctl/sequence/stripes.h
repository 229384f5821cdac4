/* SPDX-License-Identifier: GPL-2.0-only */
/* The sets of stripes for structured light. Documentation/gpu/dlp/sequences.rst defines them. */

#ifndef DLPCTL_SEQUENCE_STRIPES_H
#define DLPCTL_SEQUENCE_STRIPES_H

#include <stdio.h>

#include "sequence/grid.h"
#include "sequence/playlist.h"

/**
 * struct stripes_options - what is the same for all sets of a sequence
 * @inverses: each Gray-code pattern is followed by its opposite
 * @period: of the waves of a phase-shift set, in rows
 * @steps: the patterns in such a set
 * @square: the waves are plain bars, and not dithered sines
 */
struct stripes_options {
	bool inverses;
	double period;
	unsigned int steps;
	bool square;
};

/* Adds the patterns of the sets in @names, which has commas between them. Exits on errors. */
void stripes_add(struct playlist *list, const char *names, const struct stripes_options *options,
		 const struct grid *grid);

void stripes_draw(const struct stripes *stripes, const struct grid *grid, u8 *mask);

/* The paragraph of --help that lists the sets. */
void stripes_help(FILE *out);

#endif

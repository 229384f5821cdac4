// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <linux/array_size.h>
#include <linux/minmax.h>

#include "common/exit.h"
#include "common/memory.h"
#include "common/options.h"
#include "sequence/stripes.h"

#define NAME_SIZE	48

enum kind { FLAT, GRAY, PHASE };

struct set {
	const char *name;
	enum kind kind;
	/* The stripes tell a mirror's row, and not its place from left to right. */
	bool down;
	bool inverse;
	const char *summary;
};

/* One pattern of a set. Its @index is the bit of a Gray code, or the step of a phase shift. */
struct stripes {
	const struct set *set;
	struct stripes_options options;
	unsigned int index;
	bool inverse;
};

static const struct set sets[] = {
	{ "gray-x", GRAY, false, false, "upright stripes with the Gray code of each mirror's x" },
	{ "gray-y", GRAY, true, false, "level stripes with the Gray code of each mirror's y" },
	{ "phase-x", PHASE, false, false, "upright waves, which move right in equal steps" },
	{ "phase-y", PHASE, true, false, "level waves, which move down in equal steps" },
	{ "white", FLAT, false, true, "one pattern with every mirror on" },
	{ "black", FLAT, false, false, "one pattern with every mirror off" },
};

void stripes_help(FILE *out)
{
	size_t i;

	fputs("Sets:\n", out);
	for (i = 0; i < ARRAY_SIZE(sets); i++)
		fprintf(out, "  %-8s %s\n", sets[i].name, sets[i].summary);
}

static unsigned int count_places(const struct set *set, const struct grid *grid)
{
	return set->down ? grid->part->rows : grid_width(grid);
}

static void add_pattern(struct playlist *list, const struct stripes *stripes)
{
	const struct set *set = stripes->set;
	char name[NAME_SIZE];

	if (set->kind == FLAT)
		snprintf(name, sizeof(name), "%s", set->name);
	else
		snprintf(name, sizeof(name), "%s-%s%u%s", set->name,
			 set->kind == GRAY ? "bit" : "step", stripes->index,
			 stripes->inverse ? "-inverse" : "");

	playlist_add(list, name)->stripes = memcpy(allocate(sizeof(*stripes)), stripes,
						   sizeof(*stripes));
}

static void add_set(struct playlist *list, const struct set *set,
		    const struct stripes_options *options, const struct grid *grid)
{
	struct stripes stripes = { set, *options, .inverse = set->inverse };

	switch (set->kind) {
	case FLAT:
		add_pattern(list, &stripes);
		break;
	case GRAY:
		/* The widest stripes come first. */
		for (stripes.index = ceil(log2(count_places(set, grid))); stripes.index--;) {
			stripes.inverse = false;
			add_pattern(list, &stripes);
			stripes.inverse = true;
			if (options->inverses)
				add_pattern(list, &stripes);
		}
		break;
	case PHASE:
		for (; stripes.index < options->steps; stripes.index++)
			add_pattern(list, &stripes);
		break;
	}
}

void stripes_add(struct playlist *list, const char *names, const struct stripes_options *options,
		 const struct grid *grid)
{
	char name[NAME_SIZE];
	size_t i, length;

	do {
		length = strcspn(names, ",");
		snprintf(name, sizeof(name), "%.*s", (int)min(length, sizeof(name) - 1), names);
		for (i = 0; i < ARRAY_SIZE(sets) && !is_word(name, sets[i].name); i++)
			;
		if (i == ARRAY_SIZE(sets)) {
			warnx("there is no set called '%s'", name);
			stripes_help(stderr);
			exit(EXIT_USAGE);
		}

		add_set(list, &sets[i], options, grid);
		names += length;
	} while (*names++);
}

/* The share of the mirrors at this place that are on. */
static double level(const struct stripes *stripes, unsigned int place)
{
	const struct stripes_options *options = &stripes->options;
	double turns;

	if (stripes->set->kind == FLAT)
		return stripes->inverse;
	if (stripes->set->kind == GRAY)
		return ((place ^ place >> 1) >> stripes->index & 1) != stripes->inverse;

	/* A mirror's center lies half a row past its place. */
	turns = (place + 0.5) / options->period - (double)stripes->index / options->steps;
	if (!options->square)
		return (1 + cos(2 * M_PI * turns)) / 2;

	/* A center that lies on a bar's edge must always fall to the same side of it. */
	turns += 0.25 + 0.000000001;

	return turns - floor(turns) < 0.5;
}

/*
 * A threshold from 0 up to 1, for dithering. Along a stripe it advances by an
 * irrational step, so a short stretch of any line has nearly its exact level. The
 * two steps are those, of some tried, that left the least error in a blurred phase.
 */
static double threshold(unsigned int along, unsigned int place)
{
	double sum = (M_SQRT2 - 1) * along + place / 4.0;

	return sum - floor(sum);
}

void stripes_draw(const struct stripes *stripes, const struct grid *grid, u8 *mask)
{
	unsigned int places = count_places(stripes->set, grid), i, col, row;
	double *levels = allocate(places * sizeof(*levels));
	bool down = stripes->set->down;

	for (i = 0; i < places; i++)
		levels[i] = level(stripes, i);

	for (row = 0; row < grid->part->rows; row++) {
		for (col = 0; col < grid->part->cols; col++) {
			unsigned int x = grid_x(grid, col, row);
			unsigned int place = down ? row : x, along = down ? x : row;
			double share = levels[place];

			*mask++ = share >= 1 || (share > 0 && share > threshold(along, place));
		}
	}

	free(levels);
}

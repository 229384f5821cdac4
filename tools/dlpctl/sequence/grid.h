/* SPDX-License-Identifier: GPL-2.0-only */
/* Where the mirrors lie in the projected picture. */

#ifndef DLPCTL_SEQUENCE_GRID_H
#define DLPCTL_SEQUENCE_GRID_H

#include "dlp_format.h"

/**
 * struct grid - the pixels of the native mode, one for each mirror
 * @part: the DMD
 * @shift_left: the picture's odd rows lie to the left of its even rows
 *
 * Places are counted in rows from the picture's top left. On a diamond array a
 * column is two rows wide, and every second row is shifted by half a column.
 * A mask has one byte for each mirror, row by row, which is 1 for on.
 */
struct grid {
	const struct dlp_part *part;
	bool shift_left;
};

static inline unsigned int grid_width(const struct grid *grid)
{
	return grid->part->diamond ? 2 * grid->part->cols : grid->part->cols;
}

static inline unsigned int grid_x(const struct grid *grid, unsigned int col, unsigned int row)
{
	return grid->part->diamond ? 2 * col + (row % 2 != grid->shift_left) : col;
}

static inline size_t grid_mirrors(const struct grid *grid)
{
	return (size_t)grid->part->cols * grid->part->rows;
}

#endif

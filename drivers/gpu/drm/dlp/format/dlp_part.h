/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PART_H
#define DLP_PART_H

#include <linux/types.h>

/* Mirrors are handled in tiles. A band is one row of tiles. */
#define DLP_TILE_COLS		64
#define DLP_TILE_ROWS		2
#define DLP_TILE_MIRRORS	(DLP_TILE_COLS * DLP_TILE_ROWS)
#define DLP_TILE_PLANE_BYTES	(DLP_TILE_MIRRORS / 8)

#define DLP_MAX_SOURCES		3
#define DLP_PLANES_PER_SOURCE	8
#define DLP_MAX_PLANES		(DLP_MAX_SOURCES * DLP_PLANES_PER_SOURCE)
#define DLP_MAX_MODES		5

enum dlp_filter {
	DLP_FILTER_NATIVE,	/* M x N */
	DLP_FILTER_HALF,	/* M x N/2 */
	DLP_FILTER_QUINCUNX,	/* 2M x N */
	DLP_FILTER_SUB_IMAGE,	/* any size, on the middle of the array */
};

/**
 * struct dlp_mode - an image size that a part takes
 * @width: in pixels
 * @height: in pixels
 * @cols: mirror columns that show the image: a multiple of 16, and less than a tile is dark
 *	on either side
 * @rows: mirror rows that show the image
 * @filter: how pixels become mirrors
 */
struct dlp_mode {
	u16 width, height;
	u16 cols, rows;
	enum dlp_filter filter;
};

/**
 * struct dlp_part - a DMD's geometry
 * @name: its compatible string, less the vendor
 * @controller: likewise, of the DLPC23x that drives it; NULL if none does
 * @cols: mirror columns: a multiple of %DLP_TILE_COLS, and 64 tiles at most
 * @rows: mirror rows: a multiple of %DLP_TILE_ROWS
 * @width_um: of the array
 * @height_um: of the array
 * @diamond: false for an orthogonal array
 * @num_modes: entries in @modes
 * @modes: the preferred one first
 */
struct dlp_part {
	const char *name;
	const char *controller;
	u16 cols, rows;
	u16 width_um, height_um;
	bool diamond;
	u8 num_modes;
	struct dlp_mode modes[DLP_MAX_MODES];
};

const struct dlp_part *dlp_part_get(unsigned int index);
const struct dlp_part *dlp_part_find(const char *name);
const struct dlp_mode *dlp_part_mode(const struct dlp_part *part, u32 width, u32 height);

static inline unsigned int dlp_part_bands(const struct dlp_part *part)
{
	return part->rows / DLP_TILE_ROWS;
}

static inline unsigned int dlp_part_band_tiles(const struct dlp_part *part)
{
	return part->cols / DLP_TILE_COLS;
}

#endif

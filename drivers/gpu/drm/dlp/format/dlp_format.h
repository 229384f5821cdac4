/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The formatter: pixels in, bit planes out. It has no device, lock or
 * allocation, so the same files build in user space.
 */

#ifndef DLP_FORMAT_H
#define DLP_FORMAT_H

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
 * @cols: mirror columns that show the image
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

/*
 * An implementation of the inner loops. All give the same bits. The best may use
 * the SIMD registers, so whatever is given it must run with interrupts enabled.
 */
struct dlp_impl;

const struct dlp_impl *dlp_impl_portable(void);
const struct dlp_impl *dlp_impl_best(void);
const char *dlp_impl_name(const struct dlp_impl *impl);

enum dlp_pixel_format {
	DLP_PIXEL_XRGB8888,
	DLP_PIXEL_XBGR8888,
	DLP_PIXEL_RGB888,
	DLP_PIXEL_RGB565,
	DLP_PIXEL_R8,		/* shown as grey */
	DLP_PIXEL_R1,		/* the leftmost pixel is bit 7 */
};

/* What a group of eight planes shows. */
enum dlp_color {
	DLP_COLOR_RED,
	DLP_COLOR_GREEN,
	DLP_COLOR_BLUE,
	DLP_COLOR_WHITE,	/* BT.709 luminance, taken in linear light */
};

/* Linear light has five bits below a plane's step. */
#define DLP_LIGHT_FULL		(255 * 32)

#define DLP_SEGMENTS		64

/**
 * struct dlp_segments - a curve as straight pieces, which are quicker to look up
 * @slope: byte x is in piece x / 4, and its light is (slope * x + offset) / 2
 * @offset_low: bits 7:0 of the offset; the sum wraps at 16 bits
 * @offset_high: bits 15:8
 */
struct dlp_segments {
	u8 slope[DLP_SEGMENTS];
	u8 offset_low[DLP_SEGMENTS];
	u8 offset_high[DLP_SEGMENTS];
};

/**
 * struct dlp_curve - the light that each byte of a pixel stands for
 * @light: for red, green and blue, up to %DLP_LIGHT_FULL
 * @low: bits 7:0 of @light, since SIMD units look up bytes
 * @high: bits 15:8
 * @segments: the same curve, if @segmented
 * @segmented: @segments gives exactly @light, for all three channels
 * @identity: each byte is its own level
 */
struct dlp_curve {
	u16 light[3][256];
	u8 low[3][256];
	u8 high[3][256];
	struct dlp_segments segments;
	bool segmented;
	bool identity;
};

/* Laid out as struct drm_color_lut. */
struct dlp_gamma {
	u16 rgb[3];
	u16 reserved;
};

/* @gamma has 256 entries or is NULL. It acts on the pixels, before they are decoded. */
void dlp_curve_init(struct dlp_curve *curve, bool srgb, const struct dlp_gamma *gamma);

/**
 * struct dlp_job - an image, and how to show it
 * @impl: the inner loops
 * @part: the DMD
 * @mode: one of @part's
 * @shift_left: odd rows lie to the left of even rows
 * @pixels: the start of the image's first line, at any alignment
 * @pitch: bytes from one line to the next
 * @x: pixels to skip at the start of each line
 * @format: of @pixels
 * @reflect_x: swap left and right
 * @reflect_y: swap top and bottom
 * @curve: from bytes to light
 * @num_colors: entries in @colors; a tile has eight planes for each
 * @colors: what each group of planes shows
 * @tiles: the output, aligned to 64 bytes
 */
struct dlp_job {
	const struct dlp_impl *impl;
	const struct dlp_part *part;
	const struct dlp_mode *mode;
	bool shift_left;
	const void *pixels;
	size_t pitch;
	unsigned int x;
	enum dlp_pixel_format format;
	bool reflect_x, reflect_y;
	const struct dlp_curve *curve;
	unsigned int num_colors;
	enum dlp_color colors[DLP_MAX_SOURCES];
	void *tiles;
};

/*
 * Damage is one u64 for each band of the array. Bit n stands for the band's
 * tile n.
 */
void dlp_damage_all(const struct dlp_part *part, u64 *damage);
/* Adds the tiles that depend on the image's pixels x1 <= x < x2, y1 <= y < y2. */
void dlp_damage_add(const struct dlp_job *job, u64 *damage, u32 x1, u32 y1, u32 x2, u32 y2);

/* Working memory for one dlp_format() at a time, aligned to 64 bytes. */
struct dlp_scratch;

size_t dlp_scratch_size(void);

/* Writes the damaged tiles of bands @first <= band < @end, and no others. */
void dlp_format(const struct dlp_job *job, struct dlp_scratch *scratch, const u64 *damage,
		unsigned int first, unsigned int end);

/* Copies the tiles that are in @stale but not in @damage. */
void dlp_copy_tiles(const struct dlp_part *part, unsigned int num_planes, void *to,
		    const void *from, const u64 *stale, const u64 *damage);

#endif

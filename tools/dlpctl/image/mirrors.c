// SPDX-License-Identifier: GPL-2.0-only
/* From an image to mirrors, and from mirrors to the projected picture. */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <linux/minmax.h>

#include "common/memory.h"
#include "image/draw.h"
#include "image/image.h"
#include "image/mirrors.h"

#define TILE_BYTES	(DLP_MAX_PLANES * DLP_TILE_PLANE_BYTES)
#define SAMPLES		4

/* A close-up is twice as wide as high. */
#define CLOSE_UP_ROWS	48
#define CLOSE_UP_PIXELS	16
#define OUTLINE		GRAY(0x40)

/* See "Tiles" in Documentation/gpu/dlp/frame-format.rst. */
static void decode_mirror(const struct dlp_part *part, const u8 *tiles, unsigned int col,
			  unsigned int row, u8 *levels)
{
	size_t tile = row / DLP_TILE_ROWS * dlp_part_band_tiles(part) + col / DLP_TILE_COLS;
	unsigned int index = row % DLP_TILE_ROWS * DLP_TILE_COLS + col % DLP_TILE_COLS;
	const u8 *byte = tiles + tile * TILE_BYTES + index % DLP_TILE_PLANE_BYTES;
	unsigned int plane;

	for (plane = 0; plane < DLP_MAX_PLANES; plane++, byte += DLP_TILE_PLANE_BYTES)
		levels[plane / 8] |= (*byte >> index / DLP_TILE_PLANE_BYTES & 1) << plane % 8;
}

struct image mirrors_format(const struct dlp_part *part, const struct image *image,
			    bool shift_left)
{
	struct dlp_scratch *scratch = allocate(dlp_scratch_size());
	u64 *damage = allocate(dlp_part_bands(part) * sizeof(*damage));
	struct image mirrors = image_new(part->cols, part->rows);
	struct dlp_curve curve;
	struct dlp_job job = {
		.impl = dlp_impl_best(),
		.part = part,
		.mode = dlp_part_mode(part, image->width, image->height),
		.shift_left = shift_left,
		.pixels = image->pixels,
		.pitch = image->width * PIXEL_BYTES,
		.format = DLP_PIXEL_XBGR8888,
		.curve = &curve,
		.num_colors = 3,
		.colors = { DLP_COLOR_RED, DLP_COLOR_GREEN, DLP_COLOR_BLUE },
		.tiles = allocate(dlp_part_bands(part) * dlp_part_band_tiles(part) * TILE_BYTES),
	};
	unsigned int col, row;

	mirrors.linear = true;
	dlp_curve_init(&curve, !image->linear, NULL);
	dlp_damage_all(part, damage);
	dlp_format(&job, scratch, damage, 0, dlp_part_bands(part));

	for (row = 0; row < part->rows; row++)
		for (col = 0; col < part->cols; col++)
			decode_mirror(part, job.tiles, col, row, image_pixel(&mirrors, col, row));

	free(job.tiles);
	free(damage);
	free(scratch);

	return mirrors;
}

/*
 * The diamond at a point that is measured in rows. Of the squares of that size,
 * every other one is the middle of a diamond, and the rest are each shared by
 * four. The outermost mirrors fill the notches along the border.
 */
static const u8 *diamond_at(const struct image *mirrors, bool shift_left, float x, float y)
{
	int half_col = x, row = y;
	float dx = x - half_col - 0.5f, dy = y - row - 0.5f;

	if ((half_col + row + shift_left) % 2) {
		if (fabsf(dx) > fabsf(dy))
			half_col += dx > 0 ? 1 : -1;
		else
			row += dy > 0 ? 1 : -1;
	}

	return image_pixel(mirrors, clamp(half_col / 2, 0, (int)mirrors->width - 1),
			   clamp(row, 0, (int)mirrors->height - 1));
}

struct image mirrors_project(const struct dlp_part *part, const struct image *mirrors,
			     bool shift_left, unsigned int zoom)
{
	/* One in each of the triangles that a pixel's diagonals make, which is exact. */
	static const float samples[SAMPLES][2] = {
		{ 0.25f, 0.5f }, { 0.75f, 0.5f }, { 0.5f, 0.25f }, { 0.5f, 0.75f },
	};
	struct image picture = image_new(part->cols * (part->diamond ? 2 : 1) * zoom,
					 part->rows * zoom);
	u8 encode[SAMPLES * 255 + 1];
	unsigned int x, y, i, c;

	for (i = 0; i < sizeof(encode); i++)
		encode[i] = light_to_byte(i / (SAMPLES * 255.0f), true);

	for (y = 0; y < picture.height; y++) {
		for (x = 0; x < picture.width; x++) {
			unsigned int sums[3] = {};

			for (i = 0; i < SAMPLES; i++) {
				float u = (x + samples[i][0]) / zoom;
				float v = (y + samples[i][1]) / zoom;
				const u8 *levels = part->diamond ?
						   diamond_at(mirrors, shift_left, u, v) :
						   image_pixel(mirrors, u, v);

				for (c = 0; c < 3; c++)
					sums[c] += levels[c];
			}
			for (c = 0; c < 3; c++)
				image_pixel(&picture, x, y)[c] = encode[sums[c]];
		}
	}

	return picture;
}

/* @x, @y is its center, and @size the pixels from one row to the next. */
static void draw_mirror(struct image *picture, bool diamond, int x, int y, int size,
			const u8 *levels)
{
	int radius = (diamond ? size : size / 2) - size / CLOSE_UP_PIXELS;
	u32 color = 0;
	int i;

	for (i = 0; i < 3; i++)
		color = color << 8 | light_to_byte(levels[i] / 255.0f, true);

	for (i = 0; i < radius; i++) {
		int half = diamond ? radius - i : radius;

		draw_box(picture, x - half, y + i, 2 * half, 1, color);
		draw_box(picture, x - half, y - 1 - i, 2 * half, 1, color);
	}
}

struct image mirrors_close_up(const struct dlp_part *part, const struct image *mirrors,
			      bool shift_left, unsigned int zoom, unsigned int col,
			      unsigned int row)
{
	int size = CLOSE_UP_PIXELS * zoom, pitch = part->diamond ? 2 * size : size;
	struct image picture = image_new(2 * CLOSE_UP_ROWS * size, CLOSE_UP_ROWS * size);
	int cols = picture.width / pitch;
	int left = clamp((int)col - cols / 2, 0, part->cols - cols);
	int top = clamp((int)row - CLOSE_UP_ROWS / 2, 0, part->rows - CLOSE_UP_ROWS);
	int c, r;

	draw_box(&picture, 0, 0, picture.width, picture.height, OUTLINE);

	/* The tips of the diamonds just outside reach in. */
	for (r = max(top - 1, 0); r < min(top + CLOSE_UP_ROWS + 1, part->rows); r++) {
		int shift = part->diamond && r % 2 != shift_left ? size : 0;

		for (c = max(left - 1, 0); c < min(left + cols + 1, part->cols); c++)
			draw_mirror(&picture, part->diamond, (c - left) * pitch + shift + size / 2,
				    (r - top) * size + size / 2, size, image_pixel(mirrors, c, r));
	}

	return picture;
}

void mirrors_keep_plane(struct image *mirrors, unsigned int plane)
{
	u8 *levels, *end = image_pixel(mirrors, 0, mirrors->height);

	for (levels = mirrors->pixels; levels < end; levels += PIXEL_BYTES)
		memset(levels, levels[plane / 8] >> plane % 8 & 1 ? 255 : 0, 3);
}

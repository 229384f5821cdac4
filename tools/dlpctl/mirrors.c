// SPDX-License-Identifier: GPL-2.0-only
/* From an image to mirrors, and from mirrors to the projected picture. */

#include <math.h>
#include <stdlib.h>

#include <linux/minmax.h>

#include "dlpctl.h"
#include "mirrors.h"

#define TILE_BYTES	(DLP_MAX_PLANES * DLP_TILE_PLANE_BYTES)
#define SAMPLES		4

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

struct image mirrors_format(const struct dlp_part *part, const struct image *image, bool srgb,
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

	dlp_curve_init(&curve, srgb, NULL);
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

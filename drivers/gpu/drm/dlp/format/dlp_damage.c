// SPDX-License-Identifier: GPL-2.0-only
/* Which tiles a change to the image reaches. */

#include <linux/bits.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "dlp_damage.h"
#include "dlp_loops.h"

/* Less is not worth waking a CPU for: about a ninth of the smallest array. */
#define MIN_SLICE_TILES	800

/* From @first up to, but not including, @end. */
struct range {
	int first, end;
};

void dlp_damage_all(const struct dlp_part *part, u64 *damage)
{
	memset64(damage, GENMASK_ULL(dlp_part_band_tiles(part) - 1, 0), dlp_part_bands(part));
}
EXPORT_SYMBOL_GPL(dlp_damage_all);

static struct range place_pixels(u32 first, u32 end, u32 size, bool reflect)
{
	first = min(first, size);
	end = min(end, size);

	return reflect ? (struct range){ size - end, size - first } : (struct range){ first, end };
}

/*
 * The mirrors that overlap some @pixels, along an axis on which @size pixels
 * cover the middle @used of @all mirrors. A mirror reaches @quarters of a step
 * beyond its own column or row.
 */
static struct range reach(struct range pixels, int size, int used, int all, int quarters)
{
	int first = (4 * pixels.first * used - quarters * size) / (4 * size);
	int end = DIV_ROUND_UP(4 * pixels.end * used + quarters * size, 4 * size);
	int border = (all - used) / 2;

	return (struct range){ border + max(first, 0), border + min(end, used) };
}

void dlp_damage_add(const struct dlp_job *job, u64 *damage, u32 x1, u32 y1, u32 x2, u32 y2)
{
	const struct dlp_mode *mode = job->mode;
	struct range x = place_pixels(x1, x2, mode->width, job->reflect_x);
	struct range y = place_pixels(y1, y2, mode->height, job->reflect_y);
	bool diamonds = mode->filter == DLP_FILTER_HALF || mode->filter == DLP_FILTER_QUINCUNX;
	int band;
	u64 mask;

	if (x.first >= x.end || y.first >= y.end)
		return;

	x = reach(x, mode->width, mode->cols, job->part->cols, mode->filter != DLP_FILTER_NATIVE);
	y = reach(y, mode->height, mode->rows, job->part->rows, diamonds ? 2 : 0);

	mask = GENMASK_ULL((x.end - 1) / DLP_TILE_COLS, x.first / DLP_TILE_COLS);
	for (band = y.first / DLP_TILE_ROWS; band * DLP_TILE_ROWS < y.end; band++)
		damage[band] |= mask;
}
EXPORT_SYMBOL_GPL(dlp_damage_add);

void dlp_damage_add_layer(const struct dlp_job *job, const struct dlp_layer *layer, u64 *damage,
			  u32 x1, u32 y1, u32 x2, u32 y2)
{
	/* A pixel of video shares its chroma with a neighbor. */
	u32 shared = dlp_layer_is_video(layer);
	struct range x, y;

	if (x1 >= x2 || y1 >= y2)
		return;

	x = place_pixels(x1 - min(x1, shared), x2 + shared, layer->width, layer->reflect_x);
	y = place_pixels(y1 - min(y1, shared), y2 + shared, layer->height, layer->reflect_y);
	dlp_damage_add(job, damage, layer->left + x.first, layer->top + y.first,
		       layer->left + x.end, layer->top + y.end);
}
EXPORT_SYMBOL_GPL(dlp_damage_add_layer);

unsigned int dlp_damage_count(const u64 *damage, unsigned int bands)
{
	unsigned int tiles = 0;

#pragma GCC unroll 4
	for (; bands; bands--, damage++)
		if (*damage)
			tiles += hweight64(*damage);

	return tiles;
}
EXPORT_SYMBOL_GPL(dlp_damage_count);

void dlp_damage_merge(const struct dlp_part *part, u64 *damage, const u64 *more)
{
	size_t band, bands = dlp_part_bands(part);

#pragma GCC unroll 4
	for (band = 0; band < bands; band++)
		damage[band] |= more[band];
}
EXPORT_SYMBOL_GPL(dlp_damage_merge);

unsigned int dlp_damage_divide(const u64 *damage, unsigned int tiles,
			       struct dlp_slice slices[DLP_MAX_SLICES])
{
	unsigned int count = clamp(tiles / MIN_SLICE_TILES, 1U, DLP_MAX_SLICES);
	unsigned int i, band = 0, given = 0;

	for (i = 0; i < count; i++) {
		unsigned int first = band, before = given, goal = tiles * (i + 1) / count;

		for (; given < goal; band++)
			if (damage[band])
				given += hweight64(damage[band]);
		slices[i] = (struct dlp_slice){ first, band, given - before };
	}

	return count;
}
EXPORT_SYMBOL_GPL(dlp_damage_divide);

static noinline void copy_runs(u8 *to, const u8 *from, size_t tile_bytes, u64 mask)
{
	unsigned int tile;

	while (mask) {
		size_t bytes = dlp_take_run(&mask, &tile) * tile_bytes;

		memcpy(to + tile * tile_bytes, from + tile * tile_bytes, bytes);
	}
}

void dlp_copy_bands(const struct dlp_part *part, unsigned int num_planes, void *to,
		    const void *from, const u64 *stale, const u64 *damage, unsigned int first,
		    unsigned int end)
{
	size_t tile_bytes = num_planes * DLP_TILE_PLANE_BYTES;
	size_t band_bytes = dlp_part_band_tiles(part) * tile_bytes;
	size_t band;

#pragma GCC unroll 4
	for (band = first; band < end; band++)
		if (unlikely(stale[band]) && stale[band] & ~damage[band])
			copy_runs(to + band * band_bytes, from + band * band_bytes, tile_bytes,
				  stale[band] & ~damage[band]);
}
EXPORT_SYMBOL_GPL(dlp_copy_bands);

void dlp_copy_tiles(const struct dlp_part *part, unsigned int num_planes, void *to,
		    const void *from, const u64 *stale, const u64 *damage)
{
	dlp_copy_bands(part, num_planes, to, from, stale, damage, 0, dlp_part_bands(part));
}
EXPORT_SYMBOL_GPL(dlp_copy_tiles);

// SPDX-License-Identifier: GPL-2.0-only
/* Chooses the frame for each picture, and brings it up to date with the least copying. */

#include <linux/device.h>
#include <linux/sched.h>

#include "../format/dlp_damage.h"
#include "../format/dlp_frame.h"
#include "dlp_stream_pool.h"

/* The bands that are copied between two yields: at most 180 KiB. */
#define DLP_COPY_BANDS	32

/* Where a tile starts in a frame. */
static size_t dlp_pool_offset(const struct dlp_pool *pool, unsigned int band, unsigned int tile)
{
	return DLP_FRAME_TILES_OFFSET + (band * dlp_part_band_tiles(pool->part) + tile) *
	       pool->num_planes * DLP_TILE_PLANE_BYTES;
}

/*
 * Chooses a back frame, and returns its tiles. All but @damage are as in the front
 * frame. A pool of three leaves @busy alone.
 */
void *dlp_pool_begin(struct dlp_pool *pool, unsigned int num_planes, const u64 *damage,
		     const struct dlp_frame *busy)
{
	unsigned int band, bands = dlp_part_bands(pool->part);
	struct dlp_frame *frame;

	for (frame = pool->frames; frame < pool->frames + pool->num_frames; frame++) {
		if (pool->back == busy && frame != pool->front)
			pool->back = frame;
	}

	pool->num_planes = num_planes;
	for (band = 0; band < bands; band += DLP_COPY_BANDS) {
		dlp_copy_bands(pool->part, num_planes, pool->back->tiles, pool->front->tiles,
			       pool->back->stale, damage, band, min(band + DLP_COPY_BANDS, bands));
		cond_resched();
	}

	return pool->back->tiles;
}

/*
 * Flushes the back frame's bands up to @end, each from its first new tile to its
 * last. Returns how many of the frame's bytes come before band @end.
 */
size_t dlp_pool_flush(struct dlp_pool *pool, const u64 *damage, unsigned int end)
{
	for (; pool->flushed < end; pool->flushed++) {
		unsigned int band = pool->flushed;
		u64 written = damage[band] | pool->back->stale[band];
		size_t offset;

		if (!written)
			continue;

		offset = dlp_pool_offset(pool, band, __ffs64(written));
		dlp_dma_flush(&pool->back->memory, offset,
			      dlp_pool_offset(pool, band, fls64(written)) - offset);
		cond_resched();
	}

	return dlp_pool_offset(pool, end, 0);
}

/* The back frame is finished, and becomes the front. */
void dlp_pool_swap(struct dlp_pool *pool, const u64 *damage)
{
	unsigned int bands = dlp_part_bands(pool->part);
	struct dlp_frame *frame;

	dlp_pool_flush(pool, damage, bands);
	pool->flushed = 0;

	for (frame = pool->frames; frame < pool->frames + pool->num_frames; frame++)
		if (frame != pool->back)
			dlp_damage_merge(pool->part, frame->stale, damage);
	memset(pool->back->stale, 0, bands * sizeof(*damage));
	memmove(pool->back->damage, damage, bands * sizeof(*damage));

	pool->back->arrived = 0;
	swap(pool->front, pool->back);
}

int devm_dlp_pool_init(struct device *dev, struct dlp_pool *pool, struct dlp_dma *dma,
		       const struct dlp_part *part, unsigned int num_frames)
{
	struct dlp_frame *frame;
	int ret;

	pool->part = part;
	pool->num_frames = num_frames;
	pool->front = &pool->frames[0];
	pool->back = &pool->frames[1];

	for (frame = pool->frames; frame < pool->frames + num_frames; frame++) {
		frame->damage = devm_kcalloc(dev, dlp_part_bands(part), sizeof(u64), GFP_KERNEL);
		frame->stale = devm_kcalloc(dev, dlp_part_bands(part), sizeof(u64), GFP_KERNEL);
		if (!frame->damage || !frame->stale)
			return -ENOMEM;

		ret = devm_dlp_dma_frame_init(dev, dma, &frame->memory);
		if (ret)
			return ret;

		frame->tiles = frame->memory.bytes + DLP_FRAME_TILES_OFFSET;
	}

	return 0;
}

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_STREAM_POOL_H
#define DLP_STREAM_POOL_H

#include "dlp_stream_dma.h"

#define DLP_MAX_FRAMES	3

struct dlp_part;

/**
 * struct dlp_frame - one frame of a pool
 * @memory: its bytes
 * @tiles: within them
 * @damage: the tiles in which its picture differs from the one before
 * @stale: the tiles in which it differs from the newest picture
 * @arrived: when the loader got it, or 0 if it has not
 */
struct dlp_frame {
	struct dlp_dma_frame memory;
	void *tiles;
	u64 *damage;
	u64 *stale;
	ktime_t arrived;
};

/**
 * struct dlp_pool - the frames in which pictures are made, sent and counted
 * @part: the DMD
 * @num_planes: in a tile. It changes only before a picture whose tiles are all new
 * @frames: @num_frames of them are in use
 * @num_frames: 2 or 3
 * @front: has the newest whole picture
 * @back: gets the next
 * @flushed: the bands of @back that are finished and flushed
 */
struct dlp_pool {
	const struct dlp_part *part;
	unsigned int num_planes;
	struct dlp_frame frames[DLP_MAX_FRAMES];
	unsigned int num_frames;
	struct dlp_frame *front;
	struct dlp_frame *back;
	unsigned int flushed;
};

int devm_dlp_pool_init(struct device *dev, struct dlp_pool *pool, struct dlp_dma *dma,
		       const struct dlp_part *part, unsigned int num_frames);
void *dlp_pool_begin(struct dlp_pool *pool, unsigned int num_planes, const u64 *damage,
		     const struct dlp_frame *busy);
size_t dlp_pool_flush(struct dlp_pool *pool, const u64 *damage, unsigned int end);
void dlp_pool_swap(struct dlp_pool *pool, const u64 *damage);

#endif

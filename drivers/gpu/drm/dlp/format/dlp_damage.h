/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_DAMAGE_H
#define DLP_DAMAGE_H

#include "dlp_job.h"

/*
 * Damage is one u64 for each band of the array. Bit n stands for the band's
 * tile n.
 */
void dlp_damage_all(const struct dlp_part *part, u64 *damage);
/* Adds the tiles that depend on the screen's pixels x1 <= x < x2, y1 <= y < y2. */
void dlp_damage_add(const struct dlp_job *job, u64 *damage, u32 x1, u32 y1, u32 x2, u32 y2);
/* The same for pixels of a layer's image, which are counted before its reflections. */
void dlp_damage_add_layer(const struct dlp_job *job, const struct dlp_layer *layer, u64 *damage,
			  u32 x1, u32 y1, u32 x2, u32 y2);

/* The tiles in so many bands. */
unsigned int dlp_damage_count(const u64 *damage, unsigned int bands);
/* Adds the tiles in @more. */
void dlp_damage_merge(const struct dlp_part *part, u64 *damage, const u64 *more);

#define DLP_MAX_SLICES	8U

/* The bands @first <= band < @end, which one CPU formats in one go, and their damaged tiles. */
struct dlp_slice {
	unsigned int first, end;
	unsigned int tiles;
};

/* Cuts the array into slices with equal parts of its @tiles damaged tiles. Returns how many. */
unsigned int dlp_damage_divide(const u64 *damage, unsigned int tiles,
			       struct dlp_slice slices[DLP_MAX_SLICES]);

/* In the bands @first <= band < @end, copies the tiles that are in @stale but not in @damage. */
void dlp_copy_bands(const struct dlp_part *part, unsigned int num_planes, void *to,
		    const void *from, const u64 *stale, const u64 *damage, unsigned int first,
		    unsigned int end);
/* The same for all bands. */
void dlp_copy_tiles(const struct dlp_part *part, unsigned int num_planes, void *to,
		    const void *from, const u64 *stale, const u64 *damage);

#endif

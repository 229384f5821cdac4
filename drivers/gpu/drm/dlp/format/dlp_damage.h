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

/* Copies the tiles that are in @stale but not in @damage. */
void dlp_copy_tiles(const struct dlp_part *part, unsigned int num_planes, void *to,
		    const void *from, const u64 *stale, const u64 *damage);

#endif

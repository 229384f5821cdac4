/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Most clients do not say which pixels they have changed. A shadow is a copy of a
 * layer's image as it was last shown, from which that can be found out.
 */

#ifndef DLP_SHADOW_H
#define DLP_SHADOW_H

#include "dlp_job.h"

#define DLP_SHADOW_CLAIMS	8
/* A line is compared in pieces of this size. */
#define DLP_SHADOW_PIECE_BYTES	4096

/* The pixels x1 <= x < x2, y1 <= y < y2 of a layer's image. */
struct dlp_claim {
	u32 x1, y1, x2, y2;
};

/**
 * struct dlp_shadow - a layer's image as it was last shown. It starts as zeros
 * @memory: dlp_shadow_size() bytes, aligned to 64, which the caller supplies. If this is
 *	NULL, all that is claimed counts as changed
 * @claims: what the client may have changed since the last update
 * @num_claims: entries in use
 * @valid: the tiles were made from what @memory has
 * @x: the pixels in the first byte of each line that lie before the image
 * @busy: the updates in a row in which too much had changed for comparing to pay
 * @compared_bytes: a running total
 * @copied_bytes: likewise
 */
struct dlp_shadow {
	void *memory;
	struct dlp_claim claims[DLP_SHADOW_CLAIMS];
	unsigned int num_claims;
	bool valid;
	unsigned int x;
	unsigned int busy;
	u64 compared_bytes;
	u64 copied_bytes;
};

size_t dlp_shadow_size(const struct dlp_layer *layer);
void dlp_shadow_reset(struct dlp_shadow *shadow, const struct dlp_layer *layer);
void dlp_shadow_claim(struct dlp_shadow *shadow, u32 x1, u32 y1, u32 x2, u32 y2);
bool dlp_shadow_update(struct dlp_shadow *shadow, const struct dlp_job *job,
		       struct dlp_layer *layer, u64 *damage);

#endif

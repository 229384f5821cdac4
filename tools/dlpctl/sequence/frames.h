/* SPDX-License-Identifier: GPL-2.0-only */
/* Packs the patterns of a sequence into framebuffers. Errors are reported, and exit. */

#ifndef DLPCTL_SEQUENCE_FRAMES_H
#define DLPCTL_SEQUENCE_FRAMES_H

#include "device/kms.h"
#include "sequence/grid.h"
#include "sequence/playlist.h"

/* In binary mode a frame is played as this many equal slots, one for each bit of a pixel. */
#define FRAME_SLOTS	DLP_MAX_PLANES
#define FRAMES_MAX_MIB	1024

/**
 * struct frame - a framebuffer of a sequence
 * @fb_id: once it has been drawn
 * @slot: the number of its first slot in the sequence, from 0
 * @first: the first pattern that it holds, from 0
 * @last: the last
 * @passes: how often it is played. That is more than once only if one pattern fills it
 */
struct frame {
	u32 fb_id;
	u64 slot;
	unsigned int first, last;
	u64 passes;
};

/**
 * struct frames - a whole sequence
 * @slots: that each pattern fills
 * @passes: of all frames together
 * @count: of @frame
 * @frame: in their order
 */
struct frames {
	unsigned int slots;
	u64 passes;
	unsigned int count;
	struct frame frame[];
};

/* Says which frame holds what. The caller frees the result. */
struct frames *frames_plan(unsigned int patterns, unsigned int slots);

/* Draws all of them now, so that playing them costs this program no time. */
void frames_draw(struct frames *frames, struct playlist *list, const struct grid *grid,
		 const struct kms *kms, const drmModeModeInfo *mode);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* The frame of Documentation/gpu/dlp/frame-format.rst. */

#ifndef DLP_FRAME_H
#define DLP_FRAME_H

#include "dlp_sequence.h"

#define DLP_FRAME_TILES_OFFSET	4096
#define DLP_FRAME_TRAILER_BYTES	64

size_t dlp_frame_size(const struct dlp_part *part, unsigned int num_planes);
/* Writes everything but the tiles. */
void dlp_frame_seal(void *frame, const struct dlp_part *part, const struct dlp_sequence *seq,
		    u32 number);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The loops that are in AArch64 assembly. They need nearly all 32 registers, some of
 * them in overlapping groups of four, which the compiler cannot arrange.
 */

#ifndef DLP_A64_H
#define DLP_A64_H

#include "../dlp_loops.h"

/*
 * The planes of the first tile of pixels go to @first, @second and @third, by byte.
 * Reversed, the rows are read backward, and the pointers are to their last 16 pixels.
 */
void dlp_a64_pack(const u8 *upper, const u8 *lower, u8 *first, u8 *second, u8 *third,
		  size_t tiles);
void dlp_a64_pack_reversed(const u8 *upper, const u8 *lower, u8 *first, u8 *second, u8 *third,
			   size_t tiles);

void dlp_a64_accumulate(const u8 *digits, const u8 *tiles, u16 *stamps, u32 now, u32 *counts,
			size_t num_tiles, u32 num_nibbles);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The loops that take most of a frame's time, in AArch64 assembly. GCC moves the
 * results of multi-register loads through the same four registers one load at a
 * time, which doubles their cost.
 */

#ifndef DLP_A64_H
#define DLP_A64_H

#include "../dlp_loops.h"

/*
 * Each 16 pixels are put in @order. The first eight greens go to @first, and the
 * others to @second; both then move by @step bytes. The light of a pixel's first
 * byte goes @apart bytes after the green, and that of its third as far before.
 */
void dlp_a64_light(const struct dlp_segments *segments, const u8 *pixels, size_t chunks,
		   const u8 *order, u16 *first, u16 *second, long step, long apart);

/* The planes of the first tile of pixels go to @first, @second and @third, by byte. */
void dlp_a64_pack(const u8 *upper, const u8 *lower, u8 *first, u8 *second, u8 *third,
		  size_t tiles);
void dlp_a64_pack_reversed(const u8 *upper, const u8 *lower, u8 *first, u8 *second, u8 *third,
			   size_t tiles);

/* @offset is in bytes, and applies to all lines of @window. */
void dlp_a64_filter_half(const struct dlp_window *window, size_t offset, u8 *out,
			 size_t tile_bytes, size_t tiles);
void dlp_a64_filter_quincunx(const struct dlp_window *window, size_t offset, u8 *out,
			     size_t tile_bytes, size_t tiles);

void dlp_a64_accumulate(const u8 *digits, const u8 *tiles, u16 *stamps, u32 now, u32 *counts,
			size_t num_tiles, u32 num_nibbles);

#endif

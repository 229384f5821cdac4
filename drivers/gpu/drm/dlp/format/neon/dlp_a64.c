// SPDX-License-Identifier: GPL-2.0-only
/* The NEON loops that AArch64 has in assembly. */

#include "dlp_a64.h"
#include "dlp_neon_loops.h"

void dlp_neon_pack_pixels(const struct dlp_span *upper, const u8 *lower_line, u8 *out)
{
	long apart = upper->format == DLP_PIXEL_XRGB8888 ? DLP_GROUP_BYTES : -DLP_GROUP_BYTES;
	size_t skip = 4 * (size_t)(upper->x + (upper->reverse ? upper->count - DLP_CHUNK : 0));
	size_t tiles = upper->count / DLP_TILE_COLS;
	u8 *green = out + DLP_GROUP_BYTES;

	if (upper->reverse)
		dlp_a64_pack_reversed(upper->line + skip, lower_line + skip, green + apart, green,
				      green - apart, tiles);
	else
		dlp_a64_pack(upper->line + skip, lower_line + skip, green + apart, green,
			     green - apart, tiles);
}

void dlp_neon_accumulate(const struct dlp_shares *shares, const u8 *tiles, u16 *stamps, u16 now,
			 u32 *counts, unsigned int num_tiles)
{
	dlp_a64_accumulate((const u8 *)shares->digits, tiles, stamps, now, counts, num_tiles,
			   shares->num_nibbles);
}

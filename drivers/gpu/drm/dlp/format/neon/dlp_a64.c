// SPDX-License-Identifier: GPL-2.0-only
/* The NEON loops that AArch64 has in assembly. */

#include <linux/build_bug.h>
#include <linux/stddef.h>

#include "dlp_a64.h"
#include "dlp_neon_loops.h"

/* What the assembly takes for granted. */
static_assert(offsetof(struct dlp_segments, offset_low) == 64);
static_assert(offsetof(struct dlp_segments, offset_high) == 128);
static_assert(offsetof(struct dlp_window, side) == 16);
static_assert(offsetof(struct dlp_window, outer) == 32);
static_assert(offsetof(struct dlp_window, inner) == 48);
static_assert(offsetof(struct dlp_window, dither) == 64);

void dlp_neon_unpack_light(const struct dlp_span *span, const struct dlp_segments *segments,
			   u16 *light)
{
	const struct dlp_route route = dlp_span_route(span);
	u16 *green = light + DLP_LINE_STRIDE + route.start;
	long apart = DLP_LINE_STRIDE * sizeof(*light);

	dlp_a64_light(segments, span->line + (size_t)span->x * 4, span->count / DLP_CHUNK,
		      route.order, green, green + route.second, route.step * sizeof(*light),
		      span->format == DLP_PIXEL_XRGB8888 ? apart : -apart);
}

void dlp_neon_pack_pixels(const struct dlp_span *upper, const u8 *lower_line, u8 *out)
{
	long apart = upper->format == DLP_PIXEL_XRGB8888 ? DLP_GROUP_BYTES : -DLP_GROUP_BYTES;
	size_t skip = (size_t)upper->x * 4, tiles = upper->count / DLP_TILE_COLS;
	u8 *green = out + DLP_GROUP_BYTES;

	if (upper->reverse) {
		green += (tiles - 1) * 3 * DLP_GROUP_BYTES;
		dlp_a64_pack_reversed(upper->line + skip, lower_line + skip, green + apart, green,
				      green - apart, tiles);
	} else {
		dlp_a64_pack(upper->line + skip, lower_line + skip, green + apart, green,
			     green - apart, tiles);
	}
}

void dlp_neon_filter_half(const struct dlp_window *window, size_t offset,
			  const struct dlp_run *run)
{
	dlp_a64_filter_half(window, offset * sizeof(u16), run->out, run->tile_bytes, run->tiles);
}

void dlp_neon_filter_quincunx(const struct dlp_window *window, size_t offset,
			      const struct dlp_run *run)
{
	dlp_a64_filter_quincunx(window, offset * sizeof(u16), run->out, run->tile_bytes,
				run->tiles);
}

void dlp_neon_accumulate(const struct dlp_shares *shares, const u8 *tiles, u16 *stamps, u16 now,
			 u32 *counts, unsigned int num_tiles)
{
	dlp_a64_accumulate((const u8 *)shares->digits, tiles, stamps, now, counts, num_tiles,
			   shares->num_nibbles);
}

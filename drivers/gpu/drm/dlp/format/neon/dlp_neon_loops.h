/* SPDX-License-Identifier: GPL-2.0-only */
/* The NEON members of struct dlp_impl. Call them only after kernel_fpu_begin(). */

#ifndef DLP_NEON_LOOPS_H
#define DLP_NEON_LOOPS_H

#include "../dlp_loops.h"

/**
 * struct dlp_route - where the chunks of a span go in a line, in entries
 * @order: of a chunk's pixels
 * @start: the place of the first chunk's first eight
 * @second: from there to its other eight
 * @step: from one chunk to the next
 */
struct dlp_route {
	const u8 *order;
	long start, second, step;
};

static __always_inline struct dlp_route dlp_span_route(const struct dlp_span *span)
{
	static const u8 orders[][DLP_CHUNK] = {
		{ 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 },
		{ 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0 },
		{ 0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15 },
		{ 15, 13, 11, 9, 7, 5, 3, 1, 14, 12, 10, 8, 6, 4, 2, 0 },
	};
	long step = DLP_CHUNK >> span->split;

	return (struct dlp_route){
		.order = orders[2 * span->split + span->reverse],
		.start = span->reverse ? (span->count >> span->split) - step : 0,
		.second = span->split ? DLP_LINE_ODD : DLP_CHUNK / 2,
		.step = span->reverse ? -step : step,
	};
}

void dlp_neon_unpack(const struct dlp_span *span, u8 *bytes);
void dlp_neon_decode(const struct dlp_curve *curve, unsigned int channel, const u8 *bytes,
		     u16 *light, unsigned int count);
void dlp_neon_unpack_light(const struct dlp_span *span, const struct dlp_segments *segments,
			   u16 *light);
void dlp_neon_luma(const u16 *rgb, u16 *light, unsigned int count);
void dlp_neon_blend(const u16 *a, const u16 *b, s16 weight, u16 *light, unsigned int count);
void dlp_neon_resample(const u16 *line, const struct dlp_taps *taps, u16 *light,
		       unsigned int count);

void dlp_neon_pack(const u8 *upper, const u8 *lower, const struct dlp_run *run);
void dlp_neon_pack_pixels(const struct dlp_span *upper, const u8 *lower_line, u8 *out);
void dlp_neon_filter_native(const struct dlp_window *window, size_t offset,
			    const struct dlp_run *run);
void dlp_neon_filter_half(const struct dlp_window *window, size_t offset,
			  const struct dlp_run *run);
void dlp_neon_filter_quincunx(const struct dlp_window *window, size_t offset,
			      const struct dlp_run *run);

void dlp_neon_accumulate(const struct dlp_shares *shares, const u8 *tiles, u16 *stamps, u16 now,
			 u32 *counts, unsigned int num_tiles);

#endif

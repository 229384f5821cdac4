/* SPDX-License-Identifier: GPL-2.0-only */
/* The NEON members of struct dlp_impl. Call them only after kernel_fpu_begin(). */

#ifndef DLP_NEON_LOOPS_H
#define DLP_NEON_LOOPS_H

#include "../dlp_loops.h"

void dlp_neon_unpack(const struct dlp_span *span, u8 *bytes);
void dlp_neon_decode(const struct dlp_curve *curve, unsigned int channel, const u8 *bytes,
		     u16 *light, unsigned int count);
void dlp_neon_unpack_light(const struct dlp_span *span, const struct dlp_segments *segments,
			   u16 *light);
void dlp_neon_luma(const u16 *rgb, u16 *light, unsigned int count);
void dlp_neon_resample(const u16 *line, const struct dlp_taps *taps, u16 *boxes,
		       unsigned int count, unsigned int colors);

void dlp_neon_pack(const u8 *upper, const u8 *lower, const struct dlp_run *run);
void dlp_neon_pack_pixels(const struct dlp_span *upper, const u8 *lower_line, u8 *out);
void dlp_neon_filter_native(const struct dlp_window *window, const struct dlp_run *run);
void dlp_neon_filter_half(const struct dlp_window *window, const struct dlp_run *run);
void dlp_neon_filter_quincunx(const struct dlp_window *window, const struct dlp_run *run);
void dlp_neon_filter_sub_image(const struct dlp_window *window, const struct dlp_run *run);

u32 dlp_neon_differ(const u8 *a, const u8 *b, unsigned int blocks);
void dlp_neon_fetch(u8 *to, const u8 *from, size_t bytes);

void dlp_neon_accumulate(const struct dlp_shares *shares, const u8 *tiles, u16 *stamps, u16 now,
			 u32 *counts, unsigned int num_tiles);

#endif

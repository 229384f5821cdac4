// SPDX-License-Identifier: GPL-2.0-only
/*
 * NEON: video, blending and the color matrix. A layer can have any width, so the
 * portable loops take what is left after the last whole chunk.
 */

#include "../dlp_portable_compose.h"
#include "dlp_neon_compose.h"
#include "dlp_neon_ops.h"

/* The bytes of an XRGB8888 pixel. */
enum { BLUE, GREEN, RED, ALPHA };

#define CHUNK_BYTES	(4 * DLP_CHUNK)

static void interleave(const u8 *bytes, u8 *out, unsigned int count)
{
	uint8x16x4_t v;

	for (; count >= DLP_CHUNK; count -= DLP_CHUNK, bytes += DLP_CHUNK, out += CHUNK_BYTES) {
		v.val[RED] = vld1q_u8(bytes);
		v.val[GREEN] = vld1q_u8(bytes + DLP_LINE_STRIDE);
		v.val[BLUE] = vld1q_u8(bytes + 2 * DLP_LINE_STRIDE);
		v.val[ALPHA] = vdupq_n_u8(0);
		vst4q_u8(out, v);
	}

	dlp_portable_compose.interleave(bytes, out, count);
}

/* @chroma has Cb and Cr for each two of the pixels in @luma. */
static __always_inline void video_chunk(const struct dlp_video_weights *w, uint8x16_t luma,
					uint8x16_t chroma, u8 *out)
{
	int16x8_t pairs = vreinterpretq_s16_u8(veorq_u8(chroma, vdupq_n_u8(128)));
	int16x8_t left = vreinterpretq_s16_u16(vshll_n_u8(vget_low_u8(luma), 7));
	int16x8_t right = vreinterpretq_s16_u16(vshll_n_u8(vget_high_u8(luma), 7));
	int16x8_t cb = vshlq_n_s16(pairs, 8), cr = vandq_s16(pairs, vdupq_n_s16(-256));
	int16x8_t tint[3];
	uint8x16x4_t v;

	left = vaddq_s16(vqrdmulhq_n_s16(left, w->luma), vdupq_n_s16(w->black));
	right = vaddq_s16(vqrdmulhq_n_s16(right, w->luma), vdupq_n_s16(w->black));
	tint[BLUE] = vqrdmulhq_n_s16(cb, w->blue_cb);
	tint[RED] = vqrdmulhq_n_s16(cr, w->red_cr);
	tint[GREEN] = vaddq_s16(vqrdmulhq_n_s16(cb, w->green_cb), vqrdmulhq_n_s16(cr, w->green_cr));

	/* A sum that saturates is far beyond white. */
#pragma GCC unroll 3
	for (int c = 0; c < 3; c++) {
		int16x8x2_t both = vzipq_s16(tint[c], tint[c]);
		int16x8_t low = vqaddq_s16(left, both.val[0]);
		int16x8_t high = vqaddq_s16(right, both.val[1]);

		v.val[c] = vcombine_u8(vqrshrun_n_s16(low, DLP_VIDEO_BITS),
				       vqrshrun_n_s16(high, DLP_VIDEO_BITS));
	}
	v.val[ALPHA] = vdupq_n_u8(0);
	vst4q_u8(out, v);
}

static void video(const struct dlp_video_line *line, unsigned int x, u8 *out, unsigned int count)
{
	const struct dlp_video_weights w = *line->weights;
	const u8 *luma = line->luma, *chroma = line->chroma;
	size_t at = x, end;

	/* A chunk starts with the first of two pixels that share their chroma. */
	if (at % 2) {
		dlp_portable_compose.video(line, at++, out, 1);
		out += 4;
		count--;
	}

	end = at + count - count % DLP_CHUNK;
	if (chroma) {
		for (; at < end; at += DLP_CHUNK, out += CHUNK_BYTES)
			video_chunk(&w, vld1q_u8(luma + at), vld1q_u8(chroma + at), out);
	} else {
		for (; at < end; at += DLP_CHUNK, out += CHUNK_BYTES) {
			uint8x16x2_t v = vld2q_u8(luma + 2 * at);

			video_chunk(&w, v.val[0], v.val[1], out);
		}
	}

	dlp_portable_compose.video(line, at, out, count % DLP_CHUNK);
}

/* a * b / 255, to the nearest. */
static __always_inline uint8x16_t times(uint8x16_t a, uint8x16_t b)
{
	uint16x8_t low = vmull_u8(vget_low_u8(a), vget_low_u8(b));
	uint16x8_t high = vmull_u8(vget_high_u8(a), vget_high_u8(b));

	return vcombine_u8(vrshrn_n_u16(vrsraq_n_u16(low, low, 8), 8),
			   vrshrn_n_u16(vrsraq_n_u16(high, high, 8), 8));
}

static __always_inline uint8x16_t all_if(bool condition)
{
	return vdupq_n_u8(condition ? 0xff : 0);
}

static void over(const struct dlp_layer *layer, const u8 *pixels, u8 *out, unsigned int count)
{
	const uint8x16_t swapped = all_if(layer->format == DLP_PIXEL_XBGR8888);
	const uint8x16_t coverage = all_if(layer->blend == DLP_BLEND_COVERAGE);
	const uint8x16_t opaque = all_if(layer->blend == DLP_BLEND_NONE);
	const uint8x16_t alpha = vdupq_n_u8(layer->alpha);

	for (; count >= DLP_CHUNK; count -= DLP_CHUNK, pixels += CHUNK_BYTES, out += CHUNK_BYTES) {
		uint8x16x4_t top = vld4q_u8(pixels), v = vld4q_u8(out);
		uint8x16_t covered = times(vorrq_u8(top.val[ALPHA], opaque), alpha);
		uint8x16_t own = vbslq_u8(coverage, covered, alpha), rest = vmvnq_u8(covered);
		const uint8x16_t color[] = {
			[BLUE] = vbslq_u8(swapped, top.val[RED], top.val[BLUE]),
			[GREEN] = top.val[GREEN],
			[RED] = vbslq_u8(swapped, top.val[BLUE], top.val[RED]),
		};

#pragma GCC unroll 3
		for (int c = 0; c < 3; c++)
			v.val[c] = vqaddq_u8(times(color[c], own), times(v.val[c], rest));
		vst4q_u8(out, v);
	}

	dlp_portable_compose.over(layer, pixels, out, count);
}

static __always_inline uint16x4_t mix_row(int16x4_t row, int32x4_t shift, int16x4_t red,
					  int16x4_t green, int16x4_t blue)
{
	int32x4_t sum = vmull_lane_s16(red, row, 0);

	sum = vmlal_lane_s16(sum, green, row, 1);
	sum = vmlal_lane_s16(sum, blue, row, 2);

	return vqmovun_s32(vrshlq_s32(sum, shift));
}

static void apply_matrix(const struct dlp_matrix *matrix, u16 *light, unsigned int count)
{
	int32x4_t shift[3];
	int16x4_t row[3];

#pragma GCC unroll 3
	for (int c = 0; c < 3; c++) {
		row[c] = vld1_s16((const s16 *)&matrix->rows[c]);
		shift[c] = vdupq_n_s32(-matrix->rows[c].shift);
	}

	for (; count; count -= 8, light += 8) {
		/* Light leaves the top bit clear, so it can be taken as signed. */
		int16x8_t red = vld1q_s16((const s16 *)light);
		int16x8_t green = vld1q_s16((const s16 *)light + DLP_LINE_STRIDE);
		int16x8_t blue = vld1q_s16((const s16 *)light + 2 * DLP_LINE_STRIDE);

#pragma GCC unroll 3
		for (int c = 0; c < 3; c++) {
			uint16x4_t low = mix_row(row[c], shift[c], vget_low_s16(red),
						 vget_low_s16(green), vget_low_s16(blue));
			uint16x4_t high = mix_row(row[c], shift[c], vget_high_s16(red),
						  vget_high_s16(green), vget_high_s16(blue));

			vst1q_u16(light + c * DLP_LINE_STRIDE,
				  vminq_u16(vcombine_u16(low, high), vdupq_n_u16(DLP_MATRIX_FULL)));
		}
	}
}

const struct dlp_compose_loops dlp_neon_compose = {
	.interleave = interleave,
	.video = video,
	.over = over,
	.matrix = apply_matrix,
};

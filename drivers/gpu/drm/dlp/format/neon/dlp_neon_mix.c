// SPDX-License-Identifier: GPL-2.0-only
/* NEON: weighted sums of light, across colors for white and along a line for a sub-image. */

#include "dlp_neon_ops.h"

/* Light has 14 bits, so it can be taken as signed. */
static __always_inline int16x8_t load_light(const u16 *light)
{
	return vld1q_s16((const s16 *)light);
}

void dlp_neon_luma(const u16 *rgb, u16 *light, unsigned int count)
{
	const u16 *end = rgb + count;
	int16x8_t v[4];

	for (; rgb < end; rgb += 32, light += 32) {
#pragma GCC unroll 4
		for (int i = 0; i < 4; i++) {
			int16x8_t red = load_light(rgb + 8 * i);
			int16x8_t green = load_light(rgb + 8 * i + DLP_LINE_STRIDE);
			int16x8_t blue = load_light(rgb + 8 * i + 2 * DLP_LINE_STRIDE);

			v[i] = green + vqrdmulhq_n_s16(red - green, DLP_LUMA_RED) +
			       vqrdmulhq_n_s16(blue - green, DLP_LUMA_BLUE);
		}
#pragma GCC unroll 4
		for (int i = 0; i < 4; i++)
			vst1q_u16(light + 8 * i, (uint16x8_t)v[i]);
	}
}

static __always_inline uint16x8_t half_boxes(const u16 *line, uint8x16_t index, int16x8_t weight)
{
	uint8x16_t pixels = (uint8x16_t)vld1q_u16(line);
	int16x8_t left = (int16x8_t)look_up16(pixels, index);
	int16x8_t right = (int16x8_t)look_up16(pixels, index + 2);

	return (uint16x8_t)(left + vqrdmulhq_s16(right - left, weight));
}

/* Takes @colors colors at once, which share the taps. */
static __always_inline void apply_taps(const u16 *line, const struct dlp_taps *taps,
				       uint16x8_t *halves, int colors)
{
#pragma GCC unroll 3
	for (int c = 0; c < colors; c++)
		halves[c] = half_boxes(line + taps->first + c * DLP_LINE_STRIDE,
				       vld1q_u8(taps->index), vld1q_s16(taps->weight));
}

static __always_inline void resample(const u16 *line, const struct dlp_taps *taps, u16 *boxes,
				     unsigned int count, int colors)
{
	uint16x8_t before[DLP_MAX_SOURCES], first[DLP_MAX_SOURCES], second[DLP_MAX_SOURCES];
	const u16 *end = boxes + count;

	apply_taps(line, taps++, before, colors);
	do {
		apply_taps(line, taps++, first, colors);
		apply_taps(line, taps++, second, colors);
#pragma GCC unroll 3
		for (int c = 0; c < colors; c++) {
			uint16x8x2_t half = vuzpq_u16(first[c], second[c]);
			u16 *to = boxes + c * DLP_LINE_STRIDE;

			vst1q_u16(to, vextq_u16(before[c], half.val[1], 7) + half.val[0]);
			vst1q_u16(to + DLP_LINE_ODD, half.val[0] + half.val[1]);
			before[c] = half.val[1];
		}
		boxes += DLP_TAPS;
	} while (boxes < end);
}

void dlp_neon_resample(const u16 *line, const struct dlp_taps *taps, u16 *boxes,
		       unsigned int count, unsigned int colors)
{
	if (colors == DLP_MAX_SOURCES) {
		resample(line, taps, boxes, count, DLP_MAX_SOURCES);
		return;
	}

	for (; colors; colors--, line += DLP_LINE_STRIDE, boxes += DLP_LINE_STRIDE)
		resample(line, taps, boxes, count, 1);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * NEON: from levels or light to planes.
 *
 * One color of a tile is eight vectors of levels: four for each row. Taking the
 * same byte of each gives an 8 x 8 matrix of bits. Transposed in place, the
 * vectors are the eight planes, so no byte ever changes its lane.
 */

#include "dlp_neon_ops.h"

/* The first of three rounds, which swaps 4 x 4 blocks. */
static __always_inline void swap_nibbles(uint8x16_t *v)
{
	uint8x16_t upper[4];

#pragma GCC unroll 4
	for (int i = 0; i < 4; i++)
		upper[i] = vshrq_n_u8(v[i], 4);
#pragma GCC unroll 4
	for (int i = 0; i < 4; i++)
		v[i] = vsliq_n_u8(v[i], v[i + 4], 4);
#pragma GCC unroll 4
	for (int i = 0; i < 4; i++)
		v[i + 4] = vbslq_u8(vdupq_n_u8(0x0f), upper[i], v[i + 4]);
}

/* Swaps blocks of @size x @size bits, between vectors that are @size apart. */
static __always_inline void swap_blocks(uint8x16_t *v, int size)
{
	const uint8x16_t mask = vdupq_n_u8(size == 1 ? 0x55 : 0x33);
	uint8x16_t moved[8];

#pragma GCC unroll 8
	for (int i = 0; i < 8; i++)
		moved[i] = i & size ? v[i] << size : v[i] >> size;
#pragma GCC unroll 8
	for (int i = 0; i < 8; i++)
		v[i] = i & size ? vbslq_u8(mask, moved[i ^ size], v[i]) :
				  vbslq_u8(mask, v[i], moved[i ^ size]);
}

static __always_inline void store_planes(uint8x16_t *v, u8 *out)
{
	swap_nibbles(v);
	swap_blocks(v, 2);
	swap_blocks(v, 1);

#pragma GCC unroll 8
	for (int i = 0; i < 8; i++)
		vst1q_u8(out + i * DLP_TILE_PLANE_BYTES, v[i]);
}

void dlp_neon_pack(const u8 *upper, const u8 *lower, const struct dlp_run *run)
{
	size_t tiles = run->tiles, tile_bytes = run->tile_bytes;
	u8 *out = run->out;
	uint8x16_t v[8];

	do {
#pragma GCC unroll 8
		for (int i = 0; i < 8; i++)
			v[i] = vld1q_u8((i < 4 ? upper : lower) + i % 4 * VECTOR_BYTES);
		store_planes(v, out);
		upper += DLP_TILE_COLS;
		lower += DLP_TILE_COLS;
		out += tile_bytes;
	} while (--tiles);
}

/* Hides a weight from the compiler, which would turn one multiply-add into a shift and adds. */
static __always_inline uint16x8_t opaque(u16 weight)
{
	uint16x8_t v = vdupq_n_u16(weight);

	asm("" : "+w" (v));

	return v;
}

/* For each of eight mirrors, the entry of @line that is next to its own, toward @lean. */
static __always_inline uint16x8_t beside(const u16 *line, int lean)
{
	if (lean > 0)
		return vextq_u16(vld1q_u16(line), vld1q_u16(line + 8), 1);

	return vextq_u16(vld1q_u16(line - 8), vld1q_u16(line), 7);
}

/* Eight mirrors' levels. The weights are those of filter_row() in dlp_portable.c. */
static __always_inline uint8x8_t weigh(const struct dlp_window *w, int row, size_t x,
				       uint16x8_t dither, enum dlp_filter filter, int lean)
{
	const u16 *line = w->middle[filter == DLP_FILTER_HALF ? 0 : row] + x;
	uint16x8_t middle = vld1q_u16(line), sum;
	int16x8_t step;

	switch (filter) {
	case DLP_FILTER_NATIVE:
		return vshrn_n_u16(middle + (dither >> 2), 6);
	case DLP_FILTER_HALF:
		sum = vhaddq_u16(beside(line, lean), vld1q_u16(w->outer[row] + x));
		return vaddhn_u16(vmlaq_u16(sum, middle, opaque(3)), dither);
	case DLP_FILTER_QUINCUNX:
		sum = vhaddq_u16(beside(w->inner[row] + x, lean) + vld1q_u16(w->outer[row] + x),
				 vld1q_u16(w->inner[0] + x) + vld1q_u16(w->inner[1] + x));
		return vaddhn_u16(vmlaq_u16(sum, middle, opaque(2)), dither);
	default:
		step = (int16x8_t)(vld1q_u16(w->outer[row] + x) - middle);
		sum = middle + (uint16x8_t)vqrdmulhq_n_s16(step, w->weight[row]);
		return vshrn_n_u16(sum + (dither >> 1), 7);
	}
}

static __always_inline void filter_as(const struct dlp_window *window, const struct dlp_run *run,
				      enum dlp_filter filter, int lean)
{
	const struct dlp_window w = *window;
	const uint16x8_t dither[] = { vld1q_u16(w.dither), vld1q_u16(w.dither + DLP_DITHER_SIZE) };
	const struct dlp_run r = *run;
	uint8x16_t v[8];

	for (size_t color = 0; color < r.tile_bytes / DLP_GROUP_BYTES; color++) {
		size_t at = color * DLP_LINE_STRIDE, tiles = r.tiles;
		u8 *out = r.out + color * DLP_GROUP_BYTES;

		do {
#pragma GCC unroll 8
			for (int i = 0; i < 8; i++) {
				int row = i % 2, way = row ? -lean : lean;
				size_t x = at + i / 2 * VECTOR_BYTES;
				uint8x8_t low = weigh(&w, row, x, dither[row], filter, way);
				uint8x8_t high = weigh(&w, row, x + 8, dither[row], filter, way);

				v[4 * row + i / 2] = vcombine_u8(low, high);
			}
			store_planes(v, out);
			out += r.tile_bytes;
			at += DLP_TILE_COLS;
		} while (--tiles);
	}
}

void dlp_neon_filter_native(const struct dlp_window *window, const struct dlp_run *run)
{
	filter_as(window, run, DLP_FILTER_NATIVE, 0);
}

void dlp_neon_filter_half(const struct dlp_window *window, const struct dlp_run *run)
{
	if (window->lean > 0)
		filter_as(window, run, DLP_FILTER_HALF, 1);
	else
		filter_as(window, run, DLP_FILTER_HALF, -1);
}

void dlp_neon_filter_quincunx(const struct dlp_window *window, const struct dlp_run *run)
{
	if (window->lean > 0)
		filter_as(window, run, DLP_FILTER_QUINCUNX, 1);
	else
		filter_as(window, run, DLP_FILTER_QUINCUNX, -1);
}

void dlp_neon_filter_sub_image(const struct dlp_window *window, const struct dlp_run *run)
{
	filter_as(window, run, DLP_FILTER_SUB_IMAGE, 0);
}

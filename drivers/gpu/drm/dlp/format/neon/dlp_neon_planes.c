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

/* Eight mirrors' levels, with eight bits of fraction. */
static __always_inline uint16x8_t weigh(const struct dlp_window *w, int row, size_t x,
					enum dlp_filter filter)
{
	uint16x8_t middle = vld1q_u16(w->middle[row] + x), sum;

	if (filter == DLP_FILTER_NATIVE)
		return middle << 3;

	sum = vld1q_u16(w->side[row] + x) + vld1q_u16(w->outer[row] + x);
	if (filter == DLP_FILTER_HALF)
		return sum + middle * 6;

	return sum + (vld1q_u16(w->inner[0] + x) + vld1q_u16(w->inner[1] + x)) + (middle << 2);
}

static __always_inline void filter_as(const struct dlp_window *window, size_t offset,
				      const struct dlp_run *run, enum dlp_filter filter)
{
	const struct dlp_window w = *window;
	const uint16x8_t dither[] = { vld1q_u16(w.dither), vld1q_u16(w.dither + DLP_DITHER_SIZE) };
	size_t tiles = run->tiles, tile_bytes = run->tile_bytes;
	u8 *out = run->out;
	uint8x16_t v[8];

	do {
#pragma GCC unroll 8
		for (int i = 0; i < 8; i++) {
			size_t x = offset + i % 4 * VECTOR_BYTES;
			int row = i / 4;

			v[i] = vcombine_u8(vaddhn_u16(weigh(&w, row, x, filter), dither[row]),
					   vaddhn_u16(weigh(&w, row, x + 8, filter), dither[row]));
		}
		store_planes(v, out);
		out += tile_bytes;
		offset += DLP_TILE_COLS;
	} while (--tiles);
}

void dlp_neon_filter_native(const struct dlp_window *window, size_t offset,
			    const struct dlp_run *run)
{
	filter_as(window, offset, run, DLP_FILTER_NATIVE);
}

#ifndef CONFIG_ARM64

void dlp_neon_filter_half(const struct dlp_window *window, size_t offset,
			  const struct dlp_run *run)
{
	filter_as(window, offset, run, DLP_FILTER_HALF);
}

void dlp_neon_filter_quincunx(const struct dlp_window *window, size_t offset,
			      const struct dlp_run *run)
{
	filter_as(window, offset, run, DLP_FILTER_QUINCUNX);
}

#endif

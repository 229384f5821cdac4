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

	for_each_vector(i, 4)
		upper[i] = vshrq_n_u8(v[i], 4);
	for_each_vector(i, 4)
		v[i] = vsliq_n_u8(v[i], v[i + 4], 4);
	for_each_vector(i, 4)
		v[i + 4] = vbslq_u8(vdupq_n_u8(0x0f), upper[i], v[i + 4]);
}

/* Swaps blocks of @size x @size bits, between vectors that are @size apart. */
static __always_inline void swap_blocks(uint8x16_t *v, int size)
{
	const uint8x16_t mask = vdupq_n_u8(size == 1 ? 0x55 : 0x33);
	uint8x16_t moved[8];

	for_each_vector(i, 8)
		moved[i] = i & size ? v[i] << size : v[i] >> size;
	for_each_vector(i, 8)
		v[i] = i & size ? vbslq_u8(mask, moved[i ^ size], v[i]) :
				  vbslq_u8(mask, v[i], moved[i ^ size]);
}

static __always_inline void store_planes(uint8x16_t *v, u8 *out, bool reverse)
{
	swap_nibbles(v);
	swap_blocks(v, 2);
	swap_blocks(v, 1);

	if (reverse) {
		for_each_vector(i, 8)
			v[i] = reverse_bytes(v[i]);
	}
	for_each_vector(i, 8)
		vst1q_u8(out + i * DLP_TILE_PLANE_BYTES, v[i]);
}

void dlp_neon_pack(const u8 *upper, const u8 *lower, const struct dlp_run *run)
{
	size_t tiles = run->tiles, tile_bytes = run->tile_bytes;
	u8 *out = run->out;
	uint8x16_t v[8];

	do {
		for_each_vector(i, 8)
			v[i] = vld1q_u8((i < 4 ? upper : lower) + i % 4 * VECTOR_BYTES);
		store_planes(v, out, false);
		upper += DLP_TILE_COLS;
		lower += DLP_TILE_COLS;
		out += tile_bytes;
	} while (--tiles);
}

static __always_inline void pack_pixels(const u8 *upper, const u8 *lower, u8 *out, size_t tiles,
					size_t first_byte_at, bool reverse)
{
	const long step = DLP_MAX_SOURCES * DLP_GROUP_BYTES;
	uint8x16_t v[3][8];

	if (reverse)
		out += (tiles - 1) * step;

	do {
		for_each_vector(i, 8) {
			uint8x16x4_t pixels = vld4q_u8((i < 4 ? upper : lower) +
						       i % 4 * 4 * VECTOR_BYTES);

			for_each_vector(c, 3)
				v[c][reverse ? i ^ 3 : i] = pixels.val[c];
		}
		store_planes(v[0], out + first_byte_at, reverse);
		store_planes(v[1], out + DLP_GROUP_BYTES, reverse);
		store_planes(v[2], out + 2 * DLP_GROUP_BYTES - first_byte_at, reverse);
		upper += 4 * DLP_TILE_COLS;
		lower += 4 * DLP_TILE_COLS;
		out += reverse ? -step : step;
	} while (--tiles);
}

void dlp_neon_pack_pixels(const struct dlp_span *upper, const u8 *lower_line, u8 *out)
{
	size_t first_byte_at = upper->format == DLP_PIXEL_XRGB8888 ? 2 * DLP_GROUP_BYTES : 0;
	size_t skip = (size_t)upper->x * 4, tiles = upper->count / DLP_TILE_COLS;

	if (upper->reverse)
		pack_pixels(upper->line + skip, lower_line + skip, out, tiles, first_byte_at, true);
	else
		pack_pixels(upper->line + skip, lower_line + skip, out, tiles, first_byte_at, false);
}

/* Dithers a row's 64 sums, which have eight bits of fraction, to four vectors of levels. */
static __always_inline void dither_row(const uint16x8_t *sums, uint16x8_t dither, uint8x16_t *v)
{
	uint8x8_t low[4];

	for_each_vector(i, 4)
		low[i] = vaddhn_u16(sums[2 * i], dither);
	for_each_vector(i, 4)
		v[i] = vcombine_u8(low[i], vaddhn_u16(sums[2 * i + 1], dither));
}

static __always_inline void add_line(uint16x8_t *sums, const u16 *line)
{
	uint16x8_t light[8];

	for_each_vector(i, 8)
		light[i] = vld1q_u16(line + 8 * i);
	for_each_vector(i, 8)
		sums[i] = vaddq_u16(sums[i], light[i]);
}

static __always_inline void scale_line(uint16x8_t *sums, const u16 *line, u16 weight)
{
	for_each_vector(i, 8)
		sums[i] = vld1q_u16(line + 8 * i);
	for_each_vector(i, 8)
		sums[i] = vmulq_n_u16(sums[i], weight);
}

static __always_inline void native_tile(const struct dlp_window *w, size_t x,
					const uint16x8_t *dither, uint8x16_t *v)
{
	uint16x8_t sums[8];

	scale_line(sums, w->upper + x, 8);
	dither_row(sums, dither[0], v);
	scale_line(sums, w->lower + x, 8);
	dither_row(sums, dither[1], v + 4);
}

static __always_inline void half_tile(const struct dlp_window *w, size_t x,
				      const uint16x8_t *dither, uint8x16_t *v)
{
	long lean = w->shift_left ? 1 : -1;
	uint16x8_t upper[8], lower[8];

	scale_line(lower, w->upper + x, 6);
	for_each_vector(i, 8)
		upper[i] = lower[i];

	add_line(upper, w->upper + x + lean);
	add_line(upper, w->above + x);
	dither_row(upper, dither[0], v);
	add_line(lower, w->upper + x - lean);
	add_line(lower, w->below + x);
	dither_row(lower, dither[1], v + 4);
}

/*
 * One row of a tile. Every other pixel of @line is a mirror's middle, starting
 * with the first.
 */
static __always_inline void quincunx_row(const u16 *above, const u16 *line, const u16 *below,
					 uint16x8_t dither, uint8x16_t *v)
{
	uint16x8_t sums[8];

	for_each_vector(i, 8) {
		uint16x8x2_t left = vld2q_u16(line + 16 * i - 1);

		sums[i] = vmlaq_n_u16(left.val[0], left.val[1], 4);
	}
	for_each_vector(i, 8)
		sums[i] = vaddq_u16(sums[i], vld2q_u16(line + 16 * i).val[1]);
	for_each_vector(i, 8)
		sums[i] = vaddq_u16(sums[i], vld2q_u16(above + 16 * i).val[0]);
	for_each_vector(i, 8)
		sums[i] = vaddq_u16(sums[i], vld2q_u16(below + 16 * i).val[0]);
	dither_row(sums, dither, v);
}

static __always_inline void quincunx_tile(const struct dlp_window *w, size_t x,
					  const uint16x8_t *dither, uint8x16_t *v)
{
	size_t upper = 2 * x + w->shift_left, lower = 2 * x + !w->shift_left;

	quincunx_row(w->above + upper, w->upper + upper, w->lower + upper, dither[0], v);
	quincunx_row(w->upper + lower, w->lower + lower, w->below + lower, dither[1], v + 4);
}

static __always_inline void filter_as(const struct dlp_window *window, const struct dlp_run *run,
				      enum dlp_filter filter)
{
	const struct dlp_window w = *window;
	const uint16x8_t dither[] = { vld1q_u16(w.dither), vld1q_u16(w.dither + DLP_DITHER_SIZE) };
	size_t x = 0, end = run->tiles * DLP_TILE_COLS, tile_bytes = run->tile_bytes;
	u8 *out = run->out;
	uint8x16_t v[8];

	do {
		if (filter == DLP_FILTER_NATIVE)
			native_tile(&w, x, dither, v);
		else if (filter == DLP_FILTER_HALF)
			half_tile(&w, x, dither, v);
		else
			quincunx_tile(&w, x, dither, v);
		store_planes(v, out, false);
		out += tile_bytes;
		x += DLP_TILE_COLS;
	} while (x != end);
}

void dlp_neon_filter_native(const struct dlp_window *window, const struct dlp_run *run)
{
	filter_as(window, run, DLP_FILTER_NATIVE);
}

void dlp_neon_filter_half(const struct dlp_window *window, const struct dlp_run *run)
{
	filter_as(window, run, DLP_FILTER_HALF);
}

void dlp_neon_filter_quincunx(const struct dlp_window *window, const struct dlp_run *run)
{
	filter_as(window, run, DLP_FILTER_QUINCUNX);
}

// SPDX-License-Identifier: GPL-2.0-only
/* The inner loops in plain C. They define the bits that the others must give. */

#include <linux/string.h>
#include <linux/unaligned.h>

#include "dlp_loops.h"
#include "dlp_portable.h"
#include "dlp_portable_compose.h"

#define WORD_BYTES	sizeof(unsigned long)
#define EACH_BYTE(x)	(~0UL / 0xff * (x))

static __always_inline void put_rgb(u8 *bytes, u8 red, u8 green, u8 blue)
{
	bytes[0] = red;
	bytes[DLP_LINE_STRIDE] = green;
	bytes[2 * DLP_LINE_STRIDE] = blue;
}

static __always_inline void unpack_as(const struct dlp_span *span, u8 *bytes,
				      enum dlp_pixel_format format)
{
	size_t x = span->x, end = x + span->count;
	long step = span->split ? DLP_LINE_ODD : 1, pair_step = span->split ? 1 : 2;
	const u8 *line = span->line;
	u32 v;

	if (span->reverse) {
		bytes += (span->count / 2 - 1) * pair_step + step;
		step = -step;
		pair_step = -pair_step;
	}

	for (; x < end; x++, bytes += step, step = pair_step - step) {
		switch (format) {
		case DLP_PIXEL_XRGB8888:
			v = get_unaligned_le32(line + 4 * x);
			put_rgb(bytes, v >> 16, v >> 8, v);
			break;
		case DLP_PIXEL_XBGR8888:
			v = get_unaligned_le32(line + 4 * x);
			put_rgb(bytes, v, v >> 8, v >> 16);
			break;
		case DLP_PIXEL_RGB888:
			put_rgb(bytes, line[3 * x + 2], line[3 * x + 1], line[3 * x]);
			break;
		case DLP_PIXEL_RGB565:
			/* A field's top bits repeat below it, so that white stays white. */
			v = get_unaligned_le16(line + 2 * x);
			put_rgb(bytes, (v >> 11) * 0x21 >> 2, (v >> 5 & 0x3f) * 0x41 >> 4,
				(v & 0x1f) * 0x21 >> 2);
			break;
		case DLP_PIXEL_R8:
			v = line[x];
			put_rgb(bytes, v, v, v);
			break;
		default:
			v = line[x / 8] & (0x80 >> x % 8) ? 0xff : 0;
			put_rgb(bytes, v, v, v);
			break;
		}
	}
}

static void unpack(const struct dlp_span *span, u8 *bytes)
{
	switch (span->format) {
	case DLP_PIXEL_XRGB8888:
		unpack_as(span, bytes, DLP_PIXEL_XRGB8888);
		break;
	case DLP_PIXEL_XBGR8888:
		unpack_as(span, bytes, DLP_PIXEL_XBGR8888);
		break;
	case DLP_PIXEL_RGB888:
		unpack_as(span, bytes, DLP_PIXEL_RGB888);
		break;
	case DLP_PIXEL_RGB565:
		unpack_as(span, bytes, DLP_PIXEL_RGB565);
		break;
	case DLP_PIXEL_R8:
		unpack_as(span, bytes, DLP_PIXEL_R8);
		break;
	default:
		unpack_as(span, bytes, DLP_PIXEL_R1);
		break;
	}
}

static void decode(const struct dlp_curve *curve, unsigned int channel, const u8 *bytes,
		   u16 *light, unsigned int count)
{
	const u16 *table = curve->light[channel];

	for (; count; count -= 4, bytes += 4, light += 4) {
		u16 a = table[bytes[0]], b = table[bytes[1]];
		u16 c = table[bytes[2]], d = table[bytes[3]];

		light[0] = a;
		light[1] = b;
		light[2] = c;
		light[3] = d;
	}
}

/* Weights act on differences, so that a flat field stays flat whatever the rounding. */
static int weigh(int difference, int weight)
{
	return (difference * weight + (1 << 14)) >> 15;
}

static void luma(const u16 *rgb, u16 *light, unsigned int count)
{
	for (; count; count--, rgb++) {
		int green = rgb[DLP_LINE_STRIDE];

		*light++ = green + weigh(rgb[0] - green, DLP_LUMA_RED) +
			   weigh(rgb[2 * DLP_LINE_STRIDE] - green, DLP_LUMA_BLUE);
	}
}

static u16 blend(u16 from, u16 toward, s16 weight)
{
	return from + weigh(toward - from, weight);
}

static u16 half_box(const u16 *line, const struct dlp_taps *taps, size_t index)
{
	const struct dlp_taps *set = &taps[index / DLP_TAPS];
	const u16 *pixel = line + set->first + set->index[index % DLP_TAPS * 2] / 2;

	return blend(pixel[0], pixel[1], set->weight[index % DLP_TAPS]);
}

static void resample(const u16 *line, const struct dlp_taps *taps, u16 *boxes, unsigned int count,
		     unsigned int colors)
{
	u16 shared, edge;
	size_t i;

	for (; colors; colors--, line += DLP_LINE_STRIDE, boxes += DLP_LINE_STRIDE) {
		edge = half_box(line, taps, DLP_TAPS - 1);
		for (i = 0; i < count; i++) {
			shared = half_box(line, taps + 1, 2 * i);
			boxes[i] = edge + shared;
			edge = half_box(line, taps + 1, 2 * i + 1);
			boxes[DLP_LINE_ODD + i] = shared + edge;
		}
	}
}

static __always_inline unsigned long get_word(const u8 *bytes)
{
	return get_unaligned((const unsigned long *)bytes);
}

/* In each byte, swaps the bits of @b in @mask with the bits of @a that are @shift higher. */
static __always_inline void swap_bits(unsigned long *a, unsigned long *b, int shift, u8 mask)
{
	unsigned long differ = (*a >> shift ^ *b) & EACH_BYTE(mask);

	*a ^= differ << shift;
	*b ^= differ;
}

/* Transposes each 4 x 4 block of bits that the nibbles of four words form. */
static __always_inline void transpose_nibbles(unsigned long *w)
{
	swap_bits(&w[0], &w[1], 1, 0x55);
	swap_bits(&w[2], &w[3], 1, 0x55);
	swap_bits(&w[0], &w[2], 2, 0x33);
	swap_bits(&w[1], &w[3], 2, 0x33);
}

static void pack_tile(const u8 *upper, const u8 *lower, u8 *out)
{
	const size_t step = DLP_TILE_PLANE_BYTES;
	size_t i, j;

	for (i = 0; i < step; i += WORD_BYTES) {
		unsigned long w[8];

#pragma GCC unroll 4
		for (j = 0; j < 4; j++) {
			w[j] = get_word(upper + i + j * step);
			w[j + 4] = get_word(lower + i + j * step);
			swap_bits(&w[j], &w[j + 4], 4, 0x0f);
		}
		transpose_nibbles(w);
		transpose_nibbles(w + 4);
#pragma GCC unroll 8
		for (j = 0; j < 8; j++)
			put_unaligned(w[j], (unsigned long *)(out + i + j * step));
	}
}

static void pack(const u8 *upper, const u8 *lower, const struct dlp_run *run)
{
	size_t t;

	for (t = 0; t < run->tiles; t++)
		pack_tile(upper + t * DLP_TILE_COLS, lower + t * DLP_TILE_COLS,
			  run->out + t * run->tile_bytes);
}

/* The weights add up to 4, which makes the sum a level with eight bits of fraction. */
static __always_inline void filter_row(const struct dlp_window *w, long x, unsigned int row,
				       u8 *levels, enum dlp_filter filter)
{
	const u16 *middle = w->middle[row], *outer = w->outer[row];
	const u16 *inner = w->inner[row], *across = w->inner[!row];
	const u16 *dither = w->dither + row * DLP_DITHER_SIZE;
	long lean = row ? -w->lean : w->lean;
	size_t c;
	u32 sum;

	for (c = 0; c < DLP_TILE_COLS; c++, x++) {
		if (filter == DLP_FILTER_NATIVE)
			sum = 4 * middle[x];
		else if (filter == DLP_FILTER_HALF)
			sum = 3 * middle[x] + (middle[x + lean] + outer[x]) / 2;
		else if (filter == DLP_FILTER_QUINCUNX)
			sum = 2 * middle[x] +
			      (inner[x] + inner[x + lean] + outer[x] + across[x]) / 2;
		else
			sum = 2 * blend(middle[x], outer[x], w->weight[row]);
		levels[c] = (sum + dither[c % DLP_DITHER_SIZE]) >> 8;
	}
}

static __always_inline void filter_as(const struct dlp_window *window, const struct dlp_run *run,
				      enum dlp_filter filter)
{
	u8 upper[DLP_TILE_COLS], lower[DLP_TILE_COLS];
	size_t color, t;

	for (color = 0; color < run->tile_bytes / DLP_GROUP_BYTES; color++) {
		for (t = 0; t < run->tiles; t++) {
			long x = color * DLP_LINE_STRIDE + t * DLP_TILE_COLS;

			filter_row(window, x, 0, upper, filter);
			filter_row(window, x, 1, lower, filter);
			pack_tile(upper, lower,
				  run->out + t * run->tile_bytes + color * DLP_GROUP_BYTES);
		}
	}
}

static void filter_native(const struct dlp_window *window, const struct dlp_run *run)
{
	filter_as(window, run, DLP_FILTER_NATIVE);
}

static void filter_half(const struct dlp_window *window, const struct dlp_run *run)
{
	filter_as(window, run, DLP_FILTER_HALF);
}

static void filter_quincunx(const struct dlp_window *window, const struct dlp_run *run)
{
	filter_as(window, run, DLP_FILTER_QUINCUNX);
}

static void filter_sub_image(const struct dlp_window *window, const struct dlp_run *run)
{
	filter_as(window, run, DLP_FILTER_SUB_IMAGE);
}

/* Byte i holds the four planes' states for mirror i, and above them for mirror i + 64. */
static void gather_nibbles(const u8 *planes, u8 *nibbles)
{
	const size_t step = DLP_TILE_PLANE_BYTES;
	size_t i, j;

	for (i = 0; i < step; i += WORD_BYTES) {
		unsigned long w[DLP_NIBBLE_PLANES];

#pragma GCC unroll 4
		for (j = 0; j < DLP_NIBBLE_PLANES; j++)
			w[j] = get_word(planes + i + j * step);
		transpose_nibbles(w);
#pragma GCC unroll 4
		for (j = 0; j < DLP_NIBBLE_PLANES; j++)
			put_unaligned(w[j], (unsigned long *)(nibbles + i + j * step));
	}
}

static u32 differ(const u8 *a, const u8 *b, unsigned int blocks)
{
	const unsigned long *x = (const void *)a, *y = (const void *)b;
	unsigned int block, i;
	u32 mask = 0;

	for (block = 0; block < blocks; block++) {
		unsigned long bits = 0;

		for (i = 0; i < DLP_BLOCK_BYTES / sizeof(bits); i++, x++, y++)
			bits |= get_unaligned(x) ^ get_unaligned(y);
		mask |= (u32)!!bits << block;
	}

	return mask;
}

static void fetch(u8 *to, const u8 *from, size_t bytes)
{
	memcpy(to, from, bytes);
}

static void accumulate(const struct dlp_shares *shares, const u8 *tiles, u16 *stamps, u16 now,
		       u32 *counts, unsigned int num_tiles)
{
	u8 nibbles[DLP_MAX_NIBBLES][DLP_TILE_COLS];
	size_t n, i, num_nibbles = shares->num_nibbles;

	for (; num_tiles; num_tiles--, counts += DLP_TILE_MIRRORS) {
		u32 frames = now - *stamps;

		*stamps++ = now;
		for (n = 0; n < num_nibbles; n++, tiles += DLP_GROUP_BYTES / 2)
			gather_nibbles(tiles, nibbles[n]);

		for (i = 0; i < DLP_TILE_COLS; i++) {
			u32 upper = 0, lower = 0;

			for (n = 0; n < num_nibbles; n += 2) {
				u8 a = nibbles[n][i], b = nibbles[n + 1][i];

				upper += shares->share[n][a & 15] + shares->share[n + 1][b & 15];
				lower += shares->share[n][a >> 4] + shares->share[n + 1][b >> 4];
			}
			counts[i] += upper * frames;
			counts[i + DLP_TILE_COLS] += lower * frames;
		}
	}
}

static const struct dlp_impl portable = {
	.name = "portable",
	.unpack = unpack,
	.decode = decode,
	.luma = luma,
	.resample = resample,
	.pack = pack,
	.filter = {
		[DLP_FILTER_NATIVE] = filter_native,
		[DLP_FILTER_HALF] = filter_half,
		[DLP_FILTER_QUINCUNX] = filter_quincunx,
		[DLP_FILTER_SUB_IMAGE] = filter_sub_image,
	},
	.differ = differ,
	.fetch = fetch,
	.accumulate = accumulate,
	.compose = &dlp_portable_compose,
};

const struct dlp_impl *dlp_impl_portable(void)
{
	return &portable;
}

/* SPDX-License-Identifier: GPL-2.0-only */
/* The inner loops, which each implementation supplies. Private to the formatter. */

#ifndef DLP_LOOPS_H
#define DLP_LOOPS_H

/* With this radix, neither digit overflows a byte when a mirror's shares are added. */
#define DLP_SHARE_RADIX		40

#ifndef __ASSEMBLER__

#include <linux/bitops.h>

#include "dlp_job.h"

/* Pixels are read in multiples of this. */
#define DLP_CHUNK		16
/*
 * From one channel of a line to the next, in entries. A loop over a line may
 * round its count up by less than 64 entries, and may read 64 further.
 */
#define DLP_LINE_STRIDE		1088
/* A split line has its even pixels first, and its odd pixels from here. */
#define DLP_LINE_ODD		(DLP_LINE_STRIDE / 2)

/* The eight planes of one color, in one tile. */
#define DLP_GROUP_BYTES		(DLP_PLANES_PER_SOURCE * DLP_TILE_PLANE_BYTES)

/* BT.709, in units of 2^-15. Green has the rest. */
#define DLP_LUMA_RED		6966
#define DLP_LUMA_BLUE		2366

#define DLP_DITHER_SIZE		8

/**
 * struct dlp_span - part of a line of the image
 * @line: the line's first byte
 * @x: the span's first pixel
 * @count: a multiple of %DLP_CHUNK
 * @format: of the pixels
 * @reverse: the last pixel comes out first
 * @split: the pixels come out as a split line
 * @pitch: bytes to the same part of the screen's next line; see dlp_compose_span()
 */
struct dlp_span {
	const u8 *line;
	unsigned int x, count;
	enum dlp_pixel_format format;
	bool reverse;
	bool split;
	long pitch;
};

/**
 * struct dlp_run - where adjacent tiles go
 * @out: the first tile
 * @tiles: at least 1
 * @tile_bytes: %DLP_GROUP_BYTES for each color
 */
struct dlp_run {
	u8 *out;
	size_t tiles, tile_bytes;
};

/**
 * struct dlp_window - the light around a run of tiles, for each of their rows
 * @middle: the pixel under a mirror's middle
 * @outer: the pixel above the upper row's middle, and below the lower row's
 * @inner: quincunx only; the pixel beside the middle, from which the mirror leans away
 * @lean: 1 if the upper row leans to the right and the lower one to the left, else -1
 * @weight: sub-image only; the part of the row that lies in @outer, in units of 2^-15
 * @dither: thresholds for the upper row, then for the lower row
 *
 * Each line has one entry for each mirror, and its colors are %DLP_LINE_STRIDE apart.
 *
 * In the half-size mode the rows share a middle, and a mirror also takes the next
 * entry of it toward which it leans. In the quincunx mode it takes that entry of its
 * inner line instead, and the other row's inner pixel is its fourth neighbor.
 *
 * In a sub-image, each entry is the sum of two half boxes. There @middle is the line
 * in which a row begins, and @outer is the next.
 */
struct dlp_window {
	const u16 *middle[DLP_TILE_ROWS];
	const u16 *outer[DLP_TILE_ROWS];
	const u16 *inner[DLP_TILE_ROWS];
	int lean;
	s16 weight[DLP_TILE_ROWS];
	const u16 *dither;
};

#define DLP_TAPS		8

/**
 * struct dlp_taps - two pixels each, for adjacent half boxes of a sub-image
 * @index: from @first to the two bytes of each half box's left pixel; less than 14
 * @weight: of the pixel after that, in units of 2^-15. The left one has the rest
 * @first: the left pixel of the first half box
 */
struct dlp_taps {
	u8 index[2 * DLP_TAPS];
	s16 weight[DLP_TAPS];
	u16 first;
} __aligned(16);

#define DLP_NIBBLE_PLANES	4
#define DLP_MAX_NIBBLES		(DLP_MAX_PLANES / DLP_NIBBLE_PLANES)

/**
 * struct dlp_shares - the part of a frame for which a mirror is on
 * @num_nibbles: groups of four planes
 * @share: for each group and each state of its planes, up to %DLP_SHARE_FULL
 * @digits: @share modulo %DLP_SHARE_RADIX, then @share divided by it
 */
struct dlp_shares {
	unsigned int num_nibbles;
	u16 share[DLP_MAX_NIBBLES][16];
	u8 digits[DLP_MAX_NIBBLES][2][16];
};

struct dlp_compose_loops;

/* Lines are compared in blocks of this size. */
#define DLP_BLOCK_BYTES		256

typedef void (*dlp_filter_fn)(const struct dlp_window *window, const struct dlp_run *run);

/**
 * struct dlp_impl - inner loops
 * @name: for people
 * @begin: optional; called before a batch of the others, which is at most a band
 * @end: optional; called after the batch
 * @unpack: splits pixels into red, green and blue bytes, %DLP_LINE_STRIDE apart
 * @decode: turns the bytes of one channel into light
 * @unpack_light: optional; @unpack and three times @decode in one, for a curve
 *	that has segments
 * @luma: mixes three channels of light, %DLP_LINE_STRIDE apart
 * @resample: makes @count boxes, a multiple of %DLP_TAPS, for each color and each way
 *	of leaning. The first box begins with the last half box of the first set of taps.
 *	Those that lean right go where a split line has its odd pixels
 * @pack: transposes two rows of levels into the planes of one color
 * @pack_pixels: optional; @unpack and three times @pack in one, for 32-bit pixels
 * @filter: filters, dithers and transposes all colors; indexed by &enum dlp_filter
 * @differ: compares up to 32 blocks; bit n of the result is set if block n differs
 * @fetch: copies from memory that may not be cached, with the widest loads there are
 * @accumulate: adds each mirror's share to @counts, once for each frame from its
 *	tile's stamp to @now, and sets the stamps to @now
 * @compose: the loops for layers and for the color matrix
 */
struct dlp_impl {
	const char *name;
	void (*begin)(void);
	void (*end)(void);
	void (*unpack)(const struct dlp_span *span, u8 *bytes);
	void (*decode)(const struct dlp_curve *curve, unsigned int channel, const u8 *bytes,
		       u16 *light, unsigned int count);
	void (*unpack_light)(const struct dlp_span *span, const struct dlp_segments *segments,
			     u16 *light);
	void (*luma)(const u16 *rgb, u16 *light, unsigned int count);
	void (*resample)(const u16 *line, const struct dlp_taps *taps, u16 *boxes,
			 unsigned int count, unsigned int colors);
	void (*pack)(const u8 *upper, const u8 *lower, const struct dlp_run *run);
	void (*pack_pixels)(const struct dlp_span *upper, const u8 *lower_line, u8 *out);
	dlp_filter_fn filter[DLP_FILTER_SUB_IMAGE + 1];
	u32 (*differ)(const u8 *a, const u8 *b, unsigned int blocks);
	void (*fetch)(u8 *to, const u8 *from, size_t bytes);
	void (*accumulate)(const struct dlp_shares *shares, const u8 *tiles, u16 *stamps,
			   u16 now, u32 *counts, unsigned int num_tiles);
	const struct dlp_compose_loops *compose;
};

static __always_inline unsigned int dlp_pixel_bits(enum dlp_pixel_format format)
{
	switch (format) {
	case DLP_PIXEL_RGB888:
		return 24;
	case DLP_PIXEL_RGB565:
	case DLP_PIXEL_YUYV:
		return 16;
	case DLP_PIXEL_R8:
	case DLP_PIXEL_NV12:
		return 8;
	case DLP_PIXEL_R1:
		return 1;
	default:
		return 32;
	}
}

static inline void dlp_impl_begin(const struct dlp_impl *impl)
{
	if (impl->begin)
		impl->begin();
}

static inline void dlp_impl_end(const struct dlp_impl *impl)
{
	if (impl->end)
		impl->end();
}

/* Takes the lowest run of ones out of a mask that is not zero, and returns its length. */
static inline unsigned int dlp_take_run(u64 *mask, unsigned int *first)
{
	u64 carried = *mask + (*mask & -*mask);

	*first = __ffs64(*mask);
	*mask &= carried;

	return (carried ? __ffs64(carried) : 64) - *first;
}

#endif /* __ASSEMBLER__ */

#endif

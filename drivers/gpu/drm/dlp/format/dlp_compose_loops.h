/* SPDX-License-Identifier: GPL-2.0-only */
/* The inner loops that compose layers and correct colors. Private to the formatter. */

#ifndef DLP_COMPOSE_LOOPS_H
#define DLP_COMPOSE_LOOPS_H

#include "dlp_loops.h"
#include "dlp_matrix.h"

/* While video is converted, a color has this many bits below those of its byte. */
#define DLP_VIDEO_BITS	6

/**
 * struct dlp_video_weights - from Y, Cb and Cr to red, green and blue
 * @luma: the weight of Y in each color, in units of 2^-14
 * @black: is added to each color, in units of 2^-%DLP_VIDEO_BITS
 * @red_cr: the weight of Cr in red, in units of 2^-13, as are those below
 * @green_cb: the weight of Cb in green
 * @green_cr: the weight of Cr in green
 * @blue_cb: the weight of Cb in blue
 */
struct dlp_video_weights {
	s16 luma, black;
	s16 red_cr, green_cb, green_cr, blue_cb;
};

/**
 * struct dlp_video_line - one line of video
 * @luma: the line's first byte
 * @chroma: NV12's line of Cb and Cr, or NULL for YUYV, which has them in @luma
 * @weights: of the line's encoding and range
 */
struct dlp_video_line {
	const u8 *luma, *chroma;
	const struct dlp_video_weights *weights;
};

/**
 * struct dlp_compose_loops - inner loops, which touch no more than @count pixels
 * @interleave: makes XRGB8888 of three lines of bytes, %DLP_LINE_STRIDE apart
 * @video: makes XRGB8888 of a line's pixels from @x on
 * @over: blends 32-bit pixels onto XRGB8888, by @layer's alpha and blend mode;
 *	they are in XRGB8888's order unless @layer's format is XBGR8888
 * @matrix: replaces three lines of light, %DLP_LINE_STRIDE apart, by indexes
 *	into &dlp_matrix.light; @count is a multiple of 8
 */
struct dlp_compose_loops {
	void (*interleave)(const u8 *bytes, u8 *out, unsigned int count);
	void (*video)(const struct dlp_video_line *line, unsigned int x, u8 *out,
		      unsigned int count);
	void (*over)(const struct dlp_layer *layer, const u8 *pixels, u8 *out, unsigned int count);
	void (*matrix)(const struct dlp_matrix *matrix, u16 *light, unsigned int count);
};

#endif

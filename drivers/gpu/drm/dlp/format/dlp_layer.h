/* SPDX-License-Identifier: GPL-2.0-only */
/* A layer is one image and its place on the screen. It is what KMS calls a plane. */

#ifndef DLP_LAYER_H
#define DLP_LAYER_H

#include <linux/types.h>

#define DLP_MAX_LAYERS	3
#define DLP_OPAQUE	255

enum dlp_pixel_format {
	DLP_PIXEL_XRGB8888,	/* the top byte is alpha, if the layer blends by it */
	DLP_PIXEL_XBGR8888,	/* likewise */
	DLP_PIXEL_RGB888,
	DLP_PIXEL_RGB565,
	DLP_PIXEL_R8,		/* shown as gray */
	DLP_PIXEL_R1,		/* the leftmost pixel is bit 7 */
	/* Video. These are converted first, so a struct dlp_span never has them. */
	DLP_PIXEL_NV12,
	DLP_PIXEL_YUYV,
};

/* What the top byte of a 32-bit pixel means. */
enum dlp_blend {
	DLP_BLEND_NONE,		/* nothing */
	DLP_BLEND_PREMULTIPLIED, /* alpha, by which the colors have been multiplied */
	DLP_BLEND_COVERAGE,	/* alpha, by which they have not */
};

enum dlp_encoding {
	DLP_ENCODING_BT601,
	DLP_ENCODING_BT709,
	DLP_ENCODING_BT2020,
};

/**
 * struct dlp_layer - an image on the screen, which it does not overhang
 * @pixels: the start of the image's first line, at any alignment
 * @pitch: bytes from one line to the next
 * @x: pixels to skip at the start of each line
 * @format: of @pixels
 * @left: the first column of the screen that the image covers
 * @top: the first line of the screen that it covers
 * @width: of the image, in pixels
 * @height: of the image, in lines
 * @reflect_x: swap the image's left and right, within its place
 * @reflect_y: swap its top and bottom
 * @alpha: of the whole layer, from 0 to %DLP_OPAQUE
 * @blend: %DLP_BLEND_NONE, unless the pixels have 32 bits
 * @chroma: NV12 only; the start of the line of Cb and Cr for the image's first line
 * @chroma_pitch: NV12 only; bytes from one such line to the next
 * @odd_line: NV12 only; the image starts at the second of two lines that share chroma
 * @encoding: video only
 * @full_range: video only; black is 0 and white is 255, not 16 and 235
 * @uncached: each load may go all the way to memory, so a line is copied before it is used
 */
struct dlp_layer {
	const void *pixels;
	size_t pitch;
	unsigned int x;
	enum dlp_pixel_format format;
	int left, top, width, height;
	bool reflect_x, reflect_y;
	u8 alpha;
	enum dlp_blend blend;
	const void *chroma;
	size_t chroma_pitch;
	bool odd_line;
	enum dlp_encoding encoding;
	bool full_range;
	bool uncached;
};

static inline bool dlp_layer_is_video(const struct dlp_layer *layer)
{
	return layer->format >= DLP_PIXEL_NV12;
}

#endif

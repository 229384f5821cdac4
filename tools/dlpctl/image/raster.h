/* SPDX-License-Identifier: GPL-2.0-only */
/* Builds an image from the samples of a file, a line at a time, for the readers of all kinds. */

#ifndef DLPCTL_IMAGE_RASTER_H
#define DLPCTL_IMAGE_RASTER_H

#include "image/color.h"
#include "image/image.h"

/**
 * struct raster - an image that is being read
 * @as_levels: set by the caller of the reader: ignore the file's transfer curve
 * @orientation: set by the reader at any time: as in Exif, or 0 if the file has none
 * @color: set by the reader between raster_begin() and the first line
 * @width: of the file's lines
 * @height: their number
 * @white: the sample that stands for full light, or for an opaque pixel
 * @stride: samples in a pixel: those of its colors, and then any alpha
 * @line: where the reader puts the samples of each line
 * @work: private to raster.c
 */
struct raster {
	bool as_levels;
	unsigned int orientation;
	struct color color;
	unsigned int width, height;
	u32 white;
	unsigned int stride;
	u32 *line;
	struct raster_work *work;
};

/* Refuses a size that is over the limits. @channels is as in struct color. */
void raster_begin(struct raster *raster, long long width, long long height, unsigned int channels,
		  bool alpha, u32 white);

/* Lines come from the top down. The second function first fills @raster->line from bytes. */
void raster_add_line(struct raster *raster);
void raster_add_bytes(struct raster *raster, const u8 *bytes);

/* Returns the image, upright and laid on black, and frees all else. */
struct image raster_end(struct raster *raster);

#endif

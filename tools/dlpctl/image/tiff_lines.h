/* SPDX-License-Identifier: GPL-2.0-only */
/* The samples of a TIFF page a line at a time, however the file stores them. */

#ifndef DLPCTL_IMAGE_TIFF_LINES_H
#define DLPCTL_IMAGE_TIFF_LINES_H

#include <linux/types.h>
#include <tiffio.h>

#define TIFF_MAX_SAMPLES	16

/**
 * struct tiff_lines - a page that is being decoded
 * @tiff: the file, at that page
 * @width: in pixels
 * @height: in pixels
 * @bits: of a sample
 * @format: of a sample: SAMPLEFORMAT_UINT, _INT or _IEEEFP
 * @samples: in a pixel
 * @planes: 1, or @samples if each is stored apart from the others
 * @block_width: of a tile or strip, which is decoded in one piece
 * @block_height: likewise
 * @block_bytes: likewise
 * @row_bytes: of one line of a block
 * @band: one row of blocks of each plane, decoded
 */
struct tiff_lines {
	TIFF *tiff;
	u32 width, height;
	u16 bits, format, samples, planes;
	u32 block_width, block_height;
	size_t block_bytes, row_bytes;
	u8 *band;
};

/* Refuses samples that cannot be read, and exits. */
void tiff_lines_init(struct tiff_lines *lines, TIFF *tiff);
void tiff_lines_free(struct tiff_lines *lines);

/* Call it for each @y in order. Returns false if libtiff fails. */
bool tiff_lines_load(struct tiff_lines *lines, u32 y);

/* Fills @values with one sample of each pixel of the line that was loaded last, which is @y. */
void tiff_lines_get(const struct tiff_lines *lines, u32 y, unsigned int sample, double *values);

#endif

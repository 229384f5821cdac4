/* SPDX-License-Identifier: GPL-2.0-only */
/* What the chunks of a PNG file say about its colors and its orientation. */

#ifndef DLPCTL_IMAGE_PNG_NOTES_H
#define DLPCTL_IMAGE_PNG_NOTES_H

#include <png.h>

#include "image/color.h"

/* Call this before anything is read. */
void png_notes_keep(png_structp png);

/* Once the chunks before the pixels have been read. */
void png_notes_set_color(png_structp png, png_infop info, struct color *color);

/* Once the whole file has been read. Returns 1 to 8, as in Exif, or 0 for none. */
unsigned int png_notes_orientation(png_structp png, png_infop info);

#endif

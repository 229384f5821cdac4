/* SPDX-License-Identifier: GPL-2.0-only */
/* What the Exif data of a camera says about its image. */

#ifndef DLPCTL_IMAGE_EXIF_H
#define DLPCTL_IMAGE_EXIF_H

#include <stddef.h>

#include "image/color.h"

/* @data may begin with the "Exif" that JPEG puts first, or not. Returns 1 to 8, or 0 for none. */
unsigned int exif_orientation(const u8 *data, size_t size);

/* Returns false if the data does not state a transfer curve. */
bool exif_set_color(struct color *color, const u8 *data, size_t size);

#endif

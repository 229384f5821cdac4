/* SPDX-License-Identifier: GPL-2.0-only */
/* Which way up a camera was held, as Exif numbers it from 1 to 8. */

#ifndef DLPCTL_IMAGE_EXIF_H
#define DLPCTL_IMAGE_EXIF_H

#include <stddef.h>

#include "image/image.h"

/* These return 0 if there is no orientation. Bare data lacks the "Exif" that JPEG puts first. */
unsigned int exif_orientation(const u8 *data, size_t size);
unsigned int exif_bare_orientation(const u8 *bare, size_t size);

void exif_turn_upright(struct image *image, unsigned int orientation);

#endif

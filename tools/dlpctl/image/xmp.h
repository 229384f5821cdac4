/* SPDX-License-Identifier: GPL-2.0-only */
/* What the XMP data of an editor says about its image. */

#ifndef DLPCTL_IMAGE_XMP_H
#define DLPCTL_IMAGE_XMP_H

#include <stddef.h>

/* Returns 1 to 8, as in Exif, or 0 for none. */
unsigned int xmp_orientation(const void *data, size_t size);

#endif

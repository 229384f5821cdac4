/* SPDX-License-Identifier: GPL-2.0-only */
/* Makes the frame for a controller's native input, which is one pixel to a mirror. */

#ifndef DLPCTL_IMAGE_QUINCUNX_H
#define DLPCTL_IMAGE_QUINCUNX_H

#include "image/image.h"

/* From 2M x N pixels to M x N, each the mean light over its mirror. Both are sRGB, or neither. */
struct image quincunx_to_native(const struct image *image, bool shift_left);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* Writes image files. Errors are reported, and exit. */

#ifndef DLPCTL_IMAGE_WRITE_H
#define DLPCTL_IMAGE_WRITE_H

#include "image/image.h"

void image_write_png(const struct image *image, const char *path);
void image_write_ppm(const struct image *image, const char *path);

#endif

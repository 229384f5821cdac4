/* SPDX-License-Identifier: GPL-2.0-only */
/* Puts an image into an open file, with a statement of whether it is sRGB or linear. */

#ifndef DLPCTL_IMAGE_ENCODE_H
#define DLPCTL_IMAGE_ENCODE_H

#include <stdio.h>

#include "image/image.h"

/* A library's error is reported with @name, and exits. The caller checks @file for others. */
void encode_png(const struct image *image, FILE *file, const char *name);
void encode_tiff(const struct image *image, FILE *file, const char *name);
void encode_jpeg(const struct image *image, FILE *file, const char *name);
void encode_bmp(const struct image *image, FILE *file, const char *name);
void encode_ppm(const struct image *image, FILE *file, const char *name);
/* It keeps only red. */
void encode_pgm(const struct image *image, FILE *file, const char *name);
/* It makes no statement. */
void encode_bare_ppm(const struct image *image, FILE *file, const char *name);

#endif

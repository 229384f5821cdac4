/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads the pages of TIFF files through libtiff. Errors are reported, and exit. */

#ifndef DLPCTL_IMAGE_READ_TIFF_H
#define DLPCTL_IMAGE_READ_TIFF_H

#include <stdio.h>

#include "image/raster.h"

struct tiff_file;

/* Gives the number of pages, at least 1, in @pages. Thumbnails and masks are not pages. */
struct tiff_file *read_tiff_open(FILE *file, unsigned int *pages);
void read_tiff(struct tiff_file *file, unsigned int page, struct raster *raster);
void read_tiff_close(struct tiff_file *file);

#endif

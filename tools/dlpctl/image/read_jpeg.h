/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads JPEG files through libjpeg. Errors are reported, and exit. */

#ifndef DLPCTL_IMAGE_READ_JPEG_H
#define DLPCTL_IMAGE_READ_JPEG_H

#include <stdio.h>

#include "image/raster.h"

void read_jpeg(FILE *file, struct raster *raster);

#endif

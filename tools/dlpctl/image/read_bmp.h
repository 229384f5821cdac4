/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads BMP files. Errors are reported, and exit. */

#ifndef DLPCTL_IMAGE_READ_BMP_H
#define DLPCTL_IMAGE_READ_BMP_H

#include <stdio.h>

#include "image/raster.h"

void read_bmp(FILE *file, struct raster *raster);

#endif

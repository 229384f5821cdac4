/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads PNG files through libpng. Errors are reported, and exit. */

#ifndef DLPCTL_IMAGE_READ_PNG_H
#define DLPCTL_IMAGE_READ_PNG_H

#include <stdio.h>

#include "image/raster.h"

void read_png(FILE *file, struct raster *raster);

#endif

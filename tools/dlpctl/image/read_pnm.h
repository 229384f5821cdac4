/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads PNM files through libnetpbm. Errors are reported, and exit. */

#ifndef DLPCTL_IMAGE_READ_PNM_H
#define DLPCTL_IMAGE_READ_PNM_H

#include <stdio.h>

#include "image/raster.h"

void read_pnm(FILE *file, struct raster *raster);

/* For the kinds whose samples are written as text. */
void read_plain_pnm(FILE *file, struct raster *raster);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads PNM files through libnetpbm. Errors are reported, and exit. */

#ifndef DLPCTL_IMAGE_READ_PNM_H
#define DLPCTL_IMAGE_READ_PNM_H

#include <stdio.h>

#include "image/image.h"

struct image read_pnm(FILE *file);

/* For the kinds whose samples are written as text. */
struct image read_plain_pnm(FILE *file);

#endif

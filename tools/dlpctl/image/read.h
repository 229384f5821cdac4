/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads an image file of any kind. Errors are reported, and exit. */

#ifndef DLPCTL_IMAGE_READ_H
#define DLPCTL_IMAGE_READ_H

#include "image/image.h"

/* The image comes upright and laid on black, so its alpha can be ignored. "-" is standard input. */
struct image image_read(const char *path);

/* The paragraph of --help on what can be read. */
void image_help(void);

#endif

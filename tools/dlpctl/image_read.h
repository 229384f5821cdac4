/* SPDX-License-Identifier: GPL-2.0-only */
/* What the readers of image files share. */

#ifndef DLPCTL_IMAGE_READ_H
#define DLPCTL_IMAGE_READ_H

#include <stdio.h>

#include "image.h"

__noreturn void image_fail(const char *reason);
void image_check_size(long long width, long long height);

struct image image_read_bmp(FILE *file);

#endif

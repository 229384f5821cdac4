/* SPDX-License-Identifier: GPL-2.0-only */
/* Test patterns. Their bytes are linear levels. */

#ifndef DLPCTL_IMAGE_PATTERN_H
#define DLPCTL_IMAGE_PATTERN_H

#include <stdio.h>

#include "image/image.h"

/**
 * struct canvas - where a pattern is drawn
 * @image: black to begin with
 * @diamonds: each pixel is one mirror of a diamond array, so twice as wide as high
 * @mirrored: the driver reflects the image about just one axis
 */
struct canvas {
	struct image image;
	bool diamonds, mirrored;
};

struct pattern {
	const char *name;
	void (*draw)(struct canvas *canvas, u32 color);
	u32 color;
	const char *summary;
};

const struct pattern *pattern_find(const char *name);
void pattern_list(FILE *out);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* Images in memory. Every function here reports its errors and exits. */

#ifndef DLPCTL_IMAGE_IMAGE_H
#define DLPCTL_IMAGE_IMAGE_H

#include <linux/types.h>

#define IMAGE_MAX_SIDE		16384
#define IMAGE_MAX_MEGAPIXELS	128

/* Red, green, blue and alpha bytes, without gaps between lines. */
#define PIXEL_BYTES		4
#define ALPHA			3

struct image {
	unsigned int width, height;
	u8 *pixels;
};

static inline u8 *image_pixel(const struct image *image, size_t x, size_t y)
{
	return image->pixels + (y * image->width + x) * PIXEL_BYTES;
}

/* All black. */
struct image image_new(unsigned int width, unsigned int height);

/* Between bytes and light from 0 to 1. */
float byte_to_light(u8 byte, bool srgb);
u8 light_to_byte(float light, bool srgb);

/*
 * Makes @image @width x @height, with its shape kept and black around it, and
 * says so. The new pixels are @aspect times as wide as high.
 */
void image_fit(struct image *image, unsigned int width, unsigned int height, unsigned int aspect,
	       bool srgb);

#endif

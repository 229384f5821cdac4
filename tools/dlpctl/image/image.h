/* SPDX-License-Identifier: GPL-2.0-only */
/* Images in memory. Every function here reports its errors and exits. */

#ifndef DLPCTL_IMAGE_IMAGE_H
#define DLPCTL_IMAGE_IMAGE_H

#include <linux/types.h>

#define IMAGE_MAX_SIDE		16384
#define IMAGE_MAX_MEGAPIXELS	128
#define IMAGE_MAX_PAGES		65535

/* Red, green and blue bytes and an unused one, without gaps between lines. */
#define PIXEL_BYTES		4

/**
 * struct image - a picture in memory
 * @width: in pixels
 * @height: in pixels
 * @pixels: from the top left
 * @linear: the bytes are light levels, and not sRGB
 * @file_width: for messages, since a very large file is shrunk as it is read; or 0
 * @file_height: likewise
 */
struct image {
	unsigned int width, height;
	u8 *pixels;
	bool linear;
	unsigned int file_width, file_height;
};

static inline u8 *image_pixel(const struct image *image, size_t x, size_t y)
{
	return image->pixels + (y * image->width + x) * PIXEL_BYTES;
}

/* All black, in sRGB. */
struct image image_new(unsigned int width, unsigned int height);

/* Between bytes and light from 0 to 1. */
float byte_to_light(u8 byte, bool srgb);
u8 light_to_byte(float light, bool srgb);

/*
 * Makes @image @width x @height, with its shape kept and black around it, and
 * says so. The new pixels are @aspect times as wide as high.
 */
void image_fit(struct image *image, unsigned int width, unsigned int height, unsigned int aspect);

/* Keeps the light of each pixel, for a display that cannot take light levels. */
void image_to_srgb(struct image *image);

/* @orientation is the way that the camera was held, as Exif numbers it from 1 to 8. */
void image_turn_upright(struct image *image, unsigned int orientation);

#endif

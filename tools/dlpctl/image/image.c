// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <linux/math.h>
#include <linux/minmax.h>

#include "common/memory.h"
#include "image/image.h"

struct image image_new(unsigned int width, unsigned int height)
{
	return (struct image){ width, height, allocate((size_t)width * height * PIXEL_BYTES) };
}

float byte_to_light(u8 byte, bool srgb)
{
	float value = byte / 255.0f;

	if (!srgb)
		return value;

	return value <= 0.04045f ? value / 12.92f : powf((value + 0.055f) / 1.055f, 2.4f);
}

u8 light_to_byte(float light, bool srgb)
{
	if (srgb && light <= 0.0031308f)
		light *= 12.92f;
	else if (srgb)
		light = 1.055f * powf(light, 1 / 2.4f) - 0.055f;

	return lrintf(255 * fminf(fmaxf(light, 0), 1));
}

/* The part of new pixel @to that old pixel @from covers, where @old pixels become @new. */
static float overlap(unsigned int to, unsigned int new, unsigned int from, unsigned int old)
{
	return (float)(min((to + 1) * old, (from + 1) * new) - max(to * old, from * new)) / old;
}

/* Adds @weight of line @y of @from to @sums, which has @width pixels. */
static void add_line(float (*sums)[3], unsigned int width, const struct image *from, unsigned int y,
		     float weight, const float *light)
{
	unsigned int x, old, c;

	for (x = 0; x < width; x++) {
		for (old = x * from->width / width; old * width < (x + 1) * from->width; old++) {
			float part = weight * overlap(x, width, old, from->width);

			for (c = 0; c < 3; c++)
				sums[x][c] += part * light[image_pixel(from, old, y)[c]];
		}
	}
}

/* By area, in linear light, to @width x @height in the middle of @to. */
static void scale(struct image *to, const struct image *from, unsigned int width,
		  unsigned int height, bool srgb)
{
	unsigned int left = (to->width - width) / 2, top = (to->height - height) / 2;
	float (*sums)[3] = allocate(width * sizeof(*sums));
	unsigned int x, y, old, c;
	float light[256];

	for (c = 0; c < 256; c++)
		light[c] = byte_to_light(c, srgb);

	for (y = 0; y < height; y++) {
		memset(sums, 0, width * sizeof(*sums));
		for (old = y * from->height / height; old * height < (y + 1) * from->height; old++)
			add_line(sums, width, from, old, overlap(y, height, old, from->height),
				 light);

		for (x = 0; x < width; x++)
			for (c = 0; c < 3; c++)
				image_pixel(to, left + x, top + y)[c] =
					light_to_byte(sums[x][c], srgb);
	}

	free(sums);
}

void image_fit(struct image *image, unsigned int width, unsigned int height, unsigned int aspect)
{
	unsigned int across = DIV_ROUND_CLOSEST(image->width * height, image->height * aspect);
	unsigned int down = DIV_ROUND_CLOSEST(image->height * aspect * width, image->width);
	struct image fitted = image_new(width, height);

	across = clamp(across, 1, width);
	down = clamp(down, 1, height);
	warnx("%ux%u is not the mode's size: fitted as %ux%u into %ux%u",
	      image->file_width ?: image->width, image->file_height ?: image->height, across, down,
	      width, height);

	fitted.linear = image->linear;
	scale(&fitted, image, across, down, !image->linear);
	free(image->pixels);
	*image = fitted;
}

void image_to_srgb(struct image *image)
{
	u8 *byte, *end = image_pixel(image, 0, image->height), encoded[256];
	unsigned int i;

	if (!image->linear)
		return;

	for (i = 0; i < 256; i++)
		encoded[i] = light_to_byte(byte_to_light(i, false), true);
	for (byte = image->pixels; byte < end; byte++)
		*byte = encoded[*byte];
	image->linear = false;
}

void image_turn_upright(struct image *image, unsigned int orientation)
{
	bool flip_x = orientation == 2 || orientation == 3 || orientation >= 7;
	bool flip_y = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
	bool transpose = orientation >= 5;
	struct image upright = *image;
	unsigned int x, y;

	if (orientation < 2 || orientation > 8)
		return;

	if (transpose)
		upright = (struct image){ image->height, image->width, NULL, image->linear,
					  image->file_height, image->file_width };
	upright.pixels = image_new(upright.width, upright.height).pixels;

	for (y = 0; y < image->height; y++) {
		for (x = 0; x < image->width; x++)
			memcpy(image_pixel(&upright, transpose ? y : x, transpose ? x : y),
			       image_pixel(image, flip_x ? image->width - 1 - x : x,
					   flip_y ? image->height - 1 - y : y),
			       PIXEL_BYTES);
	}

	free(image->pixels);
	*image = upright;
}

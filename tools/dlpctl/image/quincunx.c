// SPDX-License-Identifier: GPL-2.0-only
/*
 * The formatter has the same filter, but ends in eight dithered bits of linear
 * light. A controller decodes sRGB itself, and its dark tones need finer steps.
 */

#include <linux/minmax.h>

#include "image/image.h"
#include "image/quincunx.h"

/* A mirror covers all of one pixel, which is half its area, and a corner of four others. */
static const struct {
	int x, y;
	float weight;
} taps[] = {
	{ 0, 0, 0.5f }, { -1, 0, 0.125f }, { 1, 0, 0.125f }, { 0, -1, 0.125f }, { 0, 1, 0.125f },
	{}
};

/* At the border the edge pixels repeat. */
static float mirror_light(const struct image *image, int x, int y, unsigned int color,
			  const float *light)
{
	float sum = 0;
	unsigned int i;

	for (i = 0; taps[i].weight; i++) {
		const u8 *pixel = image_pixel(image, clamp(x + taps[i].x, 0, (int)image->width - 1),
					      clamp(y + taps[i].y, 0, (int)image->height - 1));

		sum += taps[i].weight * light[pixel[color]];
	}

	return sum;
}

struct image quincunx_to_native(const struct image *image, bool shift_left)
{
	struct image native = image_new(image->width / 2, image->height);
	bool srgb = !image->linear;
	unsigned int col, row, c;
	float light[256];

	native.linear = image->linear;
	for (c = 0; c < 256; c++)
		light[c] = byte_to_light(c, srgb);

	for (row = 0; row < native.height; row++) {
		for (col = 0; col < native.width; col++) {
			int x = 2 * col + (row % 2 != shift_left);
			u8 *pixel = image_pixel(&native, col, row);

			for (c = 0; c < 3; c++)
				pixel[c] = light_to_byte(mirror_light(image, x, row, c, light),
							 srgb);
		}
	}

	return native;
}

// SPDX-License-Identifier: GPL-2.0-only
/* Tells an image file's kind from its first bytes, and hands it to that kind's reader. */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <linux/math.h>

#include "image/input.h"
#include "image/read.h"
#include "image/read_bmp.h"
#include "image/read_jpeg.h"
#include "image/read_png.h"
#include "image/read_pnm.h"

void image_help(void)
{
	printf("IMAGE is a PNG, JPEG, BMP or PNM file, or - for standard input, of at most\n"
	       "%d pixels a side and %d megapixels. Transparent parts are dark. An image of\n"
	       "a mode's size uses that mode. Any other is fitted into the widest mode.\n",
	       IMAGE_MAX_SIDE, IMAGE_MAX_MEGAPIXELS);
}

static struct image read_any(FILE *file)
{
	u8 magic[4] = {};

	if (!fread(magic, 1, sizeof(magic), file)) {
		if (ferror(file))
			err(EXIT_FAILURE, "%s", input_name());
		input_fail("the file is empty");
	}
	rewind(file);

	if (!memcmp(magic, "\x89PNG", 4))
		return read_png(file);
	if (!memcmp(magic, "\xff\xd8", 2))
		return read_jpeg(file);
	if (!memcmp(magic, "BM", 2))
		return read_bmp(file);
	if (magic[0] == 'P' && magic[1] >= '1' && magic[1] <= '3')
		return read_plain_pnm(file);
	if (magic[0] == 'P' && magic[1] >= '4' && magic[1] <= '7')
		return read_pnm(file);

	input_fail("not a PNG, JPEG, BMP or PNM image");
}

struct image image_read(const char *path)
{
	FILE *file = input_open(path);
	struct image image;
	unsigned int c;
	u8 *pixel;

	image = read_any(file);
	fclose(file);

	/* As a compositor would, over a black background. */
	for (pixel = image.pixels; pixel < image_pixel(&image, 0, image.height);
	     pixel += PIXEL_BYTES)
		for (c = 0; c < 3; c++)
			pixel[c] = DIV_ROUND_CLOSEST(pixel[c] * pixel[ALPHA], 255);

	return image;
}

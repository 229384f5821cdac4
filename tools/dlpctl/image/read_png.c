// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include <png.h>

#include "image/exif.h"
#include "image/input.h"
#include "image/read_png.h"

static void png_failed(png_structp png, png_const_charp message)
{
	errx(EXIT_FAILURE, "%s: damaged or incomplete PNG: %s", input_name(), message);
}

/* Warnings are about chunks that do not affect the pixels, such as color profiles. */
static void png_warned(png_structp png, png_const_charp message)
{
}

static unsigned int png_orientation(png_structp png, png_infop info)
{
	png_uint_32 size;
	u8 *chunk;

	if (!png_get_eXIf_1(png, info, &size, &chunk))
		return 0;

	return exif_bare_orientation(chunk, size);
}

struct image read_png(FILE *file)
{
	png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, png_failed,
						 png_warned);
	png_infop info = png_create_info_struct(png);
	struct image image;
	unsigned int y;
	int passes;

	if (!info)
		input_fail("cannot start libpng");

	png_init_io(png, file);
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	png_read_info(png, info);
	image = input_new_image(png_get_image_width(png, info), png_get_image_height(png, info));

	png_set_expand(png);
	png_set_scale_16(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, 0xff, PNG_FILLER_AFTER);
	passes = png_set_interlace_handling(png);
	png_read_update_info(png, info);

	while (passes--)
		for (y = 0; y < image.height; y++)
			png_read_row(png, image_pixel(&image, 0, y), NULL);
	png_read_end(png, info);

	exif_turn_upright(&image, png_orientation(png, info));
	png_destroy_read_struct(&png, &info, NULL);

	return image;
}

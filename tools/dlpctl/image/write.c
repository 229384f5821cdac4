// SPDX-License-Identifier: GPL-2.0-only
/* Writes PNG and PPM files. */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include <png.h>

#include "image/write.h"

static FILE *create(const char *path)
{
	FILE *file = fopen(path, "wb");

	if (!file)
		err(EXIT_FAILURE, "%s", path);

	return file;
}

static void finish(FILE *file, const char *path)
{
	if (ferror(file) || fclose(file))
		err(EXIT_FAILURE, "%s", path);
}

static void png_failed(png_structp png, png_const_charp message)
{
	err(EXIT_FAILURE, "%s: %s", (const char *)png_get_error_ptr(png), message);
}

void image_write_png(const struct image *image, const char *path)
{
	png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, (void *)path, png_failed,
						  NULL);
	png_infop info = png_create_info_struct(png);
	FILE *file = create(path);
	unsigned int y;

	if (!info)
		errx(EXIT_FAILURE, "cannot start libpng");

	png_init_io(png, file);
	png_set_IHDR(png, info, image->width, image->height, 8, PNG_COLOR_TYPE_RGB,
		     PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
	png_set_sRGB(png, info, PNG_sRGB_INTENT_PERCEPTUAL);
	png_set_compression_level(png, 3);
	png_write_info(png, info);
	png_set_filler(png, 0, PNG_FILLER_AFTER);

	for (y = 0; y < image->height; y++)
		png_write_row(png, image_pixel(image, 0, y));

	png_write_end(png, info);
	png_destroy_write_struct(&png, &info);
	finish(file, path);
}

void image_write_ppm(const struct image *image, const char *path)
{
	FILE *file = create(path);
	unsigned int x, y;

	fprintf(file, "P6\n%u %u\n255\n", image->width, image->height);
	for (y = 0; y < image->height; y++)
		for (x = 0; x < image->width; x++)
			fwrite(image_pixel(image, x, y), 1, 3, file);

	finish(file, path);
}

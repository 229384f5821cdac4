// SPDX-License-Identifier: GPL-2.0-only
/* Reads PNG, JPEG, BMP and PNM files, each through its library. */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <jpeglib.h>
#include <jerror.h>
#include <libexif/exif-data.h>
#include <linux/math.h>
#include <netpbm/pam.h>
#include <png.h>

#include "dlpctl.h"
#include "image_read.h"

/* The libraries' error callbacks have no argument for it. */
static const char *file_name;

static const char exif_header[6] = "Exif\0";

void image_help(void)
{
	printf("IMAGE is a PNG, JPEG, BMP or PNM file, or - for standard input, of at most\n"
	       "%d pixels a side and %d megapixels. Transparent parts are dark. An image of\n"
	       "a mode's size uses that mode. Any other is fitted into the widest mode.\n",
	       IMAGE_MAX_SIDE, IMAGE_MAX_MEGAPIXELS);
}

void image_fail(const char *reason)
{
	errx(EXIT_FAILURE, "%s: %s", file_name, reason);
}

void image_check_size(long long width, long long height)
{
	if (width <= 0 || height <= 0)
		image_fail("the image has no pixels");
	if (width > IMAGE_MAX_SIDE || height > IMAGE_MAX_SIDE ||
	    width * height > IMAGE_MAX_MEGAPIXELS * 1000000)
		errx(EXIT_FAILURE,
		     "%s: %lldx%lld is too large: the limits are %d pixels a side and %d megapixels",
		     file_name, width, height, IMAGE_MAX_SIDE, IMAGE_MAX_MEGAPIXELS);
}

static struct image new_checked(long long width, long long height)
{
	image_check_size(width, height);

	return image_new(width, height);
}

/* @data starts with exif_header. Returns 0 if it has no orientation. */
static unsigned int exif_orientation(const u8 *data, size_t size)
{
	ExifData *exif = exif_data_new_from_data(data, size);
	unsigned int orientation = 0;
	ExifEntry *entry;

	if (!exif)
		return 0;

	entry = exif_content_get_entry(exif->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
	if (entry && entry->format == EXIF_FORMAT_SHORT && entry->size >= 2)
		orientation = exif_get_short(entry->data, exif_data_get_byte_order(exif));
	exif_data_unref(exif);

	return orientation;
}

static void turn_upright(struct image *image, unsigned int orientation)
{
	bool flip_x = orientation == 2 || orientation == 3 || orientation >= 7;
	bool flip_y = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
	bool transpose = orientation >= 5;
	struct image upright;
	unsigned int x, y;

	if (orientation < 2 || orientation > 8)
		return;

	upright = transpose ? image_new(image->height, image->width) :
			      image_new(image->width, image->height);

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

static void png_failed(png_structp png, png_const_charp message)
{
	errx(EXIT_FAILURE, "%s: damaged or incomplete PNG: %s", file_name, message);
}

/* Warnings are about chunks that do not affect the pixels, such as color profiles. */
static void png_warned(png_structp png, png_const_charp message)
{
}

static unsigned int png_orientation(png_structp png, png_infop info)
{
	unsigned int orientation;
	png_uint_32 size;
	u8 *chunk, *data;

	if (!png_get_eXIf_1(png, info, &size, &chunk))
		return 0;

	data = allocate(sizeof(exif_header) + size);
	memcpy(data, exif_header, sizeof(exif_header));
	memcpy(data + sizeof(exif_header), chunk, size);
	orientation = exif_orientation(data, sizeof(exif_header) + size);
	free(data);

	return orientation;
}

static struct image read_png(FILE *file)
{
	png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, png_failed,
						 png_warned);
	png_infop info = png_create_info_struct(png);
	struct image image;
	unsigned int y;
	int passes;

	if (!info)
		image_fail("cannot start libpng");

	png_init_io(png, file);
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	png_read_info(png, info);
	image = new_checked(png_get_image_width(png, info), png_get_image_height(png, info));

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

	turn_upright(&image, png_orientation(png, info));
	png_destroy_read_struct(&png, &info, NULL);

	return image;
}

static void jpeg_failed(j_common_ptr jpeg)
{
	char message[JMSG_LENGTH_MAX];

	jpeg->err->format_message(jpeg, message);
	errx(EXIT_FAILURE, "%s: cannot read this JPEG: %s", file_name, message);
}

/* libjpeg only warns when data is missing, and paints the rest grey. */
static void jpeg_warned(j_common_ptr jpeg, int level)
{
	int code = jpeg->err->msg_code;

	if (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE)
		jpeg_failed(jpeg);
}

/* CMYK files store their inks inverted, as Photoshop began. */
static void inks_to_rgb(u8 *pixel, unsigned int count)
{
	unsigned int c;

	for (; count--; pixel += PIXEL_BYTES) {
		for (c = 0; c < 3; c++)
			pixel[c] = DIV_ROUND_CLOSEST(pixel[c] * pixel[3], 255);
		pixel[ALPHA] = 0xff;
	}
}

static struct image read_jpeg(FILE *file)
{
	struct jpeg_decompress_struct jpeg;
	struct jpeg_error_mgr errors;
	unsigned int orientation = 0;
	jpeg_saved_marker_ptr marker;
	struct image image;
	bool inks;

	jpeg.err = jpeg_std_error(&errors);
	errors.error_exit = jpeg_failed;
	errors.emit_message = jpeg_warned;
	jpeg_create_decompress(&jpeg);
	jpeg_stdio_src(&jpeg, file);
	jpeg_save_markers(&jpeg, JPEG_APP0 + 1, 0xffff);
	jpeg_read_header(&jpeg, TRUE);
	image = new_checked(jpeg.image_width, jpeg.image_height);

	for (marker = jpeg.marker_list; marker && !orientation; marker = marker->next)
		orientation = exif_orientation(marker->data, marker->data_length);

	inks = jpeg.out_color_space == JCS_CMYK;
	if (!inks)
		jpeg.out_color_space = JCS_EXT_RGBA;
	jpeg_start_decompress(&jpeg);

	while (jpeg.output_scanline < image.height) {
		JSAMPROW line = image_pixel(&image, 0, jpeg.output_scanline);

		jpeg_read_scanlines(&jpeg, &line, 1);
		if (inks)
			inks_to_rgb(line, image.width);
	}
	jpeg_destroy_decompress(&jpeg);

	turn_upright(&image, orientation);

	return image;
}

static FILE *temporary_copy(FILE *file, const char *suffix)
{
	FILE *copy = tmpfile();
	char buffer[BUFSIZ];
	size_t size;

	if (!copy)
		err(EXIT_FAILURE, "temporary file");

	while ((size = fread(buffer, 1, sizeof(buffer), file)))
		if (fwrite(buffer, 1, size, copy) != size)
			err(EXIT_FAILURE, "temporary file");
	if (ferror(file))
		err(EXIT_FAILURE, "%s", file_name);
	if (fputs(suffix, copy) < 0 || fseek(copy, 0, SEEK_SET))
		err(EXIT_FAILURE, "temporary file");

	return copy;
}

static void pnm_failed(const char *message)
{
	errx(EXIT_FAILURE, "%s: damaged or incomplete PNM: %s", file_name, message);
}

static struct image read_pnm(FILE *file)
{
	unsigned int x, y, c;
	struct image image;
	struct pam pam;
	tuple *line;

	pm_init("dlpctl", 0);
	pm_setusererrormsgfn(pnm_failed);
	pnm_readpaminit(file, &pam, PAM_STRUCT_SIZE(tuple_type));
	image = new_checked(pam.width, pam.height);
	if (pam.depth > PIXEL_BYTES)
		image_fail("the image has more than four channels");
	line = pnm_allocpamrow(&pam);

	for (y = 0; y < image.height; y++) {
		pnm_readpamrow(&pam, line);
		for (x = 0; x < image.width; x++) {
			sample *in = line[x];
			sample alpha = pam.depth % 2 ? pam.maxval : in[pam.depth - 1];
			u8 *out = image_pixel(&image, x, y);

			for (c = 0; c < 3; c++, in += pam.depth >= 3)
				out[c] = pnm_scalesample(*in, pam.maxval, 255);
			out[ALPHA] = pnm_scalesample(alpha, pam.maxval, 255);
		}
	}
	pnm_freepamrow(line);

	return image;
}

/* libnetpbm wants white space after the last number, and not every editor adds it. */
static struct image read_plain_pnm(FILE *file)
{
	FILE *copy = temporary_copy(file, "\n");
	struct image image = read_pnm(copy);

	fclose(copy);

	return image;
}

static struct image read_any(FILE *file)
{
	u8 magic[4] = {};

	if (!fread(magic, 1, sizeof(magic), file)) {
		if (ferror(file))
			err(EXIT_FAILURE, "%s", file_name);
		image_fail("the file is empty");
	}
	rewind(file);

	if (!memcmp(magic, "\x89PNG", 4))
		return read_png(file);
	if (!memcmp(magic, "\xff\xd8", 2))
		return read_jpeg(file);
	if (!memcmp(magic, "BM", 2))
		return image_read_bmp(file);
	if (magic[0] == 'P' && magic[1] >= '1' && magic[1] <= '3')
		return read_plain_pnm(file);
	if (magic[0] == 'P' && magic[1] >= '4' && magic[1] <= '7')
		return read_pnm(file);

	image_fail("not a PNG, JPEG, BMP or PNM image");
}

struct image image_read(const char *path)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "rb") : stdin;
	struct image image;
	unsigned int c;
	u8 *pixel;

	file_name = file == stdin ? "standard input" : path;
	if (!file)
		err(EXIT_FAILURE, "%s", path);

	/* The readers seek from the start. A pipe cannot, and standard input may be past it. */
	if (ftello(file)) {
		FILE *stream = file;

		file = temporary_copy(stream, "");
		fclose(stream);
	}
	image = read_any(file);
	fclose(file);

	/* As a compositor would, over a black background. */
	for (pixel = image.pixels; pixel < image_pixel(&image, 0, image.height);
	     pixel += PIXEL_BYTES)
		for (c = 0; c < 3; c++)
			pixel[c] = DIV_ROUND_CLOSEST(pixel[c] * pixel[ALPHA], 255);

	return image;
}

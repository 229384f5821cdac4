// SPDX-License-Identifier: GPL-2.0-only

#include <endian.h>
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <jpeglib.h>
#include <linux/math.h>
#include <png.h>
#include <tiffio.h>

#include "common/memory.h"
#include "image/bmp.h"
#include "image/color.h"
#include "image/encode.h"

#define TIFF_STRIP_LINES	64

/* Three bytes a pixel, red first unless @blue_first. */
static u8 *pack_line(u8 *line, const struct image *image, unsigned int y, bool blue_first)
{
	unsigned int x, c;

	for (x = 0; x < image->width; x++)
		for (c = 0; c < 3; c++)
			line[3 * x + c] = image_pixel(image, x, y)[blue_first ? 2 - c : c];

	return line;
}

static void png_failed(png_structp png, png_const_charp message)
{
	err(EXIT_FAILURE, "%s: %s", (const char *)png_get_error_ptr(png), message);
}

void encode_png(const struct image *image, FILE *file, const char *name)
{
	png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, (void *)name, png_failed,
						  NULL);
	png_infop info = png_create_info_struct(png);
	unsigned int y;

	if (!info)
		errx(EXIT_FAILURE, "cannot start libpng");

	png_init_io(png, file);
	png_set_IHDR(png, info, image->width, image->height, 8, PNG_COLOR_TYPE_RGB,
		     PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
	if (image->linear)
		png_set_gAMA_fixed(png, info, PNG_GAMMA_LINEAR);
	else
		png_set_sRGB(png, info, PNG_sRGB_INTENT_PERCEPTUAL);
	png_set_compression_level(png, 3);
	png_write_info(png, info);
	png_set_filler(png, 0, PNG_FILLER_AFTER);

	for (y = 0; y < image->height; y++)
		png_write_row(png, image_pixel(image, 0, y));

	png_write_end(png, info);
	png_destroy_write_struct(&png, &info);
}

static bool put_tiff(const struct image *image, TIFF *tiff)
{
	u8 *line = allocate(3 * image->width);
	unsigned int y;
	void *profile;
	u32 size;

	TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, image->width);
	TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, image->height);
	TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, 8);
	TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, 3);
	TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB);
	TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
	TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_LZW);
	TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, TIFF_STRIP_LINES);
	profile = color_make_profile(image->linear, &size);
	TIFFSetField(tiff, TIFFTAG_ICCPROFILE, size, profile);
	free(profile);

	for (y = 0; y < image->height; y++)
		if (TIFFWriteScanline(tiff, pack_line(line, image, y, false), y, 0) < 0)
			break;
	free(line);

	return y == image->height && TIFFFlush(tiff);
}

void encode_tiff(const struct image *image, FILE *file, const char *name)
{
	TIFF *tiff = TIFFFdOpen(dup(fileno(file)), name, "w");

	if (!tiff || !put_tiff(image, tiff))
		err(EXIT_FAILURE, "%s", name);
	TIFFClose(tiff);
}

static void jpeg_failed(j_common_ptr jpeg)
{
	err(EXIT_FAILURE, "%s", (const char *)jpeg->client_data);
}

void encode_jpeg(const struct image *image, FILE *file, const char *name)
{
	struct jpeg_compress_struct jpeg = { .client_data = (void *)name };
	struct jpeg_error_mgr errors;
	void *profile;
	u32 size;

	jpeg.err = jpeg_std_error(&errors);
	errors.error_exit = jpeg_failed;
	jpeg_create_compress(&jpeg);
	jpeg_stdio_dest(&jpeg, file);
	jpeg.image_width = image->width;
	jpeg.image_height = image->height;
	jpeg.input_components = PIXEL_BYTES;
	jpeg.in_color_space = JCS_EXT_RGBX;
	jpeg_set_defaults(&jpeg);

	/* Single mirrors matter, so this loses as little as JPEG can: no YCbCr, no subsampling. */
	jpeg_set_colorspace(&jpeg, JCS_RGB);
	jpeg_set_quality(&jpeg, 100, TRUE);
	jpeg_start_compress(&jpeg, TRUE);
	profile = color_make_profile(image->linear, &size);
	jpeg_write_icc_profile(&jpeg, profile, size);
	free(profile);

	while (jpeg.next_scanline < image->height) {
		JSAMPROW line = image_pixel(image, 0, jpeg.next_scanline);

		jpeg_write_scanlines(&jpeg, &line, 1);
	}
	jpeg_finish_compress(&jpeg);
	jpeg_destroy_compress(&jpeg);
}

void encode_bmp(const struct image *image, FILE *file, const char *name)
{
	/* The CIE X, Y and Z of sRGB's red, green and blue. BMP has 30 bits after the point. */
	static const double endpoints[3][3] = {
		{ 0.4124, 0.2126, 0.0193 }, { 0.3576, 0.7152, 0.1192 }, { 0.1805, 0.0722, 0.9505 },
	};
	size_t pitch = round_up(3 * image->width, 4), offset = BMP_INFO_START + BMP_V4_BYTES;
	struct bmp_header header = {
		.magic = { 'B', 'M' },
		.file_bytes = htole32(offset + pitch * image->height),
		.offset = htole32(offset),
		.info_bytes = htole32(BMP_V4_BYTES),
		.width = htole32(image->width),
		.height = htole32(image->height),
		.planes = htole16(1),
		.bits = htole16(24),
		.image_bytes = htole32(pitch * image->height),
		.color_space = htole32(image->linear ? BMP_CALIBRATED : BMP_SRGB),
	};
	u8 *line = allocate(pitch);
	unsigned int i, y;

	for (i = 0; image->linear && i < 9; i++) {
		header.endpoints[i / 3][i % 3] = htole32(endpoints[i / 3][i % 3] * (1 << 30));
		header.gammas[i / 3] = htole32(BMP_GAMMA_ONE);
	}

	fwrite(&header, 1, offset, file);
	for (y = image->height; y--;)
		fwrite(pack_line(line, image, y, true), 1, pitch, file);
	free(line);
}

static void put_pnm(const struct image *image, FILE *file, unsigned int channels, bool linear)
{
	const u8 *pixel, *end = image_pixel(image, 0, image->height);

	fprintf(file, "P%d\n%s%u %u\n255\n", channels == 1 ? 5 : 6, linear ? "# gamma 1.0\n" : "",
		image->width, image->height);
	for (pixel = image->pixels; pixel < end; pixel += PIXEL_BYTES)
		fwrite_unlocked(pixel, 1, channels, file);
}

void encode_ppm(const struct image *image, FILE *file, const char *name)
{
	put_pnm(image, file, 3, image->linear);
}

void encode_pgm(const struct image *image, FILE *file, const char *name)
{
	put_pnm(image, file, 1, image->linear);
}

void encode_bare_ppm(const struct image *image, FILE *file, const char *name)
{
	put_pnm(image, file, 3, false);
}

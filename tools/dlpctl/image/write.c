// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <linux/array_size.h>

#include "common/exit.h"
#include "common/output.h"
#include "image/encode.h"
#include "image/write.h"

#define EXTENSIONS	".png, .tif, .bmp, .jpg, .ppm or .pgm"

typedef void encoder(const struct image *image, FILE *file, const char *name);

/* Those with no encoder are refused, so that no file has the name of another format. */
static const struct format {
	const char *extension;
	encoder *encode;
} formats[] = {
	{ "png", encode_png }, { "tif", encode_tiff }, { "tiff", encode_tiff },
	{ "bmp", encode_bmp }, { "jpg", encode_jpeg }, { "jpeg", encode_jpeg },
	{ "ppm", encode_ppm }, { "pnm", encode_ppm }, { "pgm", encode_pgm },
	{ "avif" }, { "csv" }, { "eps" }, { "exr" }, { "fits" }, { "gif" }, { "heic" }, { "heif" },
	{ "ico" }, { "jp2" }, { "json" }, { "jxl" }, { "npy" }, { "pam" }, { "pbm" }, { "pdf" },
	{ "pfm" }, { "psd" }, { "raw" }, { "svg" }, { "tga" }, { "txt" }, { "webp" },
};

void image_output_help(void)
{
	puts("The name OUT chooses the format: " EXTENSIONS ". The name -\n"
	     "is standard output. A file that the command has read is never overwritten.");
}

static const char *extension_of(const char *path)
{
	const char *name = basename(path), *dot = strrchr(name, '.');

	return dot ? dot + 1 : "";
}

/* NULL if the name does not say, as one from mktemp does not. */
static const struct format *find_format(const char *path)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(formats); i++) {
		if (strcasecmp(extension_of(path), formats[i].extension))
			continue;
		if (!formats[i].encode)
			errx(EXIT_USAGE, "%s: .%s files cannot be written; use " EXTENSIONS, path,
			     formats[i].extension);
		return &formats[i];
	}

	return NULL;
}

void image_check_output(const char *path)
{
	if (!path)
		return;

	output_check(path);
	find_format(path);
}

static bool is_gray(const struct image *image)
{
	const u8 *pixel, *end = image_pixel(image, 0, image->height);

	for (pixel = image->pixels; pixel < end; pixel += PIXEL_BYTES)
		if (pixel[0] != pixel[1] || pixel[1] != pixel[2])
			return false;

	return true;
}

static void write_file(const struct image *image, const char *path, bool mirrors)
{
	const struct format *format = find_format(path);
	encoder *encode = format ? format->encode : mirrors ? encode_ppm : encode_png;
	FILE *file;

	if (encode == encode_pgm && !is_gray(image))
		errx(EXIT_USAGE, "%s: the image has colors, which a .pgm file cannot hold", path);
	if (!format && *extension_of(path))
		warnx("%s: .%s names no image format, so the file is a %s", path,
		      extension_of(path), mirrors ? "PPM" : "PNG");
	if (mirrors && encode == encode_ppm)
		encode = encode_bare_ppm;

	file = output_open(path);
	encode(image, file, strcmp(path, "-") ? path : "standard output");
	output_close(file, path);
}

void image_write(const struct image *image, const char *path)
{
	write_file(image, path, false);
}

void image_write_mirrors(const struct image *image, const char *path)
{
	write_file(image, path, true);
}

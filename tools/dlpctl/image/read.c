// SPDX-License-Identifier: GPL-2.0-only
/* Tells an image file's kind from its first bytes, and hands it to that kind's reader. */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <linux/array_size.h>

#include "common/exit.h"
#include "common/memory.h"
#include "image/input.h"
#include "image/read.h"
#include "image/read_bmp.h"
#include "image/read_jpeg.h"
#include "image/read_png.h"
#include "image/read_pnm.h"
#include "image/read_tiff.h"

#define KINDS		"PNG, JPEG, TIFF, BMP or PNM"
#define MAGIC_BYTES	12

struct image_file {
	FILE *stream;
	const char *path;
	unsigned int pages;
	/* One of these two is set. */
	void (*read)(FILE *file, struct raster *raster);
	struct tiff_file *tiff;
};

/* Kinds that cannot be read, but that an error can name. */
static const struct {
	unsigned int offset;
	const char *magic, *name;
} other_kinds[] = {
	{ 0, "GIF8", "GIF" }, { 8, "WEBP", "WebP" }, { 4, "ftypavi", "AVIF" },
	{ 4, "ftyphe", "HEIC" }, { 4, "ftypmif", "HEIF" }, { 4, "jP  ", "JPEG 2000" },
	{ 4, "JXL ", "JPEG XL" }, { 0, "\xff\n", "JPEG XL" }, { 0, "v/1\1", "OpenEXR" },
	{ 0, "PF\n", "PFM" }, { 0, "Pf\n", "PFM" }, { 0, "8BPS", "Photoshop" },
	{ 0, "%PDF", "PDF" }, { 0, "<svg", "SVG" }, { 0, "SIMPLE  =", "FITS" },
	{ 1, "NUMPY", "NumPy" },
};

void image_help(void)
{
	printf("IMAGE is a " KINDS " file, or - for standard input. It can\n"
	       "have up to %d pixels a side and %d megapixels. Its transfer curve and its\n"
	       "orientation are honored, and transparent parts are dark. An image of a mode's\n"
	       "size uses that mode. Any other is fitted into the widest mode.\n",
	       IMAGE_MAX_SIDE, IMAGE_MAX_MEGAPIXELS);
}

static __noreturn void refuse_kind(const u8 *magic)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(other_kinds); i++)
		if (!memcmp(magic + other_kinds[i].offset, other_kinds[i].magic,
			    strlen(other_kinds[i].magic)))
			input_fail("its format is %s, and not " KINDS "; save it as one of those",
				   other_kinds[i].name);

	input_fail("not a " KINDS " image");
}

/* The byte order, and then 42, or 43 for BigTIFF. */
static bool is_tiff(const u8 *magic)
{
	return !memcmp(magic, "II*\0", 4) || !memcmp(magic, "MM\0*", 4) ||
	       !memcmp(magic, "II+\0", 4) || !memcmp(magic, "MM\0+", 4);
}

struct image_file *image_open(const char *path)
{
	struct image_file *file = allocate(sizeof(*file));
	u8 magic[MAGIC_BYTES] = {};

	*file = (struct image_file){ input_open(path), path, 1 };
	if (!fread(magic, 1, sizeof(magic), file->stream)) {
		if (ferror(file->stream))
			input_fail("%m");
		input_fail("the file is empty");
	}

	if (!memcmp(magic, "\x89PNG", 4))
		file->read = read_png;
	else if (!memcmp(magic, "\xff\xd8", 2))
		file->read = read_jpeg;
	else if (!memcmp(magic, "BM", 2))
		file->read = read_bmp;
	else if (magic[0] == 'P' && magic[1] >= '1' && magic[1] <= '7')
		file->read = magic[1] <= '3' ? read_plain_pnm : read_pnm;
	else if (is_tiff(magic))
		file->tiff = read_tiff_open(file->stream, &file->pages);
	else
		refuse_kind(magic);

	return file;
}

unsigned int image_pages(const struct image_file *file)
{
	return file->pages;
}

void image_close(struct image_file *file)
{
	if (file->tiff)
		read_tiff_close(file->tiff);
	fclose(file->stream);
	free(file);
}

struct image image_read_page(struct image_file *file, unsigned int index, bool as_levels)
{
	struct raster raster = { .as_levels = as_levels };

	input_set_name(file->path);
	if (file->tiff) {
		read_tiff(file->tiff, index, &raster);
	} else {
		rewind(file->stream);
		file->read(file->stream, &raster);
	}

	return raster_end(&raster);
}

struct image image_read(const char *path, unsigned int page, bool as_levels)
{
	struct image_file *file = image_open(path);
	struct image image;

	if (page > file->pages)
		errx(EXIT_USAGE, "--page is %u, but the last page of %s is %u", page, input_name(),
		     file->pages);
	if (!page && file->pages > 1)
		warnx("%s has %u pages, and the first is used; --page chooses another",
		      input_name(), file->pages);

	image = image_read_page(file, page ? page - 1 : 0, as_levels);
	image_close(file);

	return image;
}

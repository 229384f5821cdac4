// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <linux/limits.h>

#include "common/memory.h"
#include "image/input.h"
#include "image/read_tiff.h"
#include "image/tiff_lines.h"
#include "image/xmp.h"

struct tiff_file {
	TIFF *tiff;
	/* Where each page's directory lies, so that none has to be searched for. */
	u64 offsets[IMAGE_MAX_PAGES];
};

/**
 * struct page - how the samples of a page become colors
 * @lines: the samples
 * @photometric: the color model
 * @colors: how many of a pixel's samples give its color
 * @alpha: the sample that is its alpha, or 0 if none has to be applied
 * @full: the value of a sample at its brightest
 * @palette: for red, green and blue, or NULL
 * @palette_shift: 8 if its entries are bytes that were moved up, else 0
 * @lowest: of the samples so far
 * @highest: likewise
 */
struct page {
	struct tiff_lines lines;
	u16 photometric;
	unsigned int colors, alpha;
	double full;
	u16 *palette[3];
	unsigned int palette_shift;
	double lowest, highest;
};

/* libtiff also reports errors in tags that it can do without, so the caller decides. */
static char first_error[256];

static void tiff_failed(const char *module, const char *format, va_list args)
{
	if (!*first_error)
		vsnprintf(first_error, sizeof(first_error), format, args);
}

/* The decoders for JPEG and fax only warn when data is missing or wrong. */
static void tiff_warned(const char *module, const char *format, va_list args)
{
	char text[sizeof(first_error)];

	vsnprintf(text, sizeof(text), format, args);
	if (!*first_error && (strcasestr(text, "premature") || strstr(text, "bad Huffman") ||
			      strstr(text, "Line length mismatch")))
		memcpy(first_error, text, sizeof(text));
}

static __noreturn void fail(void)
{
	input_fail("damaged or incomplete TIFF: %s", *first_error ? first_error : "no image");
}

struct tiff_file *read_tiff_open(FILE *stream, unsigned int *pages)
{
	struct tiff_file *file = allocate(sizeof(*file));
	int fd = dup(fileno(stream));
	u32 type;

	if (fd < 0 || lseek(fd, 0, SEEK_SET))
		input_fail("%m");

	TIFFSetErrorHandler(tiff_failed);
	TIFFSetWarningHandler(tiff_warned);
	*first_error = '\0';
	/* "m" keeps a large stack from being mapped into memory whole. */
	file->tiff = TIFFFdOpen(fd, input_name(), "rm");
	if (!file->tiff)
		fail();

	for (*pages = 0;; ) {
		TIFFGetFieldDefaulted(file->tiff, TIFFTAG_SUBFILETYPE, &type);
		if (*pages == IMAGE_MAX_PAGES)
			input_fail("it has too many pages: the limit is %d", IMAGE_MAX_PAGES);
		if (!(type & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)))
			file->offsets[(*pages)++] = TIFFCurrentDirOffset(file->tiff);

		*first_error = '\0';
		if (TIFFLastDirectory(file->tiff))
			break;
		if (!TIFFReadDirectory(file->tiff))
			fail();
	}
	if (!*pages)
		input_fail("it is a camera's raw file or a thumbnail; export it as an image");

	return file;
}

void read_tiff_close(struct tiff_file *file)
{
	TIFFClose(file->tiff);
	free(file);
}

static const char *model_name(u16 photometric)
{
	switch (photometric) {
	case PHOTOMETRIC_MASK:
		return "a transparency mask";
	case PHOTOMETRIC_SEPARATED:
		return "CMYK";
	case PHOTOMETRIC_YCBCR:
		return "YCbCr without JPEG compression";
	case PHOTOMETRIC_CIELAB:
	case PHOTOMETRIC_ICCLAB:
	case PHOTOMETRIC_ITULAB:
		return "CIE Lab";
	case PHOTOMETRIC_CFA:
		return "a camera's raw CFA mosaic";
	case PHOTOMETRIC_LOGL:
	case PHOTOMETRIC_LOGLUV:
		return "LogLuv";
	default:
		return "of an unknown kind";
	}
}

static u16 find_model(TIFF *tiff)
{
	u16 photometric, compression, samples;

	TIFFGetFieldDefaulted(tiff, TIFFTAG_COMPRESSION, &compression);
	TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLESPERPIXEL, &samples);
	if (!TIFFIsCODECConfigured(compression))
		input_fail("its compression, number %u, cannot be read; save it with LZW",
			   compression);

	/* The tag is demanded, but some cameras leave it out. */
	if (!TIFFGetField(tiff, TIFFTAG_PHOTOMETRIC, &photometric))
		return samples >= 3 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK;

	if (photometric == PHOTOMETRIC_YCBCR && compression == COMPRESSION_JPEG &&
	    TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB))
		return PHOTOMETRIC_RGB;
	if (photometric > PHOTOMETRIC_PALETTE)
		input_refuse_model(model_name(photometric));

	return photometric;
}

/* The entries should reach 65535, but many programs write bytes, or bytes times 256. */
static u32 find_palette(struct page *page)
{
	unsigned int c, i, used = 0;

	if (page->lines.format != SAMPLEFORMAT_UINT || page->lines.bits > 16 ||
	    !TIFFGetField(page->lines.tiff, TIFFTAG_COLORMAP, &page->palette[0], &page->palette[1],
			  &page->palette[2]))
		input_fail("damaged TIFF: it has no palette");

	for (c = 0; c < 3; c++)
		for (i = 0; i <= page->full; i++)
			used |= page->palette[c][i];
	page->palette_shift = used & 0xff ? 0 : 8;

	return used >> page->palette_shift > UINT8_MAX ? U16_MAX : UINT8_MAX;
}

/* Colors that are "associated" with their alpha have been laid on black already. */
static void find_alpha(struct page *page)
{
	unsigned int i, unknown = page->lines.samples - page->colors;
	u16 count, *kinds;

	TIFFGetFieldDefaulted(page->lines.tiff, TIFFTAG_EXTRASAMPLES, &count, &kinds);
	if (count > unknown)
		count = 0;

	for (i = 0; i < count; i++) {
		unknown -= kinds[i] != EXTRASAMPLE_UNSPECIFIED;
		if (kinds[i] == EXTRASAMPLE_UNASSALPHA && !page->alpha)
			page->alpha = page->lines.samples - count + i;
	}
	if (unknown && page->colors == 1)
		warnx("%s: the image has %u channels but is not RGB, so only the first is used",
		      input_name(), unknown + 1);
}

static void set_primaries(TIFF *tiff, struct color *color)
{
	float *white, *primaries;
	double xy[4][2];
	unsigned int i;

	if (!TIFFGetField(tiff, TIFFTAG_WHITEPOINT, &white) ||
	    !TIFFGetField(tiff, TIFFTAG_PRIMARYCHROMATICITIES, &primaries))
		return;

	for (i = 0; i < 8; i++)
		xy[i / 2][i % 2] = i < 2 ? white[i] : primaries[i - 2];
	color_set_primaries(color, xy);
}

/* The file has one table for all colors, or one for each. */
static void set_transfer_function(TIFF *tiff, unsigned int bits, struct color *color)
{
	u16 *tables[3] = {};

	if (!TIFFGetField(tiff, TIFFTAG_TRANSFERFUNCTION, &tables[0], &tables[1], &tables[2]))
		return;

	tables[1] = tables[1] ?: tables[0];
	tables[2] = tables[2] ?: tables[0];
	color_set_tables(color, tables, 1 << bits);
}

/* A profile ranks first. Floats that state nothing are light levels, by custom. */
static void set_color(const struct page *page, struct color *color)
{
	TIFF *tiff = page->lines.tiff;
	void *profile;
	u32 size;

	if (TIFFGetField(tiff, TIFFTAG_ICCPROFILE, &size, &profile) &&
	    color_set_profile(color, profile, size))
		return;

	set_primaries(tiff, color);
	if (page->lines.format == SAMPLEFORMAT_IEEEFP)
		color_set_gamma(color, 1);
	else if (page->lines.bits <= 16)
		set_transfer_function(tiff, page->lines.bits, color);
}

static unsigned int find_orientation(TIFF *tiff)
{
	u16 orientation;
	void *xmp;
	u32 size;

	if (TIFFGetField(tiff, TIFFTAG_ORIENTATION, &orientation))
		return orientation;

	return TIFFGetField(tiff, TIFFTAG_XMLPACKET, &size, &xmp) ? xmp_orientation(xmp, size) : 0;
}

/* Puts one sample of each pixel of line @y at @place in the raster's pixels. */
static void copy_samples(struct page *page, u32 y, unsigned int sample, struct raster *raster,
			 unsigned int place, double *values)
{
	bool is_color = sample < page->colors;
	bool inverted = is_color && page->photometric == PHOTOMETRIC_MINISWHITE;
	double scale = raster->white / page->full;
	u32 x, *out = raster->line + place;

	tiff_lines_get(&page->lines, y, sample, values);
	for (x = 0; x < raster->width; x++, out += raster->stride) {
		double value = values[x];

		if (value < page->lowest)
			page->lowest = value;
		if (value > page->highest)
			page->highest = value;

		/* A float that is not a number marks a pixel with no data, which is dark. */
		value = inverted ? page->full - value : value;
		value = value > page->full ? page->full : value > 0 ? value : 0;
		if (is_color && page->palette[0])
			*out = page->palette[place][(u16)value] >> page->palette_shift;
		else
			*out = value * scale + 0.5;
	}
}

static void read_lines(struct page *page, struct raster *raster)
{
	double *values = allocate(raster->width * sizeof(*values));
	unsigned int c, channels = raster->color.channels;
	u32 y;

	*first_error = '\0';
	for (y = 0; y < raster->height; y++) {
		if (!tiff_lines_load(&page->lines, y) || *first_error)
			fail();

		for (c = 0; c < channels; c++)
			copy_samples(page, y, c % page->colors, raster, c, values);
		if (page->alpha)
			copy_samples(page, y, page->alpha, raster, channels, values);
		raster_add_line(raster);
	}
	free(values);
}

/* Floats that a filter has made often overshoot a little, which is not worth a warning. */
static void warn_if_clipped(const struct page *page)
{
	double slack = page->lines.format == SAMPLEFORMAT_IEEEFP ? 1.0 / 255 : 0;
	bool high = page->highest > page->full + slack;

	if (high || page->lowest < -slack)
		warnx("%s: black is 0 and white is %.0f, so its values such as %g are clipped",
		      input_name(), page->full, high ? page->highest : page->lowest);
}

void read_tiff(struct tiff_file *file, unsigned int index, struct raster *raster)
{
	struct page page = {};
	u32 white;

	*first_error = '\0';
	if (!TIFFSetSubDirectory(file->tiff, file->offsets[index]))
		fail();

	page.photometric = find_model(file->tiff);
	page.colors = page.photometric == PHOTOMETRIC_RGB ? 3 : 1;
	tiff_lines_init(&page.lines, file->tiff);
	if (page.lines.samples < page.colors)
		input_fail("damaged TIFF: it has too few channels for RGB");
	find_alpha(&page);

	if (page.lines.format == SAMPLEFORMAT_IEEEFP) {
		page.full = 1;
		white = U16_MAX;
	} else {
		page.full = ldexp(1, page.lines.bits - (page.lines.format == SAMPLEFORMAT_INT)) - 1;
		white = page.photometric == PHOTOMETRIC_PALETTE ? find_palette(&page) : page.full;
	}

	raster_begin(raster, page.lines.width, page.lines.height, page.palette[0] ? 3 : page.colors,
		     page.alpha, white);
	set_color(&page, &raster->color);
	raster->orientation = find_orientation(file->tiff);
	read_lines(&page, raster);
	warn_if_clipped(&page);
	tiff_lines_free(&page.lines);
}

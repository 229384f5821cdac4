// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>

#include <libexif/exif-data.h>

#include "common/memory.h"
#include "image/exif.h"
#include "image/input.h"

#define COLOR_SPACE_SRGB	1
/* The standard says "R03" instead, but some cameras write this. */
#define COLOR_SPACE_ADOBE	2
#define TRANSFER_ENTRIES	256

static const char exif_header[6] = "Exif\0";

static ExifData *load(const u8 *data, size_t size)
{
	bool bare = size < sizeof(exif_header) || memcmp(data, exif_header, 4);
	size_t start = bare ? sizeof(exif_header) : 0;
	u8 *whole = allocate(start + size);
	ExifData *exif = exif_data_new();

	if (!exif)
		input_fail("out of memory");

	memcpy(whole + start, data, size);
	memcpy(whole, exif_header, sizeof(exif_header));
	/* Otherwise libexif makes up the tags that the standard demands. */
	exif_data_unset_option(exif, EXIF_DATA_OPTION_FOLLOW_SPECIFICATION);
	exif_data_load_data(exif, whole, start + size);
	free(whole);

	return exif;
}

/* The @index'th number of a tag, or 0 if there is none. */
static double number(ExifData *exif, ExifIfd ifd, ExifTag tag, unsigned int index)
{
	const ExifEntry *entry = exif_content_get_entry(exif->ifd[ifd], tag);
	ExifByteOrder order = exif_data_get_byte_order(exif);
	size_t size = entry ? exif_format_get_size(entry->format) : 0;
	ExifRational ratio;
	const u8 *data;

	if (!size || entry->size / size <= index)
		return 0;

	data = entry->data + index * size;
	switch (entry->format) {
	case EXIF_FORMAT_SHORT:
	case EXIF_FORMAT_SSHORT:
		return exif_get_short(data, order);
	case EXIF_FORMAT_LONG:
	case EXIF_FORMAT_SLONG:
		return exif_get_long(data, order);
	case EXIF_FORMAT_RATIONAL:
		ratio = exif_get_rational(data, order);
		return ratio.denominator ? (double)ratio.numerator / ratio.denominator : 0;
	default:
		return 0;
	}
}

unsigned int exif_orientation(const u8 *data, size_t size)
{
	ExifData *exif = load(data, size);
	double orientation = number(exif, EXIF_IFD_0, EXIF_TAG_ORIENTATION, 0);

	exif_data_unref(exif);

	return orientation <= 8 ? orientation : 0;
}

static bool set_transfer_function(struct color *color, ExifData *exif)
{
	u16 tables[3][TRANSFER_ENTRIES];
	unsigned int i;

	if (!exif_content_get_entry(exif->ifd[EXIF_IFD_0], EXIF_TAG_TRANSFER_FUNCTION))
		return false;

	for (i = 0; i < 3 * TRANSFER_ENTRIES; i++)
		tables[i / TRANSFER_ENTRIES][i % TRANSFER_ENTRIES] =
			(u32)number(exif, EXIF_IFD_0, EXIF_TAG_TRANSFER_FUNCTION, i);

	return color_set_tables(color, (u16 *[]){ tables[0], tables[1], tables[2] },
				TRANSFER_ENTRIES);
}

static bool set_color(struct color *color, ExifData *exif)
{
	static const double adobe_rgb[4][2] = {
		{ 0.3127, 0.3290 }, { 0.64, 0.33 }, { 0.21, 0.71 }, { 0.15, 0.06 },
	};
	const ExifEntry *rules = exif_content_get_entry(exif->ifd[EXIF_IFD_INTEROPERABILITY],
							EXIF_TAG_INTEROPERABILITY_INDEX);
	double space = number(exif, EXIF_IFD_EXIF, EXIF_TAG_COLOR_SPACE, 0);
	double gamma = number(exif, EXIF_IFD_EXIF, EXIF_TAG_GAMMA, 0);

	if (space == COLOR_SPACE_SRGB)
		return true;
	if (space == COLOR_SPACE_ADOBE ||
	    (rules && rules->size >= 3 && !memcmp(rules->data, "R03", 3)))
		return color_set_primaries(color, adobe_rgb) &&
		       color_set_gamma(color, gamma ?: 2.2);

	return set_transfer_function(color, exif) || (gamma && color_set_gamma(color, gamma));
}

bool exif_set_color(struct color *color, const u8 *data, size_t size)
{
	ExifData *exif = load(data, size);
	bool stated = set_color(color, exif);

	exif_data_unref(exif);

	return stated;
}

// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include <linux/array_size.h>
#include <zlib.h>

#include "common/memory.h"
#include "image/exif.h"
#include "image/png_notes.h"
#include "image/xmp.h"

#define MAX_PROFILE_BYTES	(8 << 20)
#define FIXED_ONE		100000.0

struct bytes {
	u8 *data;
	size_t size;
};

/*
 * libpng hands these over as they stand. Its versions differ in which of them they know,
 * and the older ones drop all that tell of color if two disagree, instead of ranking them.
 */
void png_notes_keep(png_structp png)
{
	static const png_byte names[][5] = {
		"cICP", "iCCP", "sRGB", "gAMA", "cHRM", "eXIf", "exIf", "orNT",
	};

	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_ALWAYS, names[0], ARRAY_SIZE(names));
}

/* The first chunk of this name, unless it is shorter than @size. */
static const png_unknown_chunk *find_chunk(png_structp png, png_infop info, const char *name,
					   size_t size)
{
	png_unknown_chunk *chunks;
	int i, count = png_get_unknown_chunks(png, info, &chunks);

	for (i = 0; i < count; i++)
		if (!memcmp(chunks[i].name, name, 4) && chunks[i].size >= size)
			return &chunks[i];

	return NULL;
}

static const char *find_text(png_structp png, png_infop info, const char *key)
{
	png_text *texts;
	int i, count = png_get_text(png, info, &texts, NULL);

	for (i = 0; i < count; i++)
		if (!strcasecmp(texts[i].key, key))
			return texts[i].text;

	return NULL;
}

/* ImageMagick and ExifTool keep data in a text: its name, its length, and then hexadecimal. */
static struct bytes find_raw_profile(png_structp png, png_infop info, const char *type)
{
	struct bytes bytes = {};
	const char *text;
	char key[32];
	int skip = 0;

	snprintf(key, sizeof(key), "Raw profile type %s", type);
	text = find_text(png, info, key);
	if (!text || sscanf(text, "%*[\n]%*[^\n] %*u%n", &skip) == EOF || !skip)
		return bytes;

	bytes.data = allocate(strlen(text) / 2);
	for (text += skip; *text; text++) {
		char digits[] = { text[0], text[1], '\0' };

		if (isxdigit((u8)digits[0]) && isxdigit((u8)digits[1])) {
			bytes.data[bytes.size++] = strtoul(digits, NULL, 16);
			text++;
		}
	}

	return bytes;
}

/* The chunk has a name, a zero, the method of compression, and then the profile. */
static struct bytes inflate_profile(const png_unknown_chunk *chunk)
{
	size_t start = strnlen((const char *)chunk->data, chunk->size) + 2;
	uLongf size = MAX_PROFILE_BYTES;
	u8 *data = allocate(size);

	if (start > chunk->size ||
	    uncompress(data, &size, chunk->data + start, chunk->size - start))
		size = 0;

	return (struct bytes){ data, size };
}

static bool set_profile(struct color *color, struct bytes profile)
{
	bool done = profile.data && color_set_profile(color, profile.data, profile.size);

	free(profile.data);

	return done;
}

/* In the order of rank that the third edition of the standard gives. */
void png_notes_set_color(png_structp png, png_infop info, struct color *color)
{
	const png_unknown_chunk *chunk;
	double xy[4][2];
	unsigned int i;

	chunk = find_chunk(png, info, "cICP", 4);
	if (chunk && color_set_code_points(color, chunk->data))
		return;

	chunk = find_chunk(png, info, "iCCP", 1);
	if (chunk && set_profile(color, inflate_profile(chunk)))
		return;
	if (find_chunk(png, info, "sRGB", 1) ||
	    set_profile(color, find_raw_profile(png, info, "icc")) ||
	    set_profile(color, find_raw_profile(png, info, "icm")))
		return;

	chunk = find_chunk(png, info, "gAMA", 4);
	if (chunk)
		color_set_gamma(color, FIXED_ONE / png_get_uint_32(chunk->data));

	chunk = find_chunk(png, info, "cHRM", 32);
	for (i = 0; chunk && i < 8; i++)
		xy[i / 2][i % 2] = png_get_uint_32(chunk->data + 4 * i) / FIXED_ONE;
	if (chunk)
		color_set_primaries(color, xy);
}

static unsigned int raw_orientation(png_structp png, png_infop info, const char *type, bool xmp)
{
	struct bytes raw = find_raw_profile(png, info, type);
	unsigned int orientation = 0;

	if (raw.size)
		orientation = xmp ? xmp_orientation(raw.data, raw.size) :
				    exif_orientation(raw.data, raw.size);
	free(raw.data);

	return orientation;
}

/* Exif ranks before XMP. ImageMagick's own chunk and texts come last. */
unsigned int png_notes_orientation(png_structp png, png_infop info)
{
	const png_unknown_chunk *exif = find_chunk(png, info, "eXIf", 1) ?:
					find_chunk(png, info, "exIf", 1);
	const png_unknown_chunk *own = find_chunk(png, info, "orNT", 1);
	const char *xmp = find_text(png, info, "XML:com.adobe.xmp");
	const char *text = find_text(png, info, "exif:Orientation") ?:
			   find_text(png, info, "tiff:Orientation");

	return (exif ? exif_orientation(exif->data, exif->size) : 0) ?:
	       raw_orientation(png, info, "exif", false) ?:
	       raw_orientation(png, info, "APP1", false) ?:
	       (xmp ? xmp_orientation(xmp, strlen(xmp)) : 0) ?:
	       raw_orientation(png, info, "xmp", true) ?:
	       (own ? own->data[0] : 0) ?:
	       (text ? strtoul(text, NULL, 10) : 0);
}

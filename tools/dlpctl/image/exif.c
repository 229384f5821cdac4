// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>

#include <libexif/exif-data.h>

#include "common/memory.h"
#include "image/exif.h"
#include "image/image.h"

static const char exif_header[6] = "Exif\0";

unsigned int exif_orientation(const u8 *data, size_t size)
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

unsigned int exif_bare_orientation(const u8 *bare, size_t size)
{
	u8 *data = allocate(sizeof(exif_header) + size);
	unsigned int orientation;

	memcpy(data, exif_header, sizeof(exif_header));
	memcpy(data + sizeof(exif_header), bare, size);
	orientation = exif_orientation(data, sizeof(exif_header) + size);
	free(data);

	return orientation;
}

void exif_turn_upright(struct image *image, unsigned int orientation)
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

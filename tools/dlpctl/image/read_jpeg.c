// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <jpeglib.h>
#include <jerror.h>

#include "common/memory.h"
#include "image/exif.h"
#include "image/input.h"
#include "image/jpeg_store.h"
#include "image/read_jpeg.h"
#include "image/xmp.h"

/* Each kind of segment begins with its name and a zero. */
#define EXIF_NAME	"Exif"
#define XMP_NAME	"http://ns.adobe.com/xap/1.0/"
#define ICC_NAME	"ICC_PROFILE"

static void jpeg_failed(j_common_ptr jpeg)
{
	char message[JMSG_LENGTH_MAX];

	jpeg->err->format_message(jpeg, message);
	input_fail("cannot read this JPEG: %s", message);
}

/* libjpeg only warns when data is missing, and paints the rest gray. */
static void jpeg_warned(j_common_ptr jpeg, int level)
{
	int code = jpeg->err->msg_code;

	if (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE)
		jpeg_failed(jpeg);
}

static jpeg_saved_marker_ptr find_segment(j_decompress_ptr jpeg, const char *name)
{
	jpeg_saved_marker_ptr marker;

	for (marker = jpeg->marker_list; marker; marker = marker->next)
		if (marker->data_length > strlen(name) &&
		    !memcmp(marker->data, name, strlen(name) + 1))
			return marker;

	return NULL;
}

/* A profile ranks before Exif for the colors, and Exif before XMP for the orientation. */
static void read_notes(j_decompress_ptr jpeg, struct raster *raster)
{
	jpeg_saved_marker_ptr exif = find_segment(jpeg, EXIF_NAME);
	jpeg_saved_marker_ptr xmp = find_segment(jpeg, XMP_NAME);
	bool stated = false;
	unsigned int size;
	JOCTET *profile;

	if (find_segment(jpeg, ICC_NAME)) {
		jpeg_read_icc_profile(jpeg, &profile, &size);
		stated = color_set_profile(&raster->color, profile, size);
		free(profile);
	}
	if (exif && !stated)
		exif_set_color(&raster->color, exif->data, exif->data_length);

	if (exif)
		raster->orientation = exif_orientation(exif->data, exif->data_length);
	if (xmp && !raster->orientation)
		raster->orientation = xmp_orientation(xmp->data + sizeof(XMP_NAME),
						      xmp->data_length - sizeof(XMP_NAME));
}

void read_jpeg(FILE *file, struct raster *raster)
{
	struct jpeg_decompress_struct jpeg;
	struct jpeg_error_mgr errors;
	JSAMPROW line;

	jpeg.err = jpeg_std_error(&errors);
	errors.error_exit = jpeg_failed;
	errors.emit_message = jpeg_warned;
	jpeg_create_decompress(&jpeg);
	jpeg_store_attach(&jpeg);
	jpeg_stdio_src(&jpeg, file);
	jpeg_save_markers(&jpeg, JPEG_APP0 + 1, 0xffff);
	jpeg_save_markers(&jpeg, JPEG_APP0 + 2, 0xffff);
	jpeg_read_header(&jpeg, TRUE);

	/* Adobe's files have 0 for full ink. Any other could have it either way. */
	if (jpeg.out_color_space == JCS_CMYK && !jpeg.saw_Adobe_marker)
		input_refuse_model("CMYK without Adobe's marker");
	if (jpeg.out_color_space == JCS_UNKNOWN)
		input_refuse_model("neither gray, RGB nor CMYK");

	raster_begin(raster, jpeg.image_width, jpeg.image_height, jpeg.num_components, false,
		     MAXJSAMPLE);
	read_notes(&jpeg, raster);

	line = allocate(raster->width * raster->stride);
	jpeg_start_decompress(&jpeg);
	while (jpeg.output_scanline < raster->height) {
		jpeg_read_scanlines(&jpeg, &line, 1);
		raster_add_bytes(raster, line);
	}

	free(line);
	jpeg_store_free(&jpeg);
	jpeg_destroy_decompress(&jpeg);
}

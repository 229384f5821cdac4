// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include <jpeglib.h>
#include <jerror.h>
#include <linux/math.h>

#include "image/exif.h"
#include "image/input.h"
#include "image/read_jpeg.h"

static void jpeg_failed(j_common_ptr jpeg)
{
	char message[JMSG_LENGTH_MAX];

	jpeg->err->format_message(jpeg, message);
	errx(EXIT_FAILURE, "%s: cannot read this JPEG: %s", input_name(), message);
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

struct image read_jpeg(FILE *file)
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
	image = input_new_image(jpeg.image_width, jpeg.image_height);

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

	exif_turn_upright(&image, orientation);

	return image;
}

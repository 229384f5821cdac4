// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>
#include <stdlib.h>

#include <png.h>

#include "common/memory.h"
#include "image/input.h"
#include "image/png_notes.h"
#include "image/read_png.h"

static void png_failed(png_structp png, png_const_charp message)
{
	input_fail("damaged or incomplete PNG: %s", message);
}

/* libpng warns of small faults in chunks that it can do without. */
static void png_warned(png_structp png, png_const_charp message)
{
}

static void add_row(struct raster *raster, const u8 *row)
{
	unsigned int i;

	if (raster->white == 255) {
		raster_add_bytes(raster, row);
		return;
	}

	for (i = 0; i < raster->width * raster->stride; i++)
		raster->line[i] = png_get_uint_16(row + 2 * i);
	raster_add_line(raster);
}

/* The rows of an interlaced file are whole only in the last pass, so all of them are kept. */
static void read_rows(png_structp png, png_infop info, int passes, struct raster *raster)
{
	size_t bytes = png_get_rowbytes(png, info), pitch = passes > 1 ? bytes : 0;
	u8 *rows = allocate(bytes + pitch * (raster->height - 1));
	unsigned int y;

	while (passes--) {
		for (y = 0; y < raster->height; y++) {
			png_read_row(png, rows + y * pitch, NULL);
			if (!passes)
				add_row(raster, rows + y * pitch);
		}
	}
	free(rows);
}

void read_png(FILE *file, struct raster *raster)
{
	png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, png_failed,
						 png_warned);
	png_infop info = png_create_info_struct(png);
	int passes, type;

	if (!info)
		input_fail("cannot start libpng");

	png_init_io(png, file);
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	png_notes_keep(png);
	png_read_info(png, info);
	input_check_size(png_get_image_width(png, info), png_get_image_height(png, info));

	png_set_expand(png);
	passes = png_set_interlace_handling(png);
	png_read_update_info(png, info);

	type = png_get_color_type(png, info);
	raster_begin(raster, png_get_image_width(png, info), png_get_image_height(png, info),
		     type & PNG_COLOR_MASK_COLOR ? 3 : 1, type & PNG_COLOR_MASK_ALPHA,
		     (1 << png_get_bit_depth(png, info)) - 1);
	png_notes_set_color(png, info, &raster->color);
	read_rows(png, info, passes, raster);

	png_read_end(png, info);
	raster->orientation = png_notes_orientation(png, info);
	png_destroy_read_struct(&png, &info, NULL);
}

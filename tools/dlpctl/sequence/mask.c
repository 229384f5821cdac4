// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <stdlib.h>
#include <string.h>

#include <linux/minmax.h>

#include "image/read.h"
#include "image/write.h"
#include "sequence/mask.h"
#include "sequence/stripes.h"

#define HALF		128
/* A JPEG file's black and white stray this far. */
#define NOISE		48

/* Nothing is scaled, since stripes would come out uneven, and nobody would notice. */
static void check_size(const struct image *image, const char *path, const struct dlp_part *part)
{
	unsigned int width = image->file_width ?: image->width, cols = part->cols;
	unsigned int height = image->file_height ?: image->height, rows = part->rows;
	const struct dlp_mode *mode = dlp_part_mode(part, width, height);

	if (mode && mode->filter != DLP_FILTER_SUB_IMAGE)
		return;

	if (part->diamond)
		errx(EXIT_FAILURE, "%s is %ux%u, but a pattern must be %ux%u, %ux%u or %ux%u", path,
		     width, height, cols, rows, 2 * cols, rows, cols, rows / 2);
	errx(EXIT_FAILURE, "%s is %ux%u, but a pattern must be %ux%u", path, width, height, cols,
	     rows);
}

/* Each mirror takes the pixel that its center lies in. */
static void take_mask(struct image image, const char *path, const struct grid *grid, u8 *mask)
{
	const struct dlp_part *part = grid->part;
	unsigned int col, row;
	bool gray = false;

	check_size(&image, path, part);

	for (row = 0; row < part->rows; row++) {
		unsigned int y = row * image.height / part->rows;

		for (col = 0; col < part->cols; col++) {
			unsigned int x = image.width == part->cols ? col : grid_x(grid, col, row);
			const u8 *rgb = image_pixel(&image, x, y);
			u8 level = max(max(rgb[0], rgb[1]), rgb[2]);

			gray |= level > NOISE && level < 255 - NOISE;
			*mask++ = level >= HALF;
		}
	}
	free(image.pixels);

	if (gray)
		warnx("%s has shades of gray; a mirror is on where it has %d of 255 or more", path,
		      HALF);
}

void mask_load(struct playlist *list, unsigned int index, const struct grid *grid, u8 *mask)
{
	const struct playlist_item *item = &list->items[index];

	if (item->stripes)
		return stripes_draw(item->stripes, grid, mask);

	if (!item->page)
		list->file = image_open(item->name);
	take_mask(image_read_page(list->file, item->page, true), item->name, grid, mask);
	if (item->page + 1 == item->pages)
		image_close(list->file);
}

void mask_write(const u8 *mask, const struct grid *grid, const char *path)
{
	struct image image = image_new(grid->part->cols, grid->part->rows);
	size_t i;

	for (i = 0; i < grid_mirrors(grid); i++)
		memset(image.pixels + i * PIXEL_BYTES, mask[i] * 255, PIXEL_BYTES);

	image_write(&image, path);
	free(image.pixels);
}

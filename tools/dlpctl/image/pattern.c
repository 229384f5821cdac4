// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include <linux/array_size.h>
#include <linux/minmax.h>

#include "image/draw.h"
#include "image/pattern.h"

#define RED		0xff0000
#define GREEN		0x00ff00
#define BLUE		0x0000ff

#define CHECKER_FIELDS	4
/* Columns of mirrors from one diagonal to the next. */
#define DIAGONAL_PITCH	6

static void flat(struct canvas *canvas, u32 color)
{
	draw_box(&canvas->image, 0, 0, canvas->image.width, canvas->image.height, color);
}

static void ramp_between(struct image *image, int top, int bottom, u32 color)
{
	unsigned int x;

	for (x = 0; x < image->width; x++)
		draw_box(image, x, top, 1, bottom - top, GRAY(x * 256 / image->width) & color);
}

static void ramp(struct canvas *canvas, u32 color)
{
	ramp_between(&canvas->image, 0, canvas->image.height, color);
}

static void ramp_down(struct canvas *canvas, u32 color)
{
	struct image *image = &canvas->image;
	unsigned int y;

	for (y = 0; y < image->height; y++)
		draw_box(image, 0, y, image->width, 1, GRAY(y * 256 / image->height) & color);
}

static void color_ramps(struct canvas *canvas, u32 color)
{
	const u32 colors[] = { RED, GREEN, BLUE, color };
	size_t i, count = ARRAY_SIZE(colors), height = canvas->image.height;

	for (i = 0; i < count; i++)
		ramp_between(&canvas->image, i * height / count, (i + 1) * height / count,
			     colors[i]);
}

static void checkerboard(struct canvas *canvas, u32 color)
{
	struct image *image = &canvas->image;
	unsigned int x, y;

	for (y = 0; y < image->height; y++) {
		unsigned int row = y * CHECKER_FIELDS / image->height;

		for (x = 0; x < image->width; x++)
			if ((x * CHECKER_FIELDS / image->width + row) % 2 == 0)
				draw_box(image, x, y, 1, 1, color);
	}
}

/*
 * Diagonals of single mirrors. Each mirror shares an edge with the next if the
 * odd rows lie on the side that @left says. Otherwise they fall into dashes.
 */
static void diagonals(struct image *image, int x, int y, int width, int height, bool left,
		      u32 color)
{
	int col, row;

	for (row = y; row < y + height; row++)
		for (col = x; col < x + width; col++)
			if (col % DIAGONAL_PITCH == (row + left) / 2 % DIAGONAL_PITCH)
				draw_box(image, col, row, 1, 1, color);
}

static void orientation(struct canvas *canvas, u32 color)
{
	struct image *image = &canvas->image;
	int width = image->width, height = image->height;
	int dot = max(height / 240, 1), margin = 4 * dot;
	struct pen pen = { color, dot, canvas->diamonds ? 2 * dot : dot };
	int line = (TEXT_HEIGHT + 2) * pen.y_scale;
	int left;

	draw_frame(image, 0, 0, width, height, 1, color);
	draw_text(image, margin, margin, &pen, "TOP LEFT");
	draw_text(image, width - margin - text_width("BOTTOM RIGHT") * dot, height - line, &pen,
		  "BOTTOM RIGHT");
	if (!canvas->diamonds)
		return;

	draw_text(image, width / 8, height / 4 - line / 2, &pen, "Unbroken lines: odd rows shift");
	for (left = 0; left < 2; left++) {
		int x = left ? width / 8 : width * 5 / 8;

		/* A reflection about either axis moves the odd rows to the other side. */
		diagonals(image, x, height * 3 / 8, width / 4, height / 4, left != canvas->mirrored,
			  color);
		draw_text(image, x, height * 2 / 3, &pen, left ? "LEFT" : "RIGHT");
	}
}

/* The first four are from the data sheets' sections on image quality. */
static const struct pattern patterns[] = {
	{ "blue60", flat, 60, "inspection screen for dark blemishes" },
	{ "gray5", flat, GRAY(5), "the same, with one light source" },
	{ "gray10", flat, GRAY(10), "inspection screen for light blemishes and bright pixels" },
	{ "white", flat, WHITE, "inspection screen for dark pixels" },
	{ "black", flat, BLACK, "every mirror off" },
	{ "red", flat, RED, "full red" },
	{ "green", flat, GREEN, "full green" },
	{ "blue", flat, BLUE, "full blue" },
	{ "ramp", ramp, WHITE, "all 256 levels, from left to right" },
	{ "ramp-down", ramp_down, WHITE, "the same, from top to bottom" },
	{ "color-ramps", color_ramps, WHITE, "ramps of red, green, blue and white" },
	{ "checkerboard", checkerboard, WHITE, "4 x 4 fields, white at the top left" },
	{ "orientation", orientation, WHITE, "names two corners, and the side of the row shift" },
};

/* So that the data sheets' "Gray 10" will do, and "grey10". */
static bool is_spelling_of(const char *typed, const char *name)
{
	char before = '\0';

	for (;; before = *name++, typed++) {
		typed += strspn(typed, " -_\r\n");
		name += *name == '-';
		if (tolower((u8)*typed) != *name &&
		    !(before == 'r' && !strncmp(name, "ay", 2) && tolower((u8)*typed) == 'e'))
			return false;
		if (!*name)
			return true;
	}
}

const struct pattern *pattern_find(const char *name)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(patterns); i++)
		if (is_spelling_of(name, patterns[i].name))
			return &patterns[i];

	return NULL;
}

void pattern_list(FILE *out)
{
	size_t i;

	fputs("Patterns:\n", out);
	for (i = 0; i < ARRAY_SIZE(patterns); i++)
		fprintf(out, "  %-13s %s\n", patterns[i].name, patterns[i].summary);
}

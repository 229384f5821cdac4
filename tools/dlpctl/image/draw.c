// SPDX-License-Identifier: GPL-2.0-only

#include <linux/minmax.h>
#include <stb/stb_easy_font.h>

#include "image/draw.h"

/* More than any character has. */
#define MAX_STROKES	32

/* As stb_easy_font lays it out. Four make a rectangle, clockwise from the top left. */
struct vertex {
	float x, y, z;
	u8 color[4];
};

void draw_box(struct image *image, int x, int y, int width, int height, u32 color)
{
	int right = min(x + width, (int)image->width), bottom = min(y + height, (int)image->height);
	int i, j;

	for (j = max(y, 0); j < bottom; j++) {
		for (i = max(x, 0); i < right; i++) {
			u8 *pixel = image_pixel(image, i, j);

			pixel[0] = color >> 16;
			pixel[1] = color >> 8;
			pixel[2] = color;
		}
	}
}

void draw_frame(struct image *image, int x, int y, int width, int height, int thickness, u32 color)
{
	draw_box(image, x, y, width, thickness, color);
	draw_box(image, x, y + height - thickness, width, thickness, color);
	draw_box(image, x, y, thickness, height, color);
	draw_box(image, x + width - thickness, y, thickness, height, color);
}

void draw_text(struct image *image, int x, int y, const struct pen *pen, const char *text)
{
	struct vertex strokes[MAX_STROKES][4];

	for (; *text; text++) {
		char letter[2] = { *text };
		int count = stb_easy_font_print(0, 0, letter, NULL, strokes, sizeof(strokes));

		while (count--) {
			const struct vertex *from = &strokes[count][0], *to = &strokes[count][2];

			draw_box(image, x + from->x * pen->x_scale, y + from->y * pen->y_scale,
				 (to->x - from->x) * pen->x_scale, (to->y - from->y) * pen->y_scale,
				 pen->color);
		}
		x += text_width(letter) * pen->x_scale;
	}
}

int text_width(const char *text)
{
	return stb_easy_font_width((char *)text);
}

/* SPDX-License-Identifier: GPL-2.0-only */
/* Rectangles and text, clipped to the image. Colors are 0xRRGGBB. */

#ifndef DLPCTL_IMAGE_DRAW_H
#define DLPCTL_IMAGE_DRAW_H

#include "image/image.h"

#define BLACK		0x000000
#define WHITE		0xffffff
#define GRAY(level)	((level) * 0x010101)

/* In dots, as are the widths of text. */
#define TEXT_HEIGHT	9

/* A dot of text is @x_scale by @y_scale pixels. */
struct pen {
	u32 color;
	int x_scale, y_scale;
};

void draw_box(struct image *image, int x, int y, int width, int height, u32 color);
void draw_frame(struct image *image, int x, int y, int width, int height, int thickness, u32 color);

/* @text is one line of printable ASCII. */
void draw_text(struct image *image, int x, int y, const struct pen *pen, const char *text);
int text_width(const char *text);

#endif

// SPDX-License-Identifier: GPL-2.0-only
/* What a client draws in the cases that change only part of the picture. */

#include <stdlib.h>

#include <linux/array_size.h>

#include "bench.h"
#include "scenes.h"

#define DIGIT_WIDTH	48
#define DIGIT_HEIGHT	88
#define STROKE		10
#define ARROW_SIZE	80
#define LANE_WIDTH	6

int sway(unsigned int frame, int range)
{
	return range - abs((int)(frame % (2 * range)) - range);
}

static u32 *pixel_at(const struct dlp_layer *image, int x, int y)
{
	return (u32 *)(image->pixels + y * image->pitch) + x;
}

static void fill(const struct dlp_layer *image, int x, int y, int width, int height, u32 color)
{
	int i;

	for (; height; height--, y++)
		for (i = 0; i < width; i++)
			*pixel_at(image, x + i, y) = color;
}

static void draw_digit(const struct dlp_layer *image, int x, int y, int digit, u32 color)
{
	enum { W = DIGIT_WIDTH, H = DIGIT_HEIGHT, S = STROKE };
	static const u8 lit[] = { 0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f };
	static const struct { u8 x, y, width, height; } bars[] = {
		{ 0, 0, W, S }, { W - S, 0, S, H / 2 }, { W - S, H / 2, S, H / 2 },
		{ 0, H - S, W, S }, { 0, H / 2, S, H / 2 }, { 0, 0, S, H / 2 },
		{ 0, (H - S) / 2, W, S },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(bars); i++)
		if (lit[digit] >> i & 1)
			fill(image, x + bars[i].x, y + bars[i].y, bars[i].width, bars[i].height,
			     color);
}

/* The speed counts up, the arrow bobs, and the slanted lane line drifts sideways. */
static void paint_hud(const struct dlp_layer *image, unsigned int frame, u32 mask)
{
	int speed = 100 + frame % 100, top = 100 + sway(frame, 20), i;

	for (i = 2; i >= 0; i--, speed /= 10)
		draw_digit(image, 100 + i * (DIGIT_WIDTH + STROKE), 330, speed % 10, mask);

	for (i = 0; i < ARROW_SIZE / 2; i++)
		fill(image, 480 - i, top + i, 2 * i + 1, 1, 0x30c0ff & mask);
	fill(image, 480 - STROKE, top + i, 2 * STROKE, i, 0x30c0ff & mask);

	for (i = 0; i < 200; i++)
		fill(image, 600 + i + sway(frame, 30), 260 + i, LANE_WIDTH, 1, 0x40ff60 & mask);
}

void draw_hud(const struct dlp_layer *image, unsigned int frame)
{
	if (frame)
		paint_hud(image, frame - 1, 0);
	paint_hud(image, frame, 0xffffff);
}

void draw_square(const struct dlp_layer *image, unsigned int at, unsigned int size)
{
	unsigned int x, y;

	for (y = at; y < at + size; y++)
		for (x = at; x < at + size; x++)
			*pixel_at(image, x, y) = random_word();
}

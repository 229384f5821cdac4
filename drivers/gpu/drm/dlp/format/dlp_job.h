/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_JOB_H
#define DLP_JOB_H

#include "dlp_curve.h"
#include "dlp_part.h"

struct dlp_impl;

enum dlp_pixel_format {
	DLP_PIXEL_XRGB8888,
	DLP_PIXEL_XBGR8888,
	DLP_PIXEL_RGB888,
	DLP_PIXEL_RGB565,
	DLP_PIXEL_R8,		/* shown as grey */
	DLP_PIXEL_R1,		/* the leftmost pixel is bit 7 */
};

/* What a group of eight planes shows. */
enum dlp_color {
	DLP_COLOR_RED,
	DLP_COLOR_GREEN,
	DLP_COLOR_BLUE,
	DLP_COLOR_WHITE,	/* BT.709 luminance, taken in linear light */
};

/**
 * struct dlp_job - an image, and how to show it
 * @impl: the inner loops
 * @part: the DMD
 * @mode: one of @part's
 * @shift_left: odd rows lie to the left of even rows
 * @pixels: the start of the image's first line, at any alignment
 * @pitch: bytes from one line to the next
 * @x: pixels to skip at the start of each line
 * @format: of @pixels
 * @reflect_x: swap left and right
 * @reflect_y: swap top and bottom
 * @curve: from bytes to light
 * @num_colors: entries in @colors; a tile has eight planes for each
 * @colors: what each group of planes shows
 * @tiles: the output, aligned to 64 bytes
 */
struct dlp_job {
	const struct dlp_impl *impl;
	const struct dlp_part *part;
	const struct dlp_mode *mode;
	bool shift_left;
	const void *pixels;
	size_t pitch;
	unsigned int x;
	enum dlp_pixel_format format;
	bool reflect_x, reflect_y;
	const struct dlp_curve *curve;
	unsigned int num_colors;
	enum dlp_color colors[DLP_MAX_SOURCES];
	void *tiles;
};

#endif

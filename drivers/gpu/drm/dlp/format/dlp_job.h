/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_JOB_H
#define DLP_JOB_H

#include "dlp_curve.h"
#include "dlp_layer.h"
#include "dlp_part.h"

struct dlp_impl;
struct dlp_matrix;

/* What a group of eight planes shows. */
enum dlp_color {
	DLP_COLOR_RED,
	DLP_COLOR_GREEN,
	DLP_COLOR_BLUE,
	DLP_COLOR_WHITE,	/* BT.709 luminance, taken in linear light */
};

/**
 * struct dlp_job - a screen, and how to show it
 * @impl: the inner loops
 * @part: the DMD
 * @mode: one of @part's
 * @shift_left: odd rows lie to the left of even rows
 * @pixels: an image of the mode's size that takes the place of @layers, or NULL
 * @pitch: of @pixels, as in &struct dlp_layer
 * @x: likewise
 * @format: likewise; not video
 * @num_layers: entries in @layers. Where there is no layer, the pixels are 0
 * @layers: from the bottom up
 * @reflect_x: swap the whole screen's left and right
 * @reflect_y: swap its top and bottom
 * @curve: from bytes to light
 * @matrix: is applied to what @curve gives; NULL for none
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
	unsigned int num_layers;
	struct dlp_layer layers[DLP_MAX_LAYERS];
	bool reflect_x, reflect_y;
	const struct dlp_curve *curve;
	const struct dlp_matrix *matrix;
	unsigned int num_colors;
	enum dlp_color colors[DLP_MAX_SOURCES];
	void *tiles;
};

/* Makes one opaque image of the mode's size the only layer, and returns that. */
static inline struct dlp_layer *dlp_job_fill_screen(struct dlp_job *job, const void *pixels,
						    size_t pitch, enum dlp_pixel_format format)
{
	job->num_layers = 1;
	job->layers[0] = (struct dlp_layer){
		.pixels = pixels,
		.pitch = pitch,
		.format = format,
		.width = job->mode->width,
		.height = job->mode->height,
		.alpha = DLP_OPAQUE,
	};

	return &job->layers[0];
}

#endif

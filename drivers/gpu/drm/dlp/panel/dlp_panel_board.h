/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PANEL_BOARD_H
#define DLP_PANEL_BOARD_H

#include "../format/dlp_job.h"
#include "../format/dlp_sequence.h"

struct device;

#define DLP_REFRESH_HZ	60

enum dlp_picture_mode {
	DLP_PICTURE_VIDEO,
	DLP_PICTURE_LINEAR,
	DLP_PICTURE_BINARY,
};

/**
 * struct dlp_board - a DMD, and how it is lit and mounted
 * @part: its geometry
 * @timing: of its light sources
 * @colors: what each source shows
 * @picture_mode: until user space chooses
 * @num_modes: entries in @modes
 * @modes: those of @part that the connector lists, the preferred one first
 * @shift_left: odd rows lie to the left of even rows
 * @reflect_x: the picture must swap left and right
 * @reflect_y: the picture must swap top and bottom
 */
struct dlp_board {
	const struct dlp_part *part;
	struct dlp_timing timing;
	enum dlp_color colors[DLP_MAX_SOURCES];
	enum dlp_picture_mode picture_mode;
	unsigned int num_modes;
	const struct dlp_mode *modes[DLP_MAX_MODES];
	bool shift_left;
	bool reflect_x, reflect_y;
};

int dlp_board_parse(struct device *dev, struct dlp_board *board);

#endif

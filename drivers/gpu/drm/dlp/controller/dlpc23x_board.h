/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_BOARD_H
#define DLPC23X_BOARD_H

#include <drm/drm_modes.h>

#define DLPC23X_MAX_MODES	4

struct device;
struct dlp_part;

struct dlpc23x_mode {
	struct drm_display_mode timings;
	u8 batch;
};

/**
 * struct dlpc23x_board - what the device tree says of a controller
 * @part: the DMD that it drives
 * @modes: the preferred one first
 * @num_modes: entries in @modes
 * @bus_format: of its video input
 * @bus_flags: the clock edge and enable polarity of the board's timings
 * @openldi: that is not parallel
 * @swap_flips: the orientation's bit 0 is vertical
 * @brightness: at first
 * @startup_ms: the longest from PROJ_ON until it is initialised
 * @power_off_ms: the longest from the release of PROJ_ON until it is off
 * @command_ms: the longest that a command takes
 * @keep_alive_ms: between dimming commands, or 0
 */
struct dlpc23x_board {
	const struct dlp_part *part;
	struct dlpc23x_mode modes[DLPC23X_MAX_MODES];
	unsigned int num_modes;
	u32 bus_format;
	u32 bus_flags;
	bool openldi;
	bool swap_flips;
	u32 brightness;
	u32 startup_ms;
	u32 power_off_ms;
	u32 command_ms;
	u32 keep_alive_ms;
};

int dlpc23x_parse(struct device *dev, struct dlpc23x_board *board);

#endif

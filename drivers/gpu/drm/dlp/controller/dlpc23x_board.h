/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_BOARD_H
#define DLPC23X_BOARD_H

#include <drm/drm_modes.h>

#define DLPC23X_MAX_MODES	5
#define DLPC23X_MAX_LIGHTS	8

/* The commands whose opcodes are not known to this driver, and which a board may give. */
enum dlpc23x_given {
	DLPC23X_TEMPERATURES,
	DLPC23X_ERROR_HISTORY,
	DLPC23X_CURRENT_SOURCE,
	DLPC23X_CLEAR_STATUS,
	DLPC23X_PWM,
	DLPC23X_NUM_GIVEN
};

struct device;
struct device_node;
struct dlp_part;

struct dlpc23x_mode {
	struct drm_display_mode timings;
	u8 batch;
};

/**
 * struct dlpc23x_board - what the device tree says of a controller
 * @part: the DMD that it drives
 * @connector: the name of another driver's that it follows, or NULL for a bridge
 * @headlight: its firmware has PWM in place of dimming, and no bezel offset
 * @modes: the preferred one first
 * @num_modes: entries in @modes
 * @bus_format: of its video input
 * @bus_flags: the clock edge and enable polarity of the board's timings
 * @openldi: that is not parallel
 * @swap_flips: the orientation's bit 0 is vertical
 * @bezel: the horizontal and the vertical offset, at first
 * @opcodes: above 0xff for a command that the board does not give
 * @light_opcode: that of dimming, or of a headlight's PWM
 * @full_scale: each value of that command, at full brightness
 * @num_lights: entries in @full_scale, or 0 for a headlight whose PWM opcode is not given
 * @brightness: at first
 * @startup_ms: the longest from PROJ_ON until it is initialized
 * @power_off_ms: the longest from the release of PROJ_ON until it is off
 * @command_ms: the longest that a command takes
 * @keep_alive_ms: between dimming commands, or 0
 */
struct dlpc23x_board {
	const struct dlp_part *part;
	const char *connector;
	bool headlight;
	struct dlpc23x_mode modes[DLPC23X_MAX_MODES];
	unsigned int num_modes;
	u32 bus_format;
	u32 bus_flags;
	bool openldi;
	bool swap_flips;
	s32 bezel[2];
	u32 opcodes[DLPC23X_NUM_GIVEN];
	u8 light_opcode;
	u32 full_scale[DLPC23X_MAX_LIGHTS];
	unsigned int num_lights;
	u32 brightness;
	u32 startup_ms;
	u32 power_off_ms;
	u32 command_ms;
	u32 keep_alive_ms;
};

static inline bool dlpc23x_gives(const struct dlpc23x_board *board, enum dlpc23x_given command)
{
	return board->opcodes[command] <= U8_MAX;
}

static inline bool dlpc23x_can_dim(const struct dlpc23x_board *board)
{
	return board->num_lights;
}

int dlpc23x_parse(struct device *dev, struct dlpc23x_board *board);
struct device_node *dlpc23x_board_find_dmd(struct device *dev);
const struct dlpc23x_mode *dlpc23x_board_mode(const struct dlpc23x_board *board, u32 width,
					      u32 height);
int dlpc23x_board_check_bezel(struct device *dev, const struct dlpc23x_board *board,
			      const char *name, s32 x, s32 y);

#endif

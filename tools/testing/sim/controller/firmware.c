// SPDX-License-Identifier: GPL-2.0-only
/* The DLPC23x's mode, batches, errors and watchdog, which its commands and its faults both use. */

#include "controller/firmware.h"

const struct sim_batch *sim_find_batch(const struct sim_controller *controller, u32 index)
{
	for (unsigned int i = 0; i < controller->batch_count; i++)
		if (controller->batches[i].index == index)
			return &controller->batches[i];
	return NULL;
}

void sim_controller_feed_watchdog(struct sim_board *board)
{
	struct sim_controller *controller = board->controller;

	if (controller->watchdog_ns)
		controller->firmware.watchdog_ns = board->now_ns + controller->watchdog_ns;
}

void sim_controller_set_mode(struct sim_board *board, enum sim_mode mode)
{
	struct sim_firmware *firmware = &board->controller->firmware;

	if (mode == firmware->mode)
		return;

	firmware->mode = mode;
	firmware->orientation = firmware->next_orientation;
	if (mode == SIM_DISPLAY && !firmware->watchdog_ns)
		sim_controller_feed_watchdog(board);
}

/* The bits stay set until the host clears them. Only the code is that of the latest error. */
void sim_controller_error(struct sim_board *board, u16 error)
{
	struct sim_firmware *firmware = &board->controller->firmware;

	firmware->errors = (firmware->errors & SIM_ERROR_KINDS) | error;
	if (firmware->error_count < SIM_HISTORY)
		firmware->history[firmware->error_count++] = (u32)error << 16 | firmware->host_tag;
}

void sim_controller_garbled(struct sim_board *board)
{
	board->controller->firmware.tag = SIM_UNKNOWN_TAG;
	sim_controller_error(board, SIM_LINK_ERROR | SIM_CODE_CHECK);
}

bool sim_controller_hears(const struct sim_board *board)
{
	const struct sim_controller *controller = board->controller;

	/* On I2C nothing is acknowledged before the boot has ended. */
	return controller->on && board->now_ns >= controller->firmware.awake_ns &&
	       !(controller->i2c && controller->firmware.mode == SIM_BOOT);
}

/* Whether a fault may have kept the host from sending a command. In a panic it has no bus. */
bool sim_controller_excuses(const struct sim_board *board)
{
	return board->controller->host.write_hit || board->controller->host.status_hit ||
	       board->panicking;
}

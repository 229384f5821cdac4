// SPDX-License-Identifier: GPL-2.0-only
/* What the DLPC23x answers to a Read Pre-Fetch. */

#include <linux/unaligned.h>

#include "controller/reads.h"

#define SIM_NO_SOURCE	3
#define SIM_PARALLEL	0x40

/* The sixteenths are added to the degrees, even below zero. */
static int sim_read_temperature(const struct sim_board *board, u8 which, u8 *data)
{
	int sixteenths = (clamp(board->sensor_mc, -128000, 127999) + 128000) * 16 / 1000;

	if (which > 3)
		return -EINVAL;

	data[0] = sixteenths % 16 << 4;
	data[1] = sixteenths / 16 - 128;
	data[2] = 0;
	return 3;
}

static int sim_read_history(const struct sim_firmware *firmware, u8 *data)
{
	data[0] = firmware->error_count;
	for (int i = 0; i < SIM_HISTORY; i++)
		put_unaligned_le32(firmware->history[i], data + 1 + 4 * i);
	return 1 + 4 * SIM_HISTORY;
}

static int sim_read_source(const struct sim_controller *controller, u8 *data)
{
	const struct sim_firmware *firmware = &controller->firmware;
	const struct sim_video *video = &controller->video;
	u32 width = sim_total(&video->h), height = sim_total(&video->v);

	memset(data, 0, 15);
	data[0] = firmware->mode == SIM_DISPLAY ? firmware->input : SIM_NO_SOURCE;
	if (data[0] != SIM_EXTERNAL || !video->clock_hz)
		return 15;

	put_unaligned_le16(DIV_ROUND_CLOSEST(8 * video->clock_hz, width * height), data + 1);
	data[3] = SIM_PARALLEL;
	data[4] = (video->v.polarity == SIM_SYNC_HIGH) | (video->h.polarity == SIM_SYNC_HIGH) << 1 |
		  (video->edge == SIM_SYNC_HIGH) << 2 | (video->data_enable == SIM_SYNC_HIGH) << 3;
	put_unaligned_le16(DIV_ROUND_CLOSEST(video->clock_hz, 125000), data + 5);
	put_unaligned_le16(width, data + 7);
	put_unaligned_le16(height, data + 9);
	put_unaligned_le16(video->h.active, data + 11);
	put_unaligned_le16(video->v.active, data + 13);
	return 15;
}

/* Fills @data, which has room for SIM_MAX_READ. Returns its size, or -EINVAL for no such read. */
int sim_read(const struct sim_board *board, u8 opcode, u8 parameter, u8 *data)
{
	const struct sim_controller *controller = board->controller;
	const struct sim_firmware *firmware = &controller->firmware;

	if (opcode == controller->given[SIM_GIVEN_TEMPERATURES])
		return sim_read_temperature(board, parameter, data);
	if (opcode == controller->given[SIM_GIVEN_HISTORY])
		return sim_read_history(firmware, data);
	if (opcode == controller->given[SIM_GIVEN_SOURCE])
		return sim_read_source(controller, data);

	if (opcode == 0x04)
		data[0] = firmware->mode - SIM_STANDBY;
	else if (opcode == 0x06)
		data[0] = firmware->input;
	else if (opcode == 0x19)
		data[0] = firmware->next_orientation;
	else
		return -EINVAL;
	return 1;
}

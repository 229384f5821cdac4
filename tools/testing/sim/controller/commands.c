// SPDX-License-Identifier: GPL-2.0-only
/* The DLPC23x's commands. Their order is judged as they arrive; they act as they finish. */

#include "controller/commands.h"
#include "controller/firmware.h"
#include "core/faults.h"
#include "core/record.h"
#include "core/witness.h"

enum { SIM_ASK_STANDBY, SIM_ASK_DISPLAY, SIM_ASK_CALIBRATION };

static void sim_judge_mode(struct sim_board *board, u16 value)
{
	const struct sim_firmware *firmware = &board->controller->firmware;

	if (value != SIM_ASK_DISPLAY)
		return;

	if (!board->controller->video.clock_hz)
		sim_violation(board, "display-without-video", "no video runs");
	else if (!firmware->selected)
		sim_violation(board, "display-without-source",
			      "the video has not been selected since it started");
}

static bool sim_run_mode(struct sim_board *board, u16 value)
{
	if (value == SIM_ASK_STANDBY)
		sim_controller_set_mode(board, SIM_STANDBY);
	else if (value == SIM_ASK_CALIBRATION)
		sim_controller_set_mode(board, SIM_CALIBRATION);
	else if (sim_video_fits(board->controller) && !sim_strikes(board, SIM_STAY_IN_STANDBY))
		sim_controller_set_mode(board, SIM_DISPLAY);
	return true;
}

static void sim_judge_source(struct sim_board *board, u16 value)
{
	const struct sim_batch *batch = &board->controller->firmware.batch;
	const struct sim_video *video = &board->controller->video;

	if (value != SIM_EXTERNAL)
		return;

	if (!video->clock_hz)
		sim_violation(board, "source-without-video", "no video runs");
	else if (video->h.active != batch->width || video->v.active != batch->height)
		sim_violation(board, "video-size", "the video is %ux%u, and batch %u set %ux%u",
			      video->h.active, video->v.active, batch->index, batch->width,
			      batch->height);
}

static bool sim_run_source(struct sim_board *board, u16 value)
{
	struct sim_firmware *firmware = &board->controller->firmware;

	firmware->input = value;
	firmware->selected = value == SIM_EXTERNAL && board->controller->video.clock_hz;
	firmware->orientation = firmware->next_orientation;
	return true;
}

static bool sim_run_orientation(struct sim_board *board, u16 value)
{
	board->controller->firmware.next_orientation = value;
	return true;
}

static void sim_judge_batch(struct sim_board *board, u16 value)
{
	const struct sim_controller *controller = board->controller;

	if (!sim_find_batch(controller, value))
		sim_violation(board, "bad-batch", "the flash image has no batch %u", value);
	if (controller->firmware.mode != SIM_STANDBY)
		sim_violation(board, "batch-outside-standby", "batch %u is sent", value);
	else if (controller->video.clock_hz)
		sim_violation(board, "video-before-batch", "batch %u is sent with video on", value);
}

static bool sim_run_batch(struct sim_board *board, u16 value)
{
	const struct sim_batch *batch = sim_find_batch(board->controller, value);

	if (batch)
		board->controller->firmware.batch = *batch;
	return batch;
}

static bool sim_run_dimming(struct sim_board *board, u16 value)
{
	board->light = value;
	sim_controller_feed_watchdog(board);
	return true;
}

static const struct sim_opcode sim_opcodes[] = {
	{ 0x03, 1, 2, { "standby", "display", "calibration" }, sim_judge_mode, sim_run_mode },
	{ 0x05, 1, 2, { "source", "pattern", "splash" }, sim_judge_source, sim_run_source },
	{ 0x18, 1, 3, { "orientation" }, NULL, sim_run_orientation },
	{ SIM_OPCODE_BATCH, 1, U8_MAX, { "batch" }, sim_judge_batch, sim_run_batch },
	{ 0x50, 2, U16_MAX, { "dimming" }, NULL, sim_run_dimming },
};

const struct sim_opcode *sim_find_opcode(u8 code)
{
	for (int i = 0; i < ARRAY_SIZE(sim_opcodes); i++)
		if (sim_opcodes[i].code == code)
			return &sim_opcodes[i];
	return NULL;
}

const char *sim_command_name(const struct sim_opcode *opcode, u16 value)
{
	return opcode->names[opcode->names[1] ? value : 0];
}

void sim_command_finish(struct sim_board *board)
{
	struct sim_firmware *firmware = &board->controller->firmware;
	const struct sim_opcode *opcode = firmware->command;
	bool done = !firmware->fails && !firmware->emergency && opcode->run(board, firmware->value);

	firmware->command = NULL;
	firmware->tag = firmware->command_tag;
	if (firmware->emergency)
		firmware->errors |= SIM_COMMAND_ERROR;
	else if (!done)
		firmware->errors = SIM_COMMAND_ERROR | SIM_CODE_REFUSED;
	sim_record(board, "%s-%s", done ? "did" : "failed",
		   sim_command_name(opcode, firmware->value));
}

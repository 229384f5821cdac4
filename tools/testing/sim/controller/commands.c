// SPDX-License-Identifier: GPL-2.0-only
/* The DLPC23x's commands. Their order is judged as they arrive; they act as they finish. */

#include "controller/commands.h"
#include "controller/firmware.h"
#include "controller/reads.h"
#include "core/faults.h"
#include "core/record.h"
#include "core/witness.h"

enum { SIM_ASK_STANDBY, SIM_ASK_DISPLAY, SIM_ASK_CALIBRATION };

#define SIM_OPCODE_BEZEL	0x1f
#define SIM_OPCODE_DIMMING	0x50

static void sim_judge_mode(struct sim_board *board, u64 value)
{
	const struct sim_firmware *firmware = &board->controller->firmware;

	if (value != SIM_ASK_DISPLAY || firmware->internal)
		return;

	if (!board->controller->video.clock_hz)
		sim_violation(board, "display-without-video", "no video runs");
	else if (!firmware->selected)
		sim_violation(board, "display-without-source",
			      "the video has not been selected since it started");
}

static bool sim_can_display(struct sim_board *board)
{
	const struct sim_firmware *firmware = &board->controller->firmware;

	return !firmware->failed_self_test &&
	       (firmware->internal ||
		(sim_video_fits(board->controller) && !sim_fault(board, SIM_VIDEO_DROP)));
}

static bool sim_run_mode(struct sim_board *board, u64 value)
{
	if (value == SIM_ASK_STANDBY)
		sim_controller_set_mode(board, SIM_STANDBY);
	else if (value == SIM_ASK_CALIBRATION)
		sim_controller_set_mode(board, SIM_CALIBRATION);
	else if (sim_can_display(board) && !sim_strikes(board, SIM_STAY_IN_STANDBY))
		sim_controller_set_mode(board, SIM_DISPLAY);
	return true;
}

static void sim_judge_source(struct sim_board *board, u64 value)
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

static bool sim_run_source(struct sim_board *board, u64 value)
{
	struct sim_firmware *firmware = &board->controller->firmware;

	firmware->input = value;
	firmware->internal = value != SIM_EXTERNAL;
	firmware->selected = value == SIM_EXTERNAL && board->controller->video.clock_hz;
	firmware->orientation = firmware->next_orientation;
	return true;
}

static bool sim_run_orientation(struct sim_board *board, u64 value)
{
	board->controller->firmware.next_orientation = value;
	return true;
}

static void sim_judge_batch(struct sim_board *board, u64 value)
{
	const struct sim_controller *controller = board->controller;

	if (!sim_find_batch(controller, value))
		sim_violation(board, "bad-batch", "the flash image has no batch %llu", value);
	if (controller->firmware.mode != SIM_STANDBY)
		sim_violation(board, "batch-outside-standby", "batch %llu is sent", value);
	else if (controller->video.clock_hz && !controller->cabled)
		sim_violation(board, "video-before-batch", "batch %llu meets video", value);
}

static bool sim_run_batch(struct sim_board *board, u64 value)
{
	const struct sim_batch *batch = sim_find_batch(board->controller, value);

	if (!batch)
		return false;

	board->controller->firmware.batch = *batch;
	board->controller->firmware.tag = SIM_LAST_BATCH_TAG;
	return true;
}

static bool sim_run_dimming(struct sim_board *board, u64 value)
{
	board->light = value;
	sim_controller_feed_watchdog(board);
	return true;
}

/* Three duties, as the command's read gives them. Here the first is the light. */
static bool sim_run_pwm(struct sim_board *board, u64 value)
{
	return (u16)value <= SIM_PWM_FULL && (u16)(value >> 16) <= SIM_PWM_FULL &&
	       value >> 32 <= SIM_PWM_FULL && sim_run_dimming(board, (u16)value);
}

static bool sim_bezel_fits(const struct sim_batch *batch, s16 x, s16 y)
{
	int step = batch->width == 1220 || batch->width == 1358 ? 32 : 2;

	return !(x % step) && !(y % 4) && 10 * abs(x) <= batch->width &&
	       2 * abs(y) <= batch->height;
}

static void sim_judge_bezel(struct sim_board *board, u64 value)
{
	if (!sim_bezel_fits(&board->controller->firmware.batch, value, value >> 16))
		sim_violation(board, "bad-payload", "the bezel offset is %d, %d", (s16)value,
			      (s16)(value >> 16));
}

static bool sim_run_bezel(struct sim_board *board, u64 value)
{
	struct sim_firmware *firmware = &board->controller->firmware;

	if (!sim_bezel_fits(&firmware->batch, value, value >> 16) ||
	    sim_strikes(board, SIM_BEZEL_REFUSED))
		return false;

	firmware->bezel_x = value;
	firmware->bezel_y = value >> 16;
	return true;
}

static bool sim_run_reset(struct sim_board *board, u64 value)
{
	board->controller->firmware.resets = true;
	return true;
}

static bool sim_run_prepare(struct sim_board *board, u64 value)
{
	return board->controller->firmware.mode == SIM_DISPLAY;
}

static bool sim_run_clear(struct sim_board *board, u64 value)
{
	board->controller->firmware.errors = 0;
	board->controller->firmware.tag = 0;
	return true;
}

static bool sim_run_fetch(struct sim_board *board, u64 value)
{
	struct sim_firmware *firmware = &board->controller->firmware;
	int size = sim_read(board, value, value >> 8, firmware->read_data);

	if (size < 0) {
		sim_violation(board, "bad-opcode", "there is no read %02x", (u8)value);
		return false;
	}

	firmware->read_size = size;
	firmware->read_ready = true;
	return true;
}

static const struct sim_opcode sim_opcodes[] = {
	{ 0x00, 0, 0, 0, { "reset" }, NULL, sim_run_reset },
	{ 0x01, 1, 2, U16_MAX, { "fetch" }, NULL, sim_run_fetch },
	{ 0x03, 1, 1, 2, { "standby", "display", "calibration" }, sim_judge_mode, sim_run_mode },
	{ 0x05, 1, 1, 2, { "source", "pattern", "splash" }, sim_judge_source, sim_run_source },
	{ 0x07, 0, 0, 0, { "prepare" }, NULL, sim_run_prepare },
	{ 0x18, 1, 1, 3, { "orientation" }, NULL, sim_run_orientation },
	{ SIM_OPCODE_BEZEL, 4, 4, U32_MAX, { "bezel" }, sim_judge_bezel, sim_run_bezel },
	{ SIM_OPCODE_BATCH, 1, 1, U8_MAX, { "batch" }, sim_judge_batch, sim_run_batch },
	{ SIM_OPCODE_DIMMING, 2, 2, U16_MAX, { "dimming" }, NULL, sim_run_dimming },
};

static const struct sim_opcode sim_clear = { 0, 0, 0, 0, { "clear" }, NULL, sim_run_clear };
static const struct sim_opcode sim_pwm = { 0, 6, 6, U64_MAX, { "pwm" }, NULL, sim_run_pwm };

const struct sim_opcode *sim_find_opcode(const struct sim_controller *controller, u8 code)
{
	if (code == controller->given[SIM_GIVEN_CLEAR])
		return &sim_clear;
	if (code == controller->given[SIM_GIVEN_PWM])
		return &sim_pwm;
	/* A headlight has its PWM in place of dimming, and no bezel offset. */
	if (controller->headlight && (code == SIM_OPCODE_DIMMING || code == SIM_OPCODE_BEZEL))
		return NULL;

	for (int i = 0; i < ARRAY_SIZE(sim_opcodes); i++)
		if (sim_opcodes[i].code == code)
			return &sim_opcodes[i];
	return NULL;
}

const char *sim_command_name(const struct sim_opcode *opcode, u64 value)
{
	return opcode->names[opcode->names[1] ? value : 0];
}

void sim_command_finish(struct sim_board *board)
{
	struct sim_firmware *firmware = &board->controller->firmware;
	const struct sim_opcode *opcode = firmware->command;
	/* After a shutdown it can still be asked why. */
	bool able = !firmware->emergency || opcode->run == sim_run_fetch;
	bool done;

	firmware->command = NULL;
	firmware->tag = firmware->command_tag;
	done = able && !firmware->fails && !firmware->garbled &&
	       opcode->run(board, firmware->value);
	if (firmware->garbled)
		sim_controller_error(board, SIM_LINK_ERROR | SIM_CODE_CHECK);
	else if (!done)
		sim_controller_error(board, SIM_COMMAND_ERROR | SIM_CODE_REFUSED);
	sim_record(board, "%s-%s", done ? "did" : "failed",
		   sim_command_name(opcode, firmware->value));
}

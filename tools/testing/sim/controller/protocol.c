// SPDX-License-Identifier: GPL-2.0-only
/* The DLPC23x's frames, on either bus: their checks, their tags and their replies. */

#include <linux/unaligned.h>

#include "controller/commands.h"
#include "controller/firmware.h"
#include "controller/protocol.h"
#include "core/clock.h"
#include "core/faults.h"
#include "core/record.h"
#include "core/witness.h"

#define SIM_INITIALISED		BIT(0)
#define SIM_IN_PROGRESS		BIT(1)
#define SIM_SYSTEM_BUSY		BIT(2)
#define SIM_READ_READY		BIT(3)
#define SIM_SHUT_DOWN		BIT(5)
#define SIM_MODE_SHIFT		6

#define SIM_NOISE		0x10

static u8 sim_crc(const u8 *bytes, size_t size)
{
	u8 crc = 0xff;

	while (size--) {
		crc ^= *bytes++;
		for (int bit = 0; bit < 8; bit++)
			crc = crc << 1 ^ (crc & 0x80 ? 0x07 : 0);
	}
	return crc;
}

static u8 sim_next_tag(const struct sim_firmware *firmware)
{
	return firmware->host_tag % SIM_LAST_TAG + 1;
}

static void sim_judge_tag(struct sim_board *board, const u8 *frame, bool in_turn)
{
	u8 tag = frame[1], next = sim_next_tag(&board->controller->firmware);

	if (!tag || tag > SIM_LAST_TAG || (in_turn && tag != next))
		sim_violation(board, "bad-tag", "opcode %02x has tag %02x, and %02x is next",
			      frame[0], tag, next);
}

static int sim_short_status(struct sim_board *board, const u8 *frame, u8 *reply)
{
	struct sim_firmware *firmware = &board->controller->firmware;
	bool running = firmware->command && board->now_ns >= firmware->start_ns;
	struct sim_host *host = &board->controller->host;

	board->controller->polls++;
	if (frame[2])
		sim_violation(board, "bad-payload", "Short Status takes no data");
	sim_judge_tag(board, frame, host->knows_tag && !host->upset);
	host->owes_poll = false;
	if (!sim_controller_hears(board))
		return -ENXIO;

	host->status_hit = true;
	if (sim_strikes(board, SIM_SILENCE))
		return -ENXIO;
	if (sim_strikes(board, SIM_CRC_REQUEST)) {
		sim_controller_error(board, SIM_LINK_ERROR | SIM_CODE_CHECK);
		return 0;
	}

	reply[0] = SIM_SHORT_STATUS;
	reply[1] = frame[1];
	reply[2] = 4;
	reply[3] = firmware->mode << SIM_MODE_SHIFT | (firmware->emergency ? SIM_SHUT_DOWN : 0) |
		   (running ? SIM_IN_PROGRESS | SIM_SYSTEM_BUSY : 0) |
		   (firmware->read_ready ? SIM_READ_READY : 0) |
		   (firmware->mode == SIM_BOOT ? SIM_SYSTEM_BUSY : SIM_INITIALISED);
	reply[4] = running && firmware->command->code == SIM_OPCODE_BATCH ? SIM_FIRST_BATCH_TAG :
									    firmware->tag;
	put_unaligned_le16(firmware->errors, &reply[5]);
	reply[7] = sim_crc(reply, 7);

	/* The flipped bit reads as an emergency, so a host that skips the check is found out. */
	if (sim_strikes(board, SIM_CRC_STATUS)) {
		reply[3] ^= SIM_SHUT_DOWN;
	} else {
		host->status_hit = false;
		host->unaware = false;
		host->knows_tag = firmware->mode != SIM_BOOT && !firmware->command;
	}
	return SIM_STATUS_BYTES;
}

static int sim_read_activate(struct sim_board *board, const u8 *frame, u8 *reply)
{
	struct sim_firmware *firmware = &board->controller->firmware;
	struct sim_host *host = &board->controller->host;
	u16 size = firmware->read_ready ? firmware->read_size : 0;
	u8 *data = reply + SIM_READ_HEADER;

	if (frame[2])
		sim_violation(board, "bad-payload", "Read Activate takes no data");
	if (!host->unaware && (!firmware->read_ready || host->owes_poll))
		sim_violation(board, "read-early", "no Short Status has said that data are ready");
	sim_judge_tag(board, frame, !host->unaware);
	if (!sim_controller_hears(board))
		return -ENXIO;

	firmware->host_tag = frame[1];
	firmware->read_ready = false;
	reply[0] = SIM_READ_ACTIVATE;
	reply[1] = frame[1];
	reply[2] = 2;
	put_unaligned_le16(size, &reply[3]);
	reply[5] = sim_crc(reply, 5);
	memcpy(data, firmware->read_data, size);
	data[size] = sim_crc(data, size);
	if (sim_strikes(board, SIM_CRC_READ)) {
		data[size / 2] ^= SIM_NOISE;
		host->write_hit = true;
	}
	return SIM_READ_HEADER + size + 1;
}

/* Says whether the controller can take a write now. */
static bool sim_judge_moment(struct sim_board *board, const u8 *frame)
{
	const struct sim_firmware *firmware = &board->controller->firmware;
	const struct sim_host *host = &board->controller->host;

	if (firmware->mode == SIM_BOOT) {
		if (!host->unaware || !board->controller->on)
			sim_violation(board, "not-initialised", "opcode %02x is sent", frame[0]);
		return false;
	}
	if (firmware->command && frame[1] == firmware->command_tag) {
		sim_violation(board, "sent-twice", "opcode %02x is sent again before it has run",
			      frame[0]);
		return false;
	}
	if (firmware->command) {
		sim_violation(board, "in-progress", "opcode %02x is sent during %02x", frame[0],
			      firmware->command->code);
		return false;
	}
	if (host->owes_poll)
		sim_violation(board, "no-poll", "opcode %02x follows a write unchecked", frame[0]);
	sim_judge_tag(board, frame, !host->unaware);
	return true;
}

static void sim_begin(struct sim_board *board, const struct sim_opcode *opcode, u8 tag, u64 value)
{
	struct sim_controller *controller = board->controller;
	struct sim_firmware *firmware = &controller->firmware;
	bool slow = sim_strikes(board, SIM_BUSY);

	if (opcode->judge && !controller->host.unaware)
		opcode->judge(board, value);

	firmware->host_tag = tag;
	firmware->read_ready = false;
	firmware->command = opcode;
	firmware->command_tag = tag;
	firmware->value = value;
	firmware->fails = sim_strikes(board, SIM_COMMAND_FAILS);
	firmware->garbled = sim_strikes(board, SIM_COMM_ERROR);
	firmware->hangs = sim_strikes(board, SIM_HANG);
	firmware->start_ns = board->now_ns;
	if (sim_strikes(board, SIM_QUEUED))
		firmware->start_ns += controller->queue_ns;
	firmware->done_ns = firmware->start_ns + (slow ? controller->busy_ns :
		opcode->code == SIM_OPCODE_BATCH ? controller->batch_ns : controller->command_ns);
	controller->host.write_hit = slow || firmware->fails || firmware->garbled ||
				     firmware->hangs;
	controller->host.owes_poll = true;
	controller->host.knows_tag = false;
}

static int sim_write(struct sim_board *board, const u8 *frame, u8 *reply)
{
	struct sim_controller *controller = board->controller;
	const struct sim_opcode *opcode = sim_find_opcode(controller, frame[0]);
	bool known, ready;
	u64 value = 0;

	for (int i = frame[2]; i--;)
		value = value << 8 | frame[3 + i];
	known = opcode && frame[2] >= opcode->least && frame[2] <= opcode->most &&
		value <= opcode->max;

	controller->writes++;
	if (known) {
		/* A fault that is armed at this event meets this frame. */
		sim_record(board, "got-%s", sim_command_name(opcode, value));
		sim_settle(board);
	} else {
		sim_violation(board, opcode ? "bad-payload" : "bad-opcode", "%*ph",
			      min(frame[2] + SIM_FRAME_OVERHEAD, 16), frame);
	}

	ready = sim_judge_moment(board, frame);
	if (!sim_controller_hears(board))
		return -ENXIO;
	if (sim_strikes(board, SIM_SILENCE)) {
		controller->host.write_hit = true;
		return -ENXIO;
	}

	if (ready && !known) {
		controller->firmware.tag = frame[1];
		controller->firmware.host_tag = frame[1];
		sim_controller_error(board, SIM_COMMAND_ERROR | SIM_CODE_REFUSED);
	} else if (ready && sim_strikes(board, SIM_CRC_WRITE)) {
		sim_controller_garbled(board);
		controller->host.write_hit = true;
	} else if (ready) {
		sim_begin(board, opcode, frame[1], value);
	}

	if (!reply)
		return 0;

	/* This leaves while the frame still arrives, so it cannot tell of a bad check byte. */
	reply[0] = frame[0];
	reply[1] = frame[1];
	reply[2] = 0;
	reply[3] = sim_crc(reply, 3);
	if (sim_strikes(board, SIM_CRC_ECHO)) {
		reply[3] ^= SIM_NOISE;
		controller->host.write_hit = true;
	}
	return SIM_FRAME_OVERHEAD;
}

/*
 * Judges and takes one frame. @reply has room for SIM_MAX_REPLY, and is NULL
 * for a write on I2C. Returns the size of the reply, or -ENXIO if nobody hears.
 */
int sim_protocol_frame(struct sim_board *board, const u8 *frame, size_t size, u8 *reply)
{
	sim_settle(board);
	if (size < SIM_FRAME_OVERHEAD || size > SIM_MAX_FRAME ||
	    size != frame[2] + SIM_FRAME_OVERHEAD)
		sim_violation(board, "bad-length", "%zu bytes: %*ph", size,
			      (int)min_t(size_t, size, 16), frame);
	else if (frame[size - 1] != sim_crc(frame, size - 1))
		sim_violation(board, "bad-crc", "opcode %02x ends in %02x, not %02x", frame[0],
			      frame[size - 1], sim_crc(frame, size - 1));
	else if (frame[0] == SIM_SHORT_STATUS)
		return sim_short_status(board, frame, reply);
	else if (frame[0] == SIM_READ_ACTIVATE)
		return sim_read_activate(board, frame, reply);
	else
		return sim_write(board, frame, reply);

	if (!sim_controller_hears(board))
		return -ENXIO;
	sim_controller_garbled(board);
	return 0;
}

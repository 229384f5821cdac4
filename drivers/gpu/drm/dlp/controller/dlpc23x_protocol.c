// SPDX-License-Identifier: GPL-2.0-only

#include <linux/bitfield.h>
#include <linux/crc8.h>
#include <linux/errno.h>
#include <linux/once.h>
#include <linux/sprintf.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "dlpc23x_protocol.h"

#define DLPC23X_CRC_POLYNOMIAL	0x07
#define DLPC23X_CRC_START	0xff

static u8 dlpc23x_crc(const u8 *bytes, size_t count)
{
	DECLARE_CRC8_TABLE(table);

	DO_ONCE_SLEEPABLE(crc8_populate_msb, table, DLPC23X_CRC_POLYNOMIAL);

	return crc8(table, bytes, count, DLPC23X_CRC_START);
}

u8 dlpc23x_next_tag(u8 tag)
{
	return tag < DLPC23X_LAST_TAG ? tag + 1 : 1;
}

/* Whether a write with this @trace can leave @tag, which is not its own. */
bool dlpc23x_leaves(enum dlpc23x_trace trace, u8 tag)
{
	if (trace == DLPC23X_LEAVES_BATCH_TAG)
		return tag > DLPC23X_LAST_TAG && tag <= DLPC23X_LAST_BATCH_TAG;

	return trace == DLPC23X_LEAVES_ZERO && !tag;
}

/* Whether the opcode is known to mean something, so that no board can give it another meaning. */
bool dlpc23x_is_known_opcode(u8 opcode)
{
	static const u8 known[] = {
		0x00, 0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x07, 0x18, 0x19, 0x21, 0xc0,
	};

	return memchr(known, opcode, sizeof(known));
}

/* These erase, write and verify the flash, without which the controller cannot start. */
bool dlpc23x_is_flash_opcode(u8 opcode)
{
	return opcode >= 0xa0 && opcode <= 0xa4;
}

/* These set and read the system mode, drive the GPIOs, and run a self-test. */
bool dlpc23x_is_unused_opcode(u8 opcode)
{
	static const u8 unused[] = { 0x1c, 0x1d, 0x23, 0x28 };

	return memchr(unused, opcode, sizeof(unused));
}

/* Returns the frame's size. */
size_t dlpc23x_encode(u8 *frame, u8 opcode, u8 tag, const u8 *data, u8 length)
{
	frame[0] = opcode;
	frame[1] = tag;
	frame[2] = length;
	if (length)
		memcpy(frame + 3, data, length);
	frame[3 + length] = dlpc23x_crc(frame, 3 + length);

	return DLPC23X_FRAME_BYTES(length);
}

/* Whether @reply is whole, answers @frame, and has @length bytes of data. */
bool dlpc23x_is_reply(const u8 *reply, const u8 *frame, u8 length)
{
	return reply[0] == frame[0] && reply[1] == frame[1] && reply[2] == length &&
	       reply[3 + length] == dlpc23x_crc(reply, 3 + length);
}

/* Returns how many bytes of data the reply to the Read Activate @frame has, up to @room. */
int dlpc23x_read_length(const u8 *reply, const u8 *frame, size_t room)
{
	const u8 *data = reply + DLPC23X_READ_HEADER;
	u16 length = get_unaligned_le16(reply + 3);

	if (!dlpc23x_is_reply(reply, frame, sizeof(length)))
		return -EIO;
	if (length > room)
		return -EMSGSIZE;

	return data[length] == dlpc23x_crc(data, length) ? length : -EIO;
}

struct dlpc23x_status dlpc23x_decode(const u8 *reply)
{
	return (struct dlpc23x_status) {
		.flags = reply[3],
		.tag = reply[4],
		.errors = get_unaligned_le16(reply + 5),
	};
}

bool dlpc23x_is_in(const struct dlpc23x_status *status, u8 mode)
{
	return FIELD_GET(DLPC23X_MODE, status->flags) == mode;
}

void dlpc23x_describe(char *text, size_t size, const struct dlpc23x_status *status)
{
	static const char * const modes[] = { "boot", "standby", "display", "calibration" };

	snprintf(text, size, "%s%s%s%s%s%s%s%s, code 0x%03lx, tag 0x%02x",
		 modes[FIELD_GET(DLPC23X_MODE, status->flags)],
		 status->flags & DLPC23X_INITIALISED ? "" : ", not initialized",
		 dlpc23x_is_busy(status) ? ", busy" : "",
		 status->flags & DLPC23X_EMERGENCY ? ", emergency shutdown" : "",
		 status->errors & DLPC23X_SELF_TEST_ERROR ? ", self-test error" : "",
		 status->errors & DLPC23X_OPERATIONAL_ERROR ? ", operational error" : "",
		 status->errors & DLPC23X_COMMAND_ERROR ? ", command error" : "",
		 status->errors & DLPC23X_COMMUNICATION_ERROR ? ", communication error" : "",
		 FIELD_GET(DLPC23X_ERROR_CODE, status->errors), status->tag);
}

/*
 * @before is the status just before the write with this @tag and @trace was sent.
 * @earlier is the trace of the write before that one.
 */
enum dlpc23x_fate dlpc23x_fate(const struct dlpc23x_status *before,
			       const struct dlpc23x_status *now, u8 tag, enum dlpc23x_trace trace,
			       enum dlpc23x_trace earlier)
{
	u16 new_errors = now->errors & ~before->errors;
	bool moved = now->tag != before->tag;

	if (now->tag == tag || new_errors & DLPC23X_COMMAND_ERROR ||
	    (dlpc23x_leaves(trace, now->tag) && (moved || trace == DLPC23X_LEAVES_ZERO)))
		return DLPC23X_TAKEN;

	if ((moved && now->tag == DLPC23X_UNKNOWN_TAG) || new_errors & DLPC23X_COMMUNICATION_ERROR)
		return DLPC23X_GARBLED;

	/* The earlier write may have shown its own tag first, and its trace only now. */
	if (!moved || now->tag > DLPC23X_LAST_BATCH_TAG || dlpc23x_leaves(earlier, now->tag))
		return DLPC23X_NOT_YET;

	return DLPC23X_FORGOTTEN;
}

/*
 * Whether an error of this @kind may have come between two readings of the errors.
 * If its bit was set @before, it shows only as a new code that no new bit explains.
 */
bool dlpc23x_is_new_error(u16 before, u16 now, u16 kind)
{
	u16 changed = before ^ now;

	if (!(now & kind))
		return false;

	return changed & kind || (changed && !(changed & ~DLPC23X_ERROR_CODE));
}

/* The sixteenths are added to the signed degrees, even below zero. */
int dlpc23x_millicelsius(const u8 *data)
{
	return (s8)data[1] * 1000 + (data[0] >> 4) * 1000 / 16;
}

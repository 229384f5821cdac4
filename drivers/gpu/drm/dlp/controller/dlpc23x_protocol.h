/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The DLPC23x's frames, tags and status, as pure functions.
 * Documentation/gpu/dlp/controller.rst says which facts are TI's, which have
 * only been observed, and which are inferred.
 */

#ifndef DLPC23X_PROTOCOL_H
#define DLPC23X_PROTOCOL_H

#include <linux/bits.h>
#include <linux/types.h>

#define DLPC23X_READ_PRE_FETCH		0x01
#define DLPC23X_READ_ACTIVATE		0x02
#define DLPC23X_OPERATING_MODE		0x03
#define   DLPC23X_GO_STANDBY		0
#define   DLPC23X_GO_DISPLAY		1
#define DLPC23X_READ_OPERATING_MODE	0x04
#define DLPC23X_SOURCE_SELECT		0x05
#define   DLPC23X_EXTERNAL_VIDEO	0
#define   DLPC23X_TEST_PATTERN		1
#define   DLPC23X_SPLASH		2
#define DLPC23X_ORIENTATION		0x18
#define DLPC23X_BEZEL_OFFSET		0x1f
#define DLPC23X_EXECUTE_BATCH		0x21
#define DLPC23X_DIMMING			0x50
#define DLPC23X_SHORT_STATUS		0xc0

/* A headlight's PWM command has three duties. */
#define DLPC23X_PWM_DUTIES		3
#define DLPC23X_PWM_FULL		1024

/* The reads whose opcodes the board gives. */
#define DLPC23X_DMD_RAW			0
#define DLPC23X_TEMPERATURE_BYTES	3
#define DLPC23X_SOURCE_BYTES		15
#define DLPC23X_HISTORY_BYTES		249

/* Opcode, tag, length and check byte. */
#define DLPC23X_FRAME_BYTES(data)	(4 + (data))
#define DLPC23X_MAX_DATA		64
#define DLPC23X_STATUS_BYTES		DLPC23X_FRAME_BYTES(4)
/* Read Activate's reply is a frame that gives the length, then the data, then their check byte. */
#define DLPC23X_READ_HEADER		DLPC23X_FRAME_BYTES(2)
#define DLPC23X_READ_BYTES(data)	(DLPC23X_READ_HEADER + (data) + 1)
#define DLPC23X_MAX_READ		256

/* The host's tags are 01h to CFh. The diagnostic interface's follow those of a batch. */
#define DLPC23X_LAST_TAG		0xcf
#define DLPC23X_LAST_BATCH_TAG		0xdf
#define DLPC23X_UNKNOWN_TAG		0xff

/* The first byte of Short Status. */
#define DLPC23X_MODE			GENMASK(7, 6)
#define   DLPC23X_IN_BOOT		0
#define   DLPC23X_IN_STANDBY		1
#define   DLPC23X_IN_DISPLAY		2
#define   DLPC23X_IN_CALIBRATION	3
#define DLPC23X_EMERGENCY		BIT(5)
#define DLPC23X_READ_READY		BIT(3)
#define DLPC23X_BUSY			BIT(2)
#define DLPC23X_IN_PROGRESS		BIT(1)
#define DLPC23X_INITIALISED		BIT(0)

/* Its last two. The four bits stay set until the host clears them. */
#define DLPC23X_SELF_TEST_ERROR		BIT(15)
#define DLPC23X_OPERATIONAL_ERROR	BIT(14)
#define DLPC23X_COMMAND_ERROR		BIT(13)
#define DLPC23X_COMMUNICATION_ERROR	BIT(12)
#define DLPC23X_ERROR_CODE		GENMASK(11, 0)

#define DLPC23X_STATUS_TEXT		160

struct dlpc23x_status {
	u8 flags;
	u8 tag;
	u16 errors;
};

/* What Short Status shows once a write has been executed. */
enum dlpc23x_trace {
	DLPC23X_LEAVES_TAG,
	DLPC23X_LEAVES_BATCH_TAG,	/* or its own */
	DLPC23X_LEAVES_ZERO,		/* or its own */
};

/* What a Short Status tells of the write before it. */
enum dlpc23x_fate {
	DLPC23X_NOT_YET,
	DLPC23X_TAKEN,
	DLPC23X_GARBLED,	/* some frame has been, and perhaps this one */
	DLPC23X_FORGOTTEN,	/* only a reset explains the tag */
};

static inline bool dlpc23x_is_busy(const struct dlpc23x_status *status)
{
	return status->flags & (DLPC23X_BUSY | DLPC23X_IN_PROGRESS);
}

u8 dlpc23x_next_tag(u8 tag);
bool dlpc23x_leaves(enum dlpc23x_trace trace, u8 tag);
bool dlpc23x_is_known_opcode(u8 opcode);
bool dlpc23x_is_flash_opcode(u8 opcode);
bool dlpc23x_is_unused_opcode(u8 opcode);
size_t dlpc23x_encode(u8 *frame, u8 opcode, u8 tag, const u8 *data, u8 length);
bool dlpc23x_is_reply(const u8 *reply, const u8 *frame, u8 length);
int dlpc23x_read_length(const u8 *reply, const u8 *frame, size_t room);
struct dlpc23x_status dlpc23x_decode(const u8 *reply);
bool dlpc23x_is_in(const struct dlpc23x_status *status, u8 mode);
void dlpc23x_describe(char *text, size_t size, const struct dlpc23x_status *status);
enum dlpc23x_fate dlpc23x_fate(const struct dlpc23x_status *before,
			       const struct dlpc23x_status *now, u8 tag, enum dlpc23x_trace trace,
			       enum dlpc23x_trace earlier);
bool dlpc23x_is_new_error(u16 before, u16 now, u16 kind);
int dlpc23x_millicelsius(const u8 *data);

#endif

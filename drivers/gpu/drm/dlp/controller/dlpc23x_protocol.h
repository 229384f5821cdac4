/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The DLPC23x's frames and video limits, as pure functions.
 * Documentation/gpu/dlp/controller.rst says which facts are TI's, and which
 * have only been observed.
 */

#ifndef DLPC23X_PROTOCOL_H
#define DLPC23X_PROTOCOL_H

#include <linux/bits.h>
#include <linux/types.h>

struct drm_display_mode;
struct dlp_mode;

#define DLPC23X_OPERATING_MODE		0x03
#define   DLPC23X_GO_STANDBY		0
#define   DLPC23X_GO_DISPLAY		1
#define DLPC23X_SOURCE_SELECT		0x05
#define   DLPC23X_EXTERNAL_VIDEO	0
#define DLPC23X_ORIENTATION		0x18
#define DLPC23X_EXECUTE_BATCH		0x21
#define DLPC23X_DIMMING			0x50
#define DLPC23X_SHORT_STATUS		0xc0

/* Opcode, tag, length and check byte. */
#define DLPC23X_FRAME_BYTES(data)	(4 + (data))
/* Of the commands above. */
#define DLPC23X_MAX_DATA		2
#define DLPC23X_STATUS_BYTES		DLPC23X_FRAME_BYTES(4)

/* The first byte of Short Status. */
#define DLPC23X_MODE			GENMASK(7, 6)
#define   DLPC23X_IN_BOOT		0
#define   DLPC23X_IN_STANDBY		1
#define   DLPC23X_IN_DISPLAY		2
#define DLPC23X_EMERGENCY		BIT(5)
#define DLPC23X_BUSY			BIT(2)
#define DLPC23X_IN_PROGRESS		BIT(1)
#define DLPC23X_INITIALISED		BIT(0)

/* Its last two. */
#define DLPC23X_SELF_TEST_ERROR		BIT(15)
#define DLPC23X_OPERATIONAL_ERROR	BIT(14)
#define DLPC23X_COMMAND_ERROR		BIT(13)
#define DLPC23X_COMMUNICATION_ERROR	BIT(12)
#define DLPC23X_ERROR_CODE		GENMASK(11, 0)

struct dlpc23x_status {
	u8 flags;
	u8 tag;
	u16 errors;
};

u8 dlpc23x_next_tag(u8 tag);
size_t dlpc23x_encode(u8 *frame, u8 opcode, u8 tag, const u8 *data, u8 length);
bool dlpc23x_is_reply(const u8 *reply, const u8 *frame, u8 length);
struct dlpc23x_status dlpc23x_decode(const u8 *reply);
void dlpc23x_describe(char *text, size_t size, const struct dlpc23x_status *status);

bool dlpc23x_takes_size(const struct dlp_mode *size);
const char *dlpc23x_refuse_timings(const struct drm_display_mode *mode);

#endif

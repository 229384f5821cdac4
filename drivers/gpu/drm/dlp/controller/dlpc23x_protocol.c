// SPDX-License-Identifier: GPL-2.0-only

#include <linux/bitfield.h>
#include <linux/crc8.h>
#include <linux/once.h>
#include <linux/unaligned.h>

#include <drm/drm_modes.h>

#include "../format/dlp_part.h"
#include "dlpc23x_protocol.h"

#define DLPC23X_CRC_POLYNOMIAL	0x07
#define DLPC23X_CRC_START	0xff
#define DLPC23X_LAST_TAG	0xcf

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

struct dlpc23x_status dlpc23x_decode(const u8 *reply)
{
	return (struct dlpc23x_status) {
		.flags = reply[3],
		.tag = reply[4],
		.errors = get_unaligned_le16(reply + 5),
	};
}

void dlpc23x_describe(char *text, size_t size, const struct dlpc23x_status *status)
{
	static const char * const modes[] = { "boot", "standby", "display", "calibration" };

	snprintf(text, size, "%s%s%s%s%s%s%s%s, code 0x%03lx, tag 0x%02x",
		 modes[FIELD_GET(DLPC23X_MODE, status->flags)],
		 status->flags & DLPC23X_INITIALISED ? "" : ", not initialised",
		 status->flags & (DLPC23X_BUSY | DLPC23X_IN_PROGRESS) ? ", busy" : "",
		 status->flags & DLPC23X_EMERGENCY ? ", emergency shutdown" : "",
		 status->errors & DLPC23X_SELF_TEST_ERROR ? ", self-test error" : "",
		 status->errors & DLPC23X_OPERATIONAL_ERROR ? ", operational error" : "",
		 status->errors & DLPC23X_COMMAND_ERROR ? ", command error" : "",
		 status->errors & DLPC23X_COMMUNICATION_ERROR ? ", communication error" : "",
		 FIELD_GET(DLPC23X_ERROR_CODE, status->errors), status->tag);
}

/* There is no native input, and the layout of a quincunx frame is not published. */
bool dlpc23x_takes_size(const struct dlp_mode *size)
{
	return size && (size->filter == DLP_FILTER_HALF || size->filter == DLP_FILTER_SUB_IMAGE);
}

/* Returns the limit that a mode breaks, or NULL. */
const char *dlpc23x_refuse_timings(const struct drm_display_mode *mode)
{
	u64 clocks = (u64)mode->htotal * mode->vtotal, hz = mode->clock * 1000ULL;

	if (mode->flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN))
		return "progressive video";
	if (hz < 58 * clocks || hz > 61 * clocks)
		return "58 to 61 Hz";
	if (mode->htotal > 8191)
		return "at most 8191 clocks a line";
	if (mode->htotal - mode->hdisplay < 64)
		return "horizontal blanking of 64";
	if (mode->hsync_start - mode->hdisplay < 8)
		return "a horizontal front porch of 8";
	if (mode->hsync_end - mode->hsync_start < 8 || mode->htotal - mode->hsync_start < 9)
		return "a horizontal sync of 8, and 9 with its back porch";
	if (mode->vtotal - mode->vdisplay < 14)
		return "vertical blanking of 14";
	if (mode->vsync_start - mode->vdisplay < 1)
		return "a vertical front porch of 1";
	if (mode->vsync_end - mode->vsync_start < 1 || mode->vtotal - mode->vsync_start < 2)
		return "a vertical sync of 1, and 2 with its back porch";

	return NULL;
}

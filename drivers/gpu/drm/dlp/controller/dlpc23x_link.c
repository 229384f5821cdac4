// SPDX-License-Identifier: GPL-2.0-only
/*
 * Commands to a DLPC23x, each confirmed by its tag. The errors are:
 *
 * -EIO		no good reply, or a command that is never executed
 * -ETIMEDOUT	it answers, but not as was waited for
 * -EREMOTEIO	it has refused the command
 * -ESHUTDOWN	it has made an emergency shutdown
 * -ECONNRESET	it has been reset
 */

#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/iopoll.h>

#include "dlpc23x_device.h"
#include "dlpc23x_link.h"

#define DLPC23X_TRIES		4
#define DLPC23X_BOOT_POLL_US	5000

static int dlpc23x_try_status(struct dlpc23x *dlpc)
{
	u8 frame[DLPC23X_FRAME_BYTES(0)], reply[DLPC23X_STATUS_BYTES];

	/* It is no command, so its tag is not used up. */
	dlpc23x_encode(frame, DLPC23X_SHORT_STATUS, dlpc23x_next_tag(dlpc->status.tag), NULL, 0);
	if (dlpc->bus->transfer(dlpc->dev, frame, sizeof(frame), reply, sizeof(reply)) ||
	    !dlpc23x_is_reply(reply, frame, sizeof(reply) - sizeof(frame)))
		return -EIO;

	dlpc->status = dlpc23x_decode(reply);

	return dlpc->status.flags & DLPC23X_EMERGENCY ? -ESHUTDOWN : 0;
}

static int dlpc23x_read_status(struct dlpc23x *dlpc)
{
	unsigned int tries = DLPC23X_TRIES;
	int ret;

	lockdep_assert_held(&dlpc->lock);

	while ((ret = dlpc23x_try_status(dlpc)) == -EIO && --tries)
		fsleep(DLPC23X_POLL_US);

	if (!ret && (!(dlpc->status.flags & DLPC23X_INITIALISED) ||
		     FIELD_GET(DLPC23X_MODE, dlpc->status.flags) == DLPC23X_IN_BOOT))
		return -ECONNRESET;

	return ret;
}

static int dlpc23x_await_idle(struct dlpc23x *dlpc)
{
	const u8 busy = DLPC23X_BUSY | DLPC23X_IN_PROGRESS;
	int ret;

	return read_poll_timeout(dlpc23x_read_status, ret,
				 ret || !(dlpc->status.flags & busy),
				 DLPC23X_POLL_US, dlpc->board.command_ms * USEC_PER_MSEC, false,
				 dlpc) ?: ret;
}

/* A controller that is booting may well be silent. */
int dlpc23x_await_boot(struct dlpc23x *dlpc)
{
	int ret;

	dlpc->status = (struct dlpc23x_status) { };
	if (read_poll_timeout(dlpc23x_read_status, ret, ret != -EIO && ret != -ECONNRESET,
			      DLPC23X_BOOT_POLL_US, dlpc->board.startup_ms * USEC_PER_MSEC, true,
			      dlpc))
		return ret == -EIO ? -EIO : -ETIMEDOUT;

	ret = ret ?: dlpc23x_await_idle(dlpc);
	dlpc->tag = dlpc->status.tag;

	return ret;
}

/* A reset that has come and gone between two polls leaves another tag behind. */
int dlpc23x_poll(struct dlpc23x *dlpc)
{
	return dlpc23x_read_status(dlpc) ?: dlpc->status.tag == dlpc->tag ? 0 : -ECONNRESET;
}

int dlpc23x_command(struct dlpc23x *dlpc, u8 opcode, const u8 *data, u8 length)
{
	u8 frame[DLPC23X_FRAME_BYTES(DLPC23X_MAX_DATA)], reply[DLPC23X_FRAME_BYTES(0)];
	size_t reply_size = dlpc->bus->acknowledges ? sizeof(reply) : 0;
	u8 tag = dlpc23x_next_tag(dlpc->tag);
	size_t size = dlpc23x_encode(frame, opcode, tag, data, length);
	unsigned int tries;
	u16 before;
	int ret;

	ret = dlpc23x_await_idle(dlpc);

	for (tries = 0; !ret && dlpc->status.tag == dlpc->tag; tries++) {
		if (tries == DLPC23X_TRIES)
			return -EIO;

		/* Whether a frame with a bad reply got through, only the status can tell. */
		before = dlpc->status.errors;
		if (dlpc->bus->transfer(dlpc->dev, frame, size, reply, reply_size) ||
		    (reply_size && !dlpc23x_is_reply(reply, frame, 0)))
			dev_warn_ratelimited(dlpc->dev, "no good reply to command 0x%02x\n",
					     opcode);

		/* How error bits are cleared is not published, so only a new one counts. */
		ret = dlpc23x_await_idle(dlpc);
		if (!ret && dlpc->status.errors & ~before & DLPC23X_COMMAND_ERROR)
			return -EREMOTEIO;
	}

	if (ret)
		return ret;
	if (!tries || dlpc->status.tag != tag)
		return -ECONNRESET;

	dlpc->tag = tag;

	return 0;
}

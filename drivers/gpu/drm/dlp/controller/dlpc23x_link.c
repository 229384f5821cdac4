// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writes to a DLPC23x and reads from it, each confirmed by its tag. The errors are:
 *
 * -EIO		no good reply, or a write that never gets through
 * -ETIMEDOUT	it answers, but not as was waited for
 * -ECOMM	it has shown a write's tag together with a new communication error
 * -EREMOTEIO	it has refused the command
 * -EMSGSIZE	it gives more data than were expected
 * -ESHUTDOWN	it has just made an emergency shutdown
 * -ECONNRESET	it has been reset
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/iopoll.h>

#include "dlpc23x_device.h"
#include "dlpc23x_link.h"

#define DLPC23X_TRIES		4
/* A bus that takes longer to get a transfer through has hung, unless the controller is booting. */
#define DLPC23X_TRANSFER_MS	500

/* Whoever could put the picture out waits for the lock, so a bus that hangs ends it by itself. */
static int dlpc23x_transfer(struct dlpc23x *dlpc, const u8 *frame, size_t size, u8 *reply,
			    size_t reply_size)
{
	struct dlpc23x_link *link = &dlpc->link;
	ktime_t deadline = ktime_add_ms(ktime_get(), DLPC23X_TRANSFER_MS);
	int ret;

	if (dlpc->state == DLPC23X_BOOTING)
		link->deadline = ktime_add_ms(deadline, dlpc->board.startup_ms);
	else if (!link->deadline)
		link->deadline = deadline;

	if (!dlpc_power_light_fuse(&dlpc->proj_on, link->deadline))
		return -ETIMEDOUT;

	ret = dlpc->bus->transfer(dlpc->dev, frame, size, reply, reply_size);
	if (!ret)
		link->deadline = 0;

	return dlpc_power_defuse(&dlpc->proj_on) ? ret : -ETIMEDOUT;
}

static int dlpc23x_try_status(struct dlpc23x *dlpc)
{
	u8 frame[DLPC23X_FRAME_BYTES(0)], reply[DLPC23X_STATUS_BYTES];
	struct dlpc23x_link *link = &dlpc->link;
	u8 before = link->status.flags;

	/* It is no command, so its tag is not used up. */
	dlpc23x_encode(frame, DLPC23X_SHORT_STATUS, dlpc23x_next_tag(link->tag), NULL, 0);
	if (dlpc23x_transfer(dlpc, frame, sizeof(frame), reply, sizeof(reply)) ||
	    !dlpc23x_is_reply(reply, frame, sizeof(reply) - sizeof(frame))) {
		link->missed = true;
		return -EIO;
	}

	link->status = dlpc23x_decode(reply);

	/* A shutdown is told once, so that the error history can still be read. */
	return link->status.flags & ~before & DLPC23X_EMERGENCY ? -ESHUTDOWN : 0;
}

/* Does not judge the tag. A controller that is booting gives -EIO or -ECONNRESET. */
int dlpc23x_read_status(struct dlpc23x *dlpc)
{
	const struct dlpc23x_status *status = &dlpc->link.status;
	unsigned int tries = DLPC23X_TRIES;
	int ret;

	lockdep_assert_held(&dlpc->lock);

	while ((ret = dlpc23x_try_status(dlpc)) == -EIO && --tries)
		fsleep(DLPC23X_POLL_US);

	if (!ret && (!(status->flags & DLPC23X_INITIALISED) ||
		     dlpc23x_is_in(status, DLPC23X_IN_BOOT)))
		return -ECONNRESET;

	return ret;
}

/* Takes up the tags of a controller that has just booted. Its batch 0 may still be running. */
void dlpc23x_link_begin(struct dlpc23x *dlpc)
{
	struct dlpc23x_link *link = &dlpc->link;

	link->shown = link->status.tag;
	link->tag = link->shown <= DLPC23X_LAST_TAG ? link->shown : 0;
	link->trace = DLPC23X_LEAVES_BATCH_TAG;
}

/* A reset that has come and gone between two polls leaves tag 00h, or one of batch 0's. */
int dlpc23x_poll(struct dlpc23x *dlpc)
{
	struct dlpc23x_link *link = &dlpc->link;
	int ret = dlpc23x_read_status(dlpc);
	u8 tag = link->status.tag;

	if (ret)
		return ret;

	if (tag != link->shown && tag != link->tag && tag <= DLPC23X_LAST_BATCH_TAG &&
	    !dlpc23x_leaves(link->trace, tag))
		return -ECONNRESET;

	link->shown = tag;

	return 0;
}

/* Polls until the bits of @mask in the status' first byte are @want. */
static int dlpc23x_await_flags(struct dlpc23x *dlpc, u8 mask, u8 want, u32 timeout_ms)
{
	int ret;

	return read_poll_timeout(dlpc23x_poll, ret, ret || (dlpc->link.status.flags & mask) == want,
				 DLPC23X_POLL_US, timeout_ms * USEC_PER_MSEC, false, dlpc) ?: ret;
}

static int dlpc23x_await_idle(struct dlpc23x *dlpc)
{
	return dlpc23x_await_flags(dlpc, DLPC23X_BUSY | DLPC23X_IN_PROGRESS, 0,
				   dlpc->board.command_ms);
}

/* Shortens a wait for an idle controller, so that the next command is in time for its watchdog. */
static u32 dlpc23x_spare_ms(const struct dlpc23x_board *board, u32 wanted_ms)
{
	return min_not_zero(wanted_ms, DIV_ROUND_UP(board->keep_alive_ms, 4));
}

/*
 * Commands queue, so an older tag on an idle controller means "not yet". Returns
 * -EAGAIN only for a write of which there is also a sign that it was lost: @doubted
 * by the caller, or the status' report of a garbled frame.
 */
static int dlpc23x_await_tag(struct dlpc23x *dlpc, const struct dlpc23x_status *before, u8 tag,
			     enum dlpc23x_trace trace, bool doubted)
{
	u32 grace_ms = dlpc23x_spare_ms(&dlpc->board, DIV_ROUND_UP(dlpc->board.command_ms, 10));
	const struct dlpc23x_status *status = &dlpc->link.status;
	ktime_t sent_at = ktime_get();
	enum dlpc23x_fate fate;
	s64 waited_ms;
	int ret;

	for (;; fsleep(DLPC23X_POLL_US)) {
		waited_ms = ktime_ms_delta(ktime_get(), sent_at);
		ret = dlpc23x_read_status(dlpc);
		if (ret)
			return ret;

		fate = dlpc23x_fate(before, status, tag, trace, dlpc->link.trace);
		if (fate == DLPC23X_TAKEN)
			return 0;
		if (fate == DLPC23X_FORGOTTEN)
			return -ECONNRESET;

		if (!dlpc23x_is_busy(status) && (doubted || fate == DLPC23X_GARBLED) &&
		    waited_ms > grace_ms)
			return -EAGAIN;

		/* Behind a tag that was unknown already, a garbled write leaves no sign. */
		if (waited_ms > dlpc->board.command_ms)
			return !dlpc23x_is_busy(status) && status->tag == DLPC23X_UNKNOWN_TAG ?
			       -EAGAIN : -ETIMEDOUT;
	}
}

static enum dlpc23x_trace dlpc23x_trace_of(struct dlpc23x *dlpc, u8 opcode)
{
	if (opcode == DLPC23X_EXECUTE_BATCH)
		return DLPC23X_LEAVES_BATCH_TAG;

	return opcode == dlpc->board.opcodes[DLPC23X_CLEAR_STATUS] ? DLPC23X_LEAVES_ZERO :
								     DLPC23X_LEAVES_TAG;
}

static int dlpc23x_execute(struct dlpc23x *dlpc, u8 opcode, const u8 *data, u8 length,
			   unsigned int tries)
{
	u8 frame[DLPC23X_FRAME_BYTES(DLPC23X_MAX_DATA)], reply[DLPC23X_FRAME_BYTES(0)];
	/* A reply lags by a byte, so it does not fit within a frame that has no data. */
	size_t size, reply_size = dlpc->bus->acknowledges && length ? sizeof(reply) : 0;
	enum dlpc23x_trace trace = dlpc23x_trace_of(dlpc, opcode);
	struct dlpc23x_link *link = &dlpc->link;
	u8 tag = dlpc23x_next_tag(link->tag);
	struct dlpc23x_status before;
	bool doubted = false;
	int ret;

	ret = dlpc23x_await_idle(dlpc);
	if (ret)
		return ret;

	link->missed = false;
	size = dlpc23x_encode(frame, opcode, tag, data, length);
	do {
		before = link->status;
		if (dlpc23x_transfer(dlpc, frame, size, reply, reply_size) ||
		    (reply_size && !dlpc23x_is_reply(reply, frame, 0))) {
			dev_warn_ratelimited(dlpc->dev, "no good reply to command 0x%02x\n",
					     opcode);
			doubted = true;
		}

		ret = dlpc23x_await_tag(dlpc, &before, tag, trace, doubted);
		doubted = true;
	} while (ret == -EAGAIN && --tries);
	if (ret == -EAGAIN)
		return -EIO;

	/* A write that is given up, with no sign that it was lost, may yet be executed. */
	link->tag = tag;
	link->trace = trace;
	if (ret)
		return ret;

	link->shown = link->status.tag;
	ret = dlpc23x_is_busy(&link->status) ? dlpc23x_await_idle(dlpc) : 0;
	if (ret)
		return ret;

	if (dlpc23x_is_new_error(before.errors, link->status.errors, DLPC23X_COMMAND_ERROR))
		return -EREMOTEIO;
	if (dlpc23x_is_new_error(before.errors, link->status.errors, DLPC23X_COMMUNICATION_ERROR))
		return -ECOMM;

	return 0;
}

/* Has Short Status show one of the host's tags again, by a read that changes nothing. */
int dlpc23x_renew_tag(struct dlpc23x *dlpc)
{
	const u8 request = DLPC23X_READ_OPERATING_MODE;
	u8 answer[DLPC23X_MAX_DATA];
	int ret = dlpc23x_read(dlpc, &request, sizeof(request), answer, sizeof(answer));

	return min(ret, 0);
}

/* A batch that follows another may end on the same tag, and would then seem never to run. */
static int dlpc23x_separate_batches(struct dlpc23x *dlpc, u8 opcode)
{
	if (opcode != DLPC23X_EXECUTE_BATCH ||
	    !dlpc23x_leaves(DLPC23X_LEAVES_BATCH_TAG, dlpc->link.status.tag))
		return 0;

	return dlpc23x_renew_tag(dlpc);
}

/*
 * For a command that does no harm if it runs twice.
 *
 * A communication error stays set, and would hide a second failure. So a write that
 * brings one is repeated only if a garbled request for Short Status is the likely cause.
 */
int dlpc23x_write(struct dlpc23x *dlpc, u8 opcode, const u8 *data, u8 length)
{
	unsigned int tries = DLPC23X_TRIES;
	int ret;

	do {
		ret = dlpc23x_separate_batches(dlpc, opcode);
		if (ret)
			return ret;

		ret = dlpc23x_execute(dlpc, opcode, data, length, DLPC23X_TRIES);
	} while (ret == -ECOMM && dlpc->link.missed && --tries);

	return ret;
}

int dlpc23x_write_once(struct dlpc23x *dlpc, u8 opcode, const u8 *data, u8 length)
{
	int ret = dlpc23x_separate_batches(dlpc, opcode);

	if (ret)
		return ret;

	return dlpc23x_execute(dlpc, opcode, data, length, 1);
}

/* Whether Short Status goes on to show this tag is not known, so it is used up. */
static int dlpc23x_activate(struct dlpc23x *dlpc, u8 *data, size_t room)
{
	struct dlpc23x_link *link = &dlpc->link;
	u8 frame[DLPC23X_FRAME_BYTES(0)];
	int length;

	link->tag = dlpc23x_next_tag(link->tag);
	dlpc23x_encode(frame, DLPC23X_READ_ACTIVATE, link->tag, NULL, 0);
	if (dlpc23x_transfer(dlpc, frame, sizeof(frame), link->reply, DLPC23X_READ_BYTES(room)))
		return -EIO;

	length = dlpc23x_read_length(link->reply, frame, room);
	if (length > 0)
		memcpy(data, link->reply + DLPC23X_READ_HEADER, length);

	return length;
}

/* @request is the read's opcode and its parameters. Returns the number of bytes in @data. */
int dlpc23x_read(struct dlpc23x *dlpc, const u8 *request, u8 length, u8 *data, size_t room)
{
	u32 wait_ms = dlpc23x_spare_ms(&dlpc->board, dlpc->board.command_ms);
	unsigned int tries = DLPC23X_TRIES;
	int ret;

	do {
		ret = dlpc23x_write(dlpc, DLPC23X_READ_PRE_FETCH, request, length);
		if (ret)
			return ret;

		/* A refusal with the code of the one before shows only in that no data come. */
		if (!(dlpc->link.status.flags & DLPC23X_READ_READY))
			ret = dlpc23x_await_flags(dlpc, DLPC23X_READ_READY, DLPC23X_READ_READY,
						  wait_ms);
		if (ret)
			return ret == -ETIMEDOUT ? -EREMOTEIO : ret;

		ret = dlpc23x_activate(dlpc, data, room);
	} while (ret == -EIO && --tries);

	return ret;
}

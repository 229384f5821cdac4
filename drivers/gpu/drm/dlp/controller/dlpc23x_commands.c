// SPDX-License-Identifier: GPL-2.0-only
/*
 * The commands that the driver sends a DLPC23x of its own accord. The caller
 * holds the lock. The errors are those of dlpc23x_link.c, and these:
 *
 * -ENOLINK		it stays in standby
 * -EBADE		a self-test has failed, which may be the one that detects lost video
 * -ENOTRECOVERABLE	a self-test has failed, and is unlikely to pass at the next boot
 */

#include <linux/iopoll.h>

#include "dlpc23x_commands.h"
#include "dlpc23x_device.h"
#include "dlpc23x_link.h"
#include "dlpc23x_thermometer.h"

/* Less than the monitor's period, so that each of its turns takes a reading. */
#define DLPC23X_MEASURE_MS	50
#define DLPC23X_REPEAT_MS	100U

/* Either of these means that a write has failed. */
#define DLPC23X_WRITE_ERRORS	(DLPC23X_COMMAND_ERROR | DLPC23X_COMMUNICATION_ERROR)

static int dlpc23x_send(struct dlpc23x *dlpc, u8 opcode, u8 value)
{
	return dlpc23x_write(dlpc, opcode, &value, sizeof(value));
}

int dlpc23x_send_dimming(struct dlpc23x *dlpc)
{
	const struct dlpc23x_board *board = &dlpc->board;
	__le16 data[DLPC23X_MAX_LIGHTS];
	unsigned int i;

	if (!dlpc23x_can_dim(board))
		return 0;

	for (i = 0; i < board->num_lights; i++)
		data[i] = cpu_to_le16(board->full_scale[i] * dlpc->dimming / U16_MAX);
	dlpc->dimmed_at = ktime_get();

	return dlpc23x_write(dlpc, board->light_opcode, (u8 *)data, i * sizeof(*data));
}

int dlpc23x_send_bezel(struct dlpc23x *dlpc)
{
	const __le16 data[] = { cpu_to_le16(dlpc->bezel[0]), cpu_to_le16(dlpc->bezel[1]) };

	return dlpc23x_write(dlpc, DLPC23X_BEZEL_OFFSET, (const u8 *)data, sizeof(data));
}

/* The first half of TI's source change. Without an offset, the flash image's own stands. */
int dlpc23x_send_setup(struct dlpc23x *dlpc, u8 batch, u8 orientation)
{
	int ret;

	dlpc->watches_tests = false;
	ret = dlpc23x_send(dlpc, DLPC23X_EXECUTE_BATCH, batch);
	if (ret)
		return ret;

	ret = dlpc23x_send(dlpc, DLPC23X_ORIENTATION, orientation);
	if (ret || (!dlpc->bezel[0] && !dlpc->bezel[1]))
		return ret;

	/* Every recovery would end at the same refusal. */
	ret = dlpc23x_send_bezel(dlpc);
	if (ret == -EREMOTEIO) {
		dev_err(dlpc->dev, "the bezel offset %d %d is refused, and is given up\n",
			dlpc->bezel[0], dlpc->bezel[1]);
		memset(dlpc->bezel, 0, sizeof(dlpc->bezel));
	}

	return ret;
}

/* @read is one that the board has given the opcode of, and @data has room for its reply. */
int dlpc23x_read_given(struct dlpc23x *dlpc, enum dlpc23x_given read, u8 *data)
{
	static const u8 sizes[DLPC23X_NUM_GIVEN] = {
		[DLPC23X_TEMPERATURES] = DLPC23X_TEMPERATURE_BYTES,
		[DLPC23X_ERROR_HISTORY] = DLPC23X_HISTORY_BYTES,
		[DLPC23X_CURRENT_SOURCE] = DLPC23X_SOURCE_BYTES,
	};
	/* The filtered temperature would lag behind a DMD that is heating up. */
	const u8 request[] = { dlpc->board.opcodes[read], DLPC23X_DMD_RAW };
	int ret;

	ret = dlpc23x_read(dlpc, request, read == DLPC23X_TEMPERATURES ? 2 : 1, data, sizes[read]);

	return ret < 0 ? ret : ret == sizes[read] ? 0 : -EMSGSIZE;
}

static int dlpc23x_measure(struct dlpc23x *dlpc)
{
	u8 data[DLPC23X_TEMPERATURE_BYTES];
	int ret;

	if (!dlpc23x_gives(&dlpc->board, DLPC23X_TEMPERATURES) || dlpc->state < DLPC23X_READY ||
	    ktime_ms_delta(ktime_get(), dlpc->measured_at) < DLPC23X_MEASURE_MS)
		return 0;

	dlpc->measured_at = ktime_get();
	ret = dlpc23x_read_given(dlpc, DLPC23X_TEMPERATURES, data);
	if (!ret)
		dlpc23x_thermometer_set(dlpc, dlpc23x_millicelsius(data));

	return ret;
}

static int dlpc23x_clear_errors(struct dlpc23x *dlpc)
{
	const struct dlpc23x_status *status = &dlpc->link.status;
	u16 errors = status->errors;
	int ret;

	ret = dlpc23x_write(dlpc, dlpc->board.opcodes[DLPC23X_CLEAR_STATUS], NULL, 0);
	if (ret)
		return ret;

	/* The old errors can hide that this write has failed too. */
	if (status->tag && status->errors == errors)
		return -EREMOTEIO;

	/* Clearing leaves tag 00h, which would hide a reset. So a command follows. */
	dlpc->logged = 0;

	return dlpc23x_can_dim(&dlpc->board) ? dlpc23x_send_dimming(dlpc) : dlpc23x_renew_tag(dlpc);
}

/* Logs an error once. Where the board lets the driver clear it, the next one will show too. */
int dlpc23x_note_errors(struct dlpc23x *dlpc)
{
	const struct dlpc23x_status *status = &dlpc->link.status;
	u16 errors = status->errors;
	char text[DLPC23X_STATUS_TEXT];

	/* The controller may go on displaying with a broken link to the DMD, or a wrong picture. */
	if (dlpc->watches_tests &&
	    dlpc23x_is_new_error(dlpc->logged, errors, DLPC23X_SELF_TEST_ERROR))
		return dlpc23x_go_standby(dlpc) ?: -EBADE;

	if (errors != dlpc->logged && errors & ~DLPC23X_ERROR_CODE) {
		dlpc23x_describe(text, sizeof(text), status);
		dev_warn_ratelimited(dlpc->dev, "the controller reports an error: %s\n", text);
	}
	dlpc->logged = errors;

	/* A failed self-test stays in the status, to explain a refusal to display. */
	if (!(errors & ~DLPC23X_ERROR_CODE) || !dlpc23x_gives(&dlpc->board, DLPC23X_CLEAR_STATUS) ||
	    (errors & DLPC23X_SELF_TEST_ERROR && dlpc->state < DLPC23X_DISPLAYING))
		return 0;

	return dlpc23x_clear_errors(dlpc);
}

/* Returns the time until the dimming level must be sent again. */
s64 dlpc23x_keep_alive_in_ms(struct dlpc23x *dlpc)
{
	/* A timer may be late, and a command may be ahead of it. So it goes at half time. */
	u32 period_ms = dlpc->board.keep_alive_ms / 2;

	/* While an old error stands, a dimming command can fail without a sign. */
	if (dlpc->link.status.errors & DLPC23X_WRITE_ERRORS)
		period_ms = min_not_zero(period_ms, DLPC23X_REPEAT_MS);
	if (!period_ms || !dlpc23x_can_dim(&dlpc->board))
		return S64_MAX;

	return period_ms - ktime_ms_delta(ktime_get(), dlpc->dimmed_at);
}

/* Does what is due, and leaves a fresh status. It must also go on during a long wait. */
int dlpc23x_tend(struct dlpc23x *dlpc)
{
	return dlpc23x_poll(dlpc) ?:
	       (dlpc23x_keep_alive_in_ms(dlpc) > 0 ? 0 : dlpc23x_send_dimming(dlpc)) ?:
	       dlpc23x_measure(dlpc);
}

/* Returns @error if the mode does not come. */
static int dlpc23x_await_mode(struct dlpc23x *dlpc, u8 mode, int error)
{
	int ret;

	return read_poll_timeout(dlpc23x_tend, ret, ret || dlpc23x_is_in(&dlpc->link.status, mode),
				 DLPC23X_POLL_US, dlpc->board.command_ms * USEC_PER_MSEC, false,
				 dlpc) ? error : ret;
}

int dlpc23x_go_standby(struct dlpc23x *dlpc)
{
	return dlpc23x_send(dlpc, DLPC23X_OPERATING_MODE, DLPC23X_GO_STANDBY) ?:
	       dlpc23x_await_mode(dlpc, DLPC23X_IN_STANDBY, -ETIMEDOUT);
}

static int dlpc23x_select_and_display(struct dlpc23x *dlpc)
{
	return dlpc23x_send(dlpc, DLPC23X_SOURCE_SELECT, dlpc->source) ?:
	       dlpc23x_send(dlpc, DLPC23X_OPERATING_MODE, DLPC23X_GO_DISPLAY) ?:
	       dlpc23x_await_mode(dlpc, DLPC23X_IN_DISPLAY, -ENOLINK);
}

/*
 * The second half of TI's source change.
 *
 * The detection of lost video counts as a self-test, and shares its bit with the
 * others. So a bit that was set before the video ran means nothing by itself. It is
 * taken for a real failure only if the controller then does not display.
 */
int dlpc23x_go_display(struct dlpc23x *dlpc)
{
	/* Once the controller has displayed, or in a recovery, the video is the likelier cause. */
	bool first_try = !dlpc->watches_tests && !dlpc->fault.backoff_ms;
	int ret;

	ret = dlpc23x_poll(dlpc);
	if (ret)
		return ret;

	ret = dlpc23x_note_errors(dlpc);
	if (ret)
		return ret;

	dlpc->watches_tests = true;
	ret = dlpc23x_select_and_display(dlpc);
	if ((ret == -ENOLINK || ret == -EREMOTEIO) &&
	    dlpc->link.status.errors & DLPC23X_SELF_TEST_ERROR)
		return first_try ? -ENOTRECOVERABLE : -EBADE;

	return ret;
}

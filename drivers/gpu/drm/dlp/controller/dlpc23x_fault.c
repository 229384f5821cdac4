// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whatever goes wrong with a DLPC23x, PROJ_ON is released: that needs no bus, and
 * the chipset parks by itself. Then the fault is named, and the panel is told.
 */

#include "dlpc23x_commands.h"
#include "dlpc23x_device.h"
#include "dlpc23x_fault.h"
#include "dlpc23x_thermometer.h"

/* Recoveries that do not last come ever more slowly. */
#define DLPC23X_MIN_BACKOFF_MS	500
#define DLPC23X_MAX_BACKOFF_MS	32000

/**
 * struct dlpc23x_cause - what an error of this driver's means
 * @error: the error, or 0 for any other
 * @kind: the fault that it counts as
 * @answers: the controller can still be asked why
 * @words: for the log
 */
struct dlpc23x_cause {
	int error;
	enum dlp_fault kind;
	bool answers;
	const char *words;
};

static const struct dlpc23x_cause dlpc23x_causes[] = {
	{ -ESHUTDOWN, DLP_FAULT_EMERGENCY, true, "has shut down" },
	{ -ENOTRECOVERABLE, DLP_FAULT_SELF_TEST, true, "has failed its self-test" },
	{ -EBADE, DLP_FAULT_SELF_TEST, true, "has failed a self-test of the video or the DMD" },
	{ -ENOLINK, DLP_FAULT_STANDBY, true, "does not show the video" },
	{ -ENODATA, DLP_FAULT_VIDEO, true, "has lost the video" },
	{ -ECONNRESET, DLP_FAULT_RESET, false, "has been reset" },
	{ -EREMOTEIO, DLP_FAULT_LINK, true, "refuses a command" },
	{ -ECOMM, DLP_FAULT_LINK, true, "has received a garbled command" },
	{ -EMSGSIZE, DLP_FAULT_LINK, false, "answers a read with another length" },
	{ -ETIMEDOUT, DLP_FAULT_LINK, false, "takes too long" },
	{ -ENXIO, DLP_FAULT_LINK, false, "cannot be asked on" },
	{ 0, DLP_FAULT_LINK, false, "does not answer rightly" },
};

void dlpc23x_release(struct dlpc23x *dlpc)
{
	/* While the line is dead, only the bus can put the picture out. It may not work either. */
	if (dlpc_power_set(&dlpc->proj_on, false) && dlpc->state >= DLPC23X_BOOTED &&
	    !dlpc23x_is_in(&dlpc->link.status, DLPC23X_IN_STANDBY)) {
		dlpc->link.deadline = 0;
		dlpc23x_go_standby(dlpc);
	}

	WRITE_ONCE(dlpc->state, DLPC23X_OFF);
	wake_up_all(&dlpc->booted);
}

/* The history may not outlast the power. A picture that is still lit cannot wait for it. */
static bool dlpc23x_save_history(struct dlpc23x *dlpc)
{
	return dlpc23x_gives(&dlpc->board, DLPC23X_ERROR_HISTORY) &&
	       dlpc23x_is_in(&dlpc->link.status, DLPC23X_IN_STANDBY) &&
	       !dlpc23x_read_given(dlpc, DLPC23X_ERROR_HISTORY, dlpc->fault.history);
}

/* Passes on @error, which is 0 or one of dlpc23x_causes. The caller holds the lock. */
int dlpc23x_check(struct dlpc23x *dlpc, const char *doing, int error)
{
	const struct dlpc23x_cause *cause = dlpc23x_causes;
	struct dlpc23x_fault *fault = &dlpc->fault;
	char text[DLPC23X_STATUS_TEXT];

	if (!error)
		return 0;

	while (cause->error && cause->error != error)
		cause++;

	dlpc->mute = cause->kind == DLP_FAULT_LINK && !cause->answers;
	fault->status = dlpc->link.status;
	fault->has_history = cause->answers && dlpc23x_save_history(dlpc);
	dlpc23x_release(dlpc);

	dlpc23x_describe(text, sizeof(text), &fault->status);
	dev_err(dlpc->dev, "%s: the controller %s; its last status: %s\n", doing, cause->words,
		text);

	fault->at = ktime_get();
	if (ktime_ms_delta(fault->at, dlpc->state_at) >
	    dlpc->board.startup_ms + DLPC23X_MAX_BACKOFF_MS)
		fault->backoff_ms = 0;
	fault->backoff_ms = clamp(2 * fault->backoff_ms, DLPC23X_MIN_BACKOFF_MS,
				  DLPC23X_MAX_BACKOFF_MS);
	fault->kind = cause->kind;
	/* The controller had a reason to shut down, and a self-test would fail the same way. */
	fault->lasting = error == -ESHUTDOWN || error == -ENOTRECOVERABLE;
	fault->reported = false;
	dlp_thread_kick(&dlpc->monitor);

	return error;
}

/* For a user's own command or read, whose failure is no reason to put the picture out. */
int dlpc23x_check_inquiry(struct dlpc23x *dlpc, int result)
{
	if (result == -ESHUTDOWN || result == -ECONNRESET)
		dlpc23x_check(dlpc, "inquiry", result);

	return result;
}

/* Tells the panel of a fault, if it does not know yet. The caller does not hold the lock. */
void dlpc23x_report(struct dlpc23x *dlpc)
{
	enum dlp_fault kind = DLPC23X_NO_FAULT;

	guard(mutex)(&dlpc->report_lock);

	scoped_guard(dlpc23x, dlpc) {
		if (!dlpc->fault.reported)
			kind = dlpc->fault.kind;
		dlpc->fault.reported = true;
	}

	if (kind == DLPC23X_NO_FAULT)
		return;

	dlp_panel_blank(dlpc->panel, kind);
	dlpc23x_thermometer_sleep(dlpc);
	mod_delayed_work(system_freezable_wq, &dlpc->recover, 0);
}

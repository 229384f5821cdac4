// SPDX-License-Identifier: GPL-2.0-only
/*
 * The real-time thread that boots a DLPC23x and then watches it. It drops the lock
 * between two polls, so that nobody else has to wait for a controller that is dead.
 */

#include <linux/interrupt.h>

#include "dlpc23x_commands.h"
#include "dlpc23x_device.h"
#include "dlpc23x_fault.h"
#include "dlpc23x_link.h"
#include "dlpc23x_monitor.h"

#define DLPC23X_BOOT_POLL_MS	5
#define DLPC23X_MONITOR_MS	100
/* A connector that is followed may have been turned off, which takes a moment to be seen. */
#define DLPC23X_LOST_VIDEO_MS	150

/* The power-off time counts from when the release of PROJ_ON was confirmed. */
static int dlpc23x_step_waiting(struct dlpc23x *dlpc)
{
	ktime_t now = ktime_get(), released_at = dlpc_power_released_at(&dlpc->proj_on);

	if (released_at == KTIME_MAX)
		return ktime_us_delta(now, dlpc->state_at) > DLPC_POWER_PATIENCE_US ? -ENXIO : 0;
	if (now < ktime_add_ms(released_at, dlpc->board.power_off_ms))
		return 0;

	dlpc->link.status = (struct dlpc23x_status) { };
	dlpc->logged = 0;
	dlpc->watches_tests = false;
	if (dlpc_power_set(&dlpc->proj_on, true))
		return -ENXIO;

	WRITE_ONCE(dlpc->state, DLPC23X_BOOTING);
	dlpc->state_at = ktime_get();
	dlpc->dimmed_at = dlpc->state_at;

	return 0;
}

static int dlpc23x_step_booting(struct dlpc23x *dlpc)
{
	bool late = ktime_ms_delta(ktime_get(), dlpc->state_at) > dlpc->board.startup_ms;
	int ret = dlpc23x_read_status(dlpc);

	/* A controller that is booting may well be silent. */
	if ((ret == -EIO || ret == -ECONNRESET) && !late)
		return 0;

	if (ret == -ECONNRESET)
		return dlpc->link.status.errors & DLPC23X_SELF_TEST_ERROR ? -ENOTRECOVERABLE :
									    -ETIMEDOUT;
	if (ret)
		return ret;

	/* The flash image may have entered display mode, with a brightness of its own. */
	dlpc23x_link_begin(dlpc);
	ret = dlpc23x_go_standby(dlpc) ?: dlpc23x_send_dimming(dlpc);
	if (ret)
		return ret;

	dlpc->mute = false;
	WRITE_ONCE(dlpc->interrupted, false);
	WRITE_ONCE(dlpc->state, DLPC23X_BOOTED);
	wake_up_all(&dlpc->booted);
	mod_delayed_work(system_freezable_wq, &dlpc->recover, 0);

	return 0;
}

/*
 * A controller that loses its video stays in display mode, with a pattern or a splash
 * image. Returns -EAGAIN while the video has been missing only for a moment.
 */
static int dlpc23x_watch_video(struct dlpc23x *dlpc)
{
	u8 source[DLPC23X_SOURCE_BYTES];
	int ret;

	if (!dlpc23x_gives(&dlpc->board, DLPC23X_CURRENT_SOURCE) ||
	    dlpc->source != DLPC23X_EXTERNAL_VIDEO)
		return 0;

	ret = dlpc23x_read_given(dlpc, DLPC23X_CURRENT_SOURCE, source);
	if (ret)
		return ret;

	if (source[0] == DLPC23X_EXTERNAL_VIDEO) {
		dlpc->video_at = ktime_get();
		return 0;
	}
	if (ktime_ms_delta(ktime_get(), dlpc->video_at) < DLPC23X_LOST_VIDEO_MS)
		return -EAGAIN;

	return dlpc23x_go_standby(dlpc) ?: -ENODATA;
}

static int dlpc23x_step_running(struct dlpc23x *dlpc)
{
	const struct dlpc23x_status *status = &dlpc->link.status;
	int ret;

	/* HOST_IRQ means a fault or a reset, and only one that is booting cannot say which. */
	ret = dlpc23x_tend(dlpc);
	if (ret)
		return ret == -EIO && READ_ONCE(dlpc->interrupted) ? -ECONNRESET : ret;

	WRITE_ONCE(dlpc->interrupted, false);
	if (dlpc->state == DLPC23X_DISPLAYING)
		ret = dlpc23x_is_in(status, DLPC23X_IN_DISPLAY) ? dlpc23x_watch_video(dlpc) :
								  -ENOLINK;
	else if (!dlpc23x_is_in(status, DLPC23X_IN_STANDBY))
		ret = dlpc23x_go_standby(dlpc);

	/* Lost video may set the self-test error, but is to be reported by its own name. */
	if (ret == -EAGAIN)
		return 0;

	return ret ?: dlpc23x_note_errors(dlpc);
}

/* Returns when the next step is due. */
static ktime_t dlpc23x_step(struct dlpc23x *dlpc)
{
	s64 due_ms = DLPC23X_BOOT_POLL_MS;

	guard(dlpc23x)(dlpc);

	if (dlpc->state == DLPC23X_WAITING)
		dlpc23x_check(dlpc, "start-up", dlpc23x_step_waiting(dlpc));
	else if (dlpc->state == DLPC23X_BOOTING)
		dlpc23x_check(dlpc, "start-up", dlpc23x_step_booting(dlpc));
	else if (dlpc->state != DLPC23X_OFF)
		dlpc23x_check(dlpc, "poll", dlpc23x_step_running(dlpc));

	if (dlpc->state >= DLPC23X_BOOTED)
		due_ms = clamp_t(s64, dlpc23x_keep_alive_in_ms(dlpc), 1, DLPC23X_MONITOR_MS);

	return dlpc->state == DLPC23X_OFF ? KTIME_MAX : ktime_add_ms(ktime_get(), due_ms);
}

static ktime_t dlpc23x_monitor(struct dlp_thread *thread)
{
	struct dlpc23x *dlpc = container_of(thread, struct dlpc23x, monitor);
	ktime_t next = dlpc23x_step(dlpc);

	dlpc23x_report(dlpc);

	return next;
}

static irqreturn_t dlpc23x_irq(int irq, void *data)
{
	struct dlpc23x *dlpc = data;

	WRITE_ONCE(dlpc->interrupted, true);
	dlp_thread_kick(&dlpc->monitor);

	return IRQ_HANDLED;
}

int dlpc23x_monitor_start(struct dlpc23x *dlpc, int irq)
{
	struct device *dev = dlpc->dev;
	int ret;

	dlp_thread_init(&dlpc->monitor, dlpc23x_monitor);
	ret = devm_dlp_thread_start(dev, &dlpc->monitor, "dlpc23x", DLP_THREAD_URGENT);
	if (ret || irq <= 0)
		return ret;

	ret = devm_request_any_context_irq(dev, irq, dlpc23x_irq, 0, dev_name(dev), dlpc);

	return ret < 0 ? dev_err_probe(dev, ret, "cannot request interrupts\n") : 0;
}

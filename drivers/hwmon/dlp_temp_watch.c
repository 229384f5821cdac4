// SPDX-License-Identifier: GPL-2.0-only
/*
 * Watches the sensor from two real-time threads. One reads it, and so can hang
 * with its bus. The other notices that.
 */

#include <linux/cleanup.h>
#include <linux/device.h>

#include "dlp_temp.h"
#include "dlp_temp_report.h"
#include "dlp_temp_sensor.h"
#include "dlp_temp_verdict.h"
#include "dlp_temp_watch.h"

#define DLP_POLL_MS	100

static void dlp_temp_poll(struct dlp_temp *temp)
{
	struct dlp_reading reading = { };
	int ret;

	lockdep_assert_held(&temp->poll_lock);

	ret = dlp_sensor_read(temp, &reading);
	dlp_verdict_take(temp, ret, &reading);
	dlp_report_soon(temp);
	temp->poll_due = ktime_add_ms(ktime_get(), DLP_POLL_MS);
}

static ktime_t dlp_temp_run_poll(struct dlp_thread *thread)
{
	struct dlp_temp *temp = container_of(thread, struct dlp_temp, poll);

	guard(mutex)(&temp->poll_lock);

	if (!temp->watching)
		return KTIME_MAX;
	if (!ktime_before(ktime_get(), temp->poll_due))
		dlp_temp_poll(temp);

	return temp->poll_due;
}

static ktime_t dlp_temp_run_stale(struct dlp_thread *thread)
{
	struct dlp_temp *temp = container_of(thread, struct dlp_temp, stale);
	ktime_t due = dlp_verdict_expire(temp);

	if (dlp_temp_verdict(temp) == DLP_TEMP_FAULT && due != KTIME_MAX)
		dlp_report_soon(temp);

	return due;
}

/* Takes a first reading before it returns. */
void dlp_temp_start(struct dlp_temp *temp)
{
	guard(mutex)(&temp->poll_lock);

	dlp_verdict_set_watching(temp, true);
	dlp_thread_kick(&temp->stale);
	dlp_temp_poll(temp);
	dlp_thread_kick(&temp->poll);
}

/* The sensor's bus is left alone from when this returns. */
void dlp_temp_stop(struct dlp_temp *temp)
{
	scoped_guard(mutex, &temp->poll_lock)
		dlp_verdict_set_watching(temp, false);

	dlp_report_flush(temp);
}

static void dlp_temp_last_report(void *temp)
{
	dlp_report_flush(temp);
}

/* Watches until the driver is unbound. */
int dlp_temp_watch(struct dlp_temp *temp)
{
	struct device *dev = temp->dev;
	int ret;

	dlp_thread_init(&temp->poll, dlp_temp_run_poll);
	dlp_thread_init(&temp->stale, dlp_temp_run_stale);

	ret = devm_mutex_init(dev, &temp->poll_lock) ?:
	      devm_add_action_or_reset(dev, dlp_temp_last_report, temp) ?:
	      devm_dlp_thread_start(dev, &temp->stale, "dlp-stale", DLP_THREAD_URGENT) ?:
	      devm_dlp_thread_start(dev, &temp->poll, "dlp-temp", DLP_THREAD_SLOW);
	if (!ret)
		dlp_temp_start(temp);

	return ret;
}

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The line that asks a controller's chipset on: a DLPC23x's PROJ_ON, or a
 * DLPC4420's enable. Once it is released, the chipset puts the light out, parks
 * the mirrors and lowers the rails by itself. So the line is driven again until
 * a write is confirmed. It is also released in a panic, and when its owner is stuck.
 */

#ifndef DLPC_POWER_H
#define DLPC_POWER_H

#include <linux/dlp/line.h>
#include <linux/dlp/property.h>
#include <linux/dlp/thread.h>
#include <linux/hrtimer.h>
#include <linux/iopoll.h>
#include <linux/panic_notifier.h>
#include <linux/rtmutex.h>

#define DLPC_POWER_RETRY_US	10000
/* How long a suspend, an unbind or a shutdown waits for a line that fails. */
#define DLPC_POWER_PATIENCE_US	1000000

/**
 * struct dlpc_power - the line that asks a chipset on
 * @dev: the controller
 * @line: the line
 * @retry: drives the line again while @error is set, and releases it once @overdue is
 * @fuse: sets @overdue
 * @overdue: the owner has not put @fuse out in time, since it last set the line
 * @panic: releases the line
 * @lock: guards the rest, and is held across a write
 * @wanted: the line should be active
 * @error: of the last write
 * @released_at: when the release was confirmed, or %KTIME_MAX while the line may be active
 */
struct dlpc_power {
	struct device *dev;
	struct dlp_output line;
	struct dlp_thread retry;
	struct hrtimer fuse;
	bool overdue;
	struct notifier_block panic;
	struct rt_mutex lock;
	bool wanted;
	int error;
	ktime_t released_at;
};

static inline int dlpc_power_drive(struct dlpc_power *power)
{
	int ret = dlp_output_set(&power->line, power->wanted);

	if (ret && !power->error)
		dev_err(power->dev, "cannot drive %s-gpios, and will keep trying: %pe\n",
			power->line.name, ERR_PTR(ret));
	power->error = ret;

	if (ret || power->wanted)
		power->released_at = KTIME_MAX;
	else if (power->released_at == KTIME_MAX)
		power->released_at = ktime_get();

	return ret;
}

static inline ktime_t dlpc_power_retry(struct dlp_thread *thread)
{
	struct dlpc_power *power = container_of(thread, struct dlpc_power, retry);
	int ret = 0;

	rt_mutex_lock(&power->lock);
	if (power->released_at == KTIME_MAX && READ_ONCE(power->overdue)) {
		power->wanted = false;
		ret = dlpc_power_drive(power);
	} else if (power->error) {
		ret = dlpc_power_drive(power);
	}
	rt_mutex_unlock(&power->lock);

	return ret ? ktime_add_us(ktime_get(), DLPC_POWER_RETRY_US) : KTIME_MAX;
}

/* After an error the line may be at either level, and the thread goes on trying. */
static inline int dlpc_power_set(struct dlpc_power *power, bool on)
{
	int ret;

	rt_mutex_lock(&power->lock);
	power->wanted = on;
	WRITE_ONCE(power->overdue, false);
	ret = dlpc_power_drive(power);
	rt_mutex_unlock(&power->lock);

	if (ret)
		dlp_thread_kick(&power->retry);

	return ret;
}

/* Forgets an earlier release, and returns whether the line may be active. Set it next. */
static inline bool dlpc_power_read_anew(struct dlpc_power *power)
{
	rt_mutex_lock(&power->lock);
	power->released_at = KTIME_MAX;
	rt_mutex_unlock(&power->lock);

	return dlp_line_get(power->line.gpio);
}

static inline enum hrtimer_restart dlpc_power_blow(struct hrtimer *fuse)
{
	struct dlpc_power *power = container_of(fuse, struct dlpc_power, fuse);

	WRITE_ONCE(power->overdue, true);
	dlp_thread_kick(&power->retry);

	return HRTIMER_NORESTART;
}

/*
 * For a call that may hang: the line is released unless dlpc_power_defuse() follows
 * by @deadline. Returns false, and does nothing, if it has been released in that way before.
 */
static inline bool dlpc_power_light_fuse(struct dlpc_power *power, ktime_t deadline)
{
	if (READ_ONCE(power->overdue))
		return false;

	hrtimer_start(&power->fuse, deadline, HRTIMER_MODE_ABS);

	return true;
}

/* Returns false if it is too late. */
static inline bool dlpc_power_defuse(struct dlpc_power *power)
{
	hrtimer_cancel(&power->fuse);

	return !READ_ONCE(power->overdue);
}

/* Returns %KTIME_MAX while the line may be active. */
static inline ktime_t dlpc_power_released_at(struct dlpc_power *power)
{
	ktime_t at;

	rt_mutex_lock(&power->lock);
	at = power->released_at;
	rt_mutex_unlock(&power->lock);

	return at;
}

/* Returns 0 once the line has been confirmed as released for @off_ms, or -EBUSY. */
static inline int dlpc_power_await_off(struct dlpc_power *power, u32 off_ms)
{
	s64 left_us;
	ktime_t at;

	if (read_poll_timeout(dlpc_power_released_at, at, at != KTIME_MAX, DLPC_POWER_RETRY_US,
			      DLPC_POWER_PATIENCE_US, false, power)) {
		dev_crit(power->dev, "%s-gpios is not released, so the chipset may still be on\n",
			 power->line.name);
		return -EBUSY;
	}

	left_us = ktime_us_delta(ktime_add_ms(at, off_ms), ktime_get());
	if (left_us > 0)
		fsleep(left_us);

	return 0;
}

/* Setting the direction may take a mutex of the pin controller, so only the level is set. */
static inline int dlpc_power_panic(struct notifier_block *nb, unsigned long event, void *text)
{
	gpiod_set_value(container_of(nb, struct dlpc_power, panic)->line.gpio, 0);

	return NOTIFY_DONE;
}

static inline void dlpc_power_forget_panic(void *nb)
{
	atomic_notifier_chain_unregister(&panic_notifier_list, nb);
}

/* Takes the line @name. A bootloader may have left it active, so the caller sets it next. */
static inline int devm_dlpc_power_init(struct device *dev, struct dlpc_power *power,
				       const char *name)
{
	int ret;

	power->dev = dev;
	power->released_at = KTIME_MAX;
	rt_mutex_init(&power->lock);
	hrtimer_setup(&power->fuse, dlpc_power_blow, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	dlp_thread_init(&power->retry, dlpc_power_retry);

	ret = devm_dlp_output_get(dev, &power->line, name, true) ?:
	      devm_dlp_thread_start(dev, &power->retry, "dlpc-line", DLP_THREAD_URGENT);
	if (ret)
		return ret;

	if (dlp_line_sleeps(power->line.gpio)) {
		dev_warn(dev, "%s-gpios can sleep, so a kernel panic will leave the picture lit\n",
			 name);
		return 0;
	}

	power->panic.notifier_call = dlpc_power_panic;
	power->panic.priority = INT_MAX;

	return atomic_notifier_chain_register(&panic_notifier_list, &power->panic) ?:
	       devm_add_action_or_reset(dev, dlpc_power_forget_panic, &power->panic);
}

#endif

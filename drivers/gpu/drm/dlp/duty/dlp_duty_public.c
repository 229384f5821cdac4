// SPDX-License-Identifier: GPL-2.0-only
/*
 * Exact figures, read often, would tell any user what is on the screen. Users
 * without privilege share one rounded copy, which is at most renewed once a minute.
 * A worker does that, so such a reader never holds a lock that a frame needs.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/spinlock.h>
#include <linux/timekeeping.h>

#include "dlp_duty_public.h"

#define DLP_PUBLIC_MS		60000
#define DLP_PUBLIC_SHOWING_PPM	100000
#define DLP_PUBLIC_DUTY_PPM	10000
#define DLP_PUBLIC_PLACE	128

/**
 * struct dlp_public - the copy
 * @duty: of which
 * @renew: takes it
 * @lock: for all that follows
 * @due: when it may be taken again
 * @figures: rounded
 */
struct dlp_public {
	struct dlp_duty *duty;
	struct work_struct renew;
	spinlock_t lock;	/* see above */
	ktime_t due;
	struct dlp_public_figures figures;
};

static u32 dlp_public_round(u32 value, u32 step)
{
	return DIV_ROUND_CLOSEST(value, step) * step;
}

static u32 dlp_public_percent_of_array(const struct dlp_duty *duty)
{
	return duty->part->cols * duty->part->rows / 100;
}

static void dlp_public_round_extreme(struct dlp_duty_extreme *extreme)
{
	extreme->ppm = dlp_public_round(extreme->ppm, DLP_PUBLIC_DUTY_PPM);
	extreme->column = rounddown(extreme->column, DLP_PUBLIC_PLACE);
	extreme->row = rounddown(extreme->row, DLP_PUBLIC_PLACE);
}

static bool dlp_public_is_due(struct dlp_public *public)
{
	guard(spinlock)(&public->lock);

	return !ktime_before(ktime_get_boottime(), public->due);
}

static void dlp_public_renew(struct work_struct *work)
{
	struct dlp_public *public = container_of(work, struct dlp_public, renew);
	struct dlp_duty *duty = public->duty;
	struct dlp_public_figures new;
	unsigned int i;

	if (!dlp_public_is_due(public) ||
	    dlp_duty_summarize(duty, DLP_DUTY_FULL_PPM, &new.summary) == -ENOMEM)
		return;

	new.summary.mean_ppm = dlp_public_round(new.summary.mean_ppm, DLP_PUBLIC_DUTY_PPM);
	dlp_public_round_extreme(&new.summary.min);
	dlp_public_round_extreme(&new.summary.max);
	for (i = 0; i < DLP_DUTY_BINS; i++)
		new.summary.bins[i] = dlp_public_round(new.summary.bins[i],
						       dlp_public_percent_of_array(duty));

	/* Near the edge of a band, the picture decides which band the array is in. */
	new.times = dlp_duty_times(duty);
	for (i = 0; i < DLP_DUTY_TEMP_BANDS; i++)
		new.times.temp_ns[i] = div_u64(new.times.temp_ns[i], NSEC_PER_SEC) * NSEC_PER_SEC;

	new.showing_ppm = dlp_public_round(dlp_duty_showing_ppm(duty), DLP_PUBLIC_SHOWING_PPM);

	guard(spinlock)(&public->lock);
	public->figures = new;
	public->due = ktime_add_ms(ktime_get_boottime(), DLP_PUBLIC_MS);
}

struct dlp_public_figures dlp_public_figures(struct dlp_duty *duty)
{
	struct dlp_public *public = duty->watch.public;
	struct dlp_public_figures figures;

	if (dlp_public_is_due(public)) {
		queue_work(system_dfl_wq, &public->renew);
		flush_work(&public->renew);
	}

	guard(spinlock)(&public->lock);
	figures = public->figures;

	/* A poller that has been woken must find the count that woke it, and one mirror counts. */
	figures.summary.past_threshold = roundup(READ_ONCE(duty->watch.past_threshold),
						 dlp_public_percent_of_array(duty));

	return figures;
}

int dlp_public_init(struct dlp_duty *duty)
{
	struct dlp_public *public = devm_kzalloc(duty->dev, sizeof(*public), GFP_KERNEL);

	if (!public)
		return -ENOMEM;

	public->duty = duty;
	INIT_WORK(&public->renew, dlp_public_renew);
	spin_lock_init(&public->lock);
	duty->watch.public = public;

	return 0;
}

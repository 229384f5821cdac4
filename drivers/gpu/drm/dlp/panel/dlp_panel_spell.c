// SPDX-License-Identifier: GPL-2.0-only
/*
 * Notes when the mirrors land and park, for the vblank's phase and for the landed
 * duty. A spell lasts from the one to the other. Nothing here waits.
 */

#include <linux/cleanup.h>
#include <linux/devm-helpers.h>

#include "dlp_panel_device.h"
#include "dlp_panel_spell.h"

/*
 * The mirrors are about to be asked to land. Returns false if an alarm has come
 * since that was decided, as whoever raised it has been told that they are parked.
 */
bool dlp_spell_announce(struct dlp_panel *panel)
{
	guard(spinlock)(&panel->lock);

	panel->may_be_landed |= !panel->alarm;

	return !panel->alarm;
}

/* The request to land has just arrived at the loader or controller. */
void dlp_spell_begin(struct dlp_panel *panel)
{
	ktime_t now = ktime_get();

	guard(spinlock)(&panel->lock);

	if (panel->landed)
		return;

	panel->landed = true;
	panel->held_since_ns = panel->goal == DLP_GOAL_HELD ? ktime_to_ns(now) : 0;
	atomic64_set(&panel->epoch_ns, ktime_to_ns(now));
	dlp_duty_start(panel->duty, now);
	queue_work(system_dfl_wq, &panel->book);
}

/* The request to park has just arrived at the loader. */
void dlp_spell_withdraw(struct dlp_panel *panel)
{
	guard(spinlock)(&panel->lock);

	panel->may_be_landed = false;
	wake_up_all(&panel->progress);
}

/* The mirrors are known to be parked, or the DMD has gone further down without them. */
void dlp_spell_end(struct dlp_panel *panel)
{
	ktime_t now = ktime_get();

	guard(spinlock)(&panel->lock);

	if (!panel->landed)
		return;

	panel->landed = false;
	if (panel->held_since_ns)
		panel->held_ns += ktime_to_ns(now) - panel->held_since_ns;
	panel->held_since_ns = 0;
	dlp_duty_stop(panel->duty, now);
	queue_work(system_dfl_wq, &panel->book);
}

static void dlp_spell_book(struct work_struct *work)
{
	struct dlp_panel *panel = container_of(work, struct dlp_panel, book);

	if (dlp_duty_settle(panel->duty))
		dlp_watch_now(panel->duty);

	/* The next spell may be waiting for the last to be counted. */
	scoped_guard(spinlock, &panel->lock)
		panel->news |= BIT(DLP_RUNG_CHECK);
	dlp_thread_kick(&panel->thread);
}

int devm_dlp_spell_init(struct dlp_panel *panel)
{
	return devm_work_autocancel(panel->dev, &panel->book, dlp_spell_book);
}

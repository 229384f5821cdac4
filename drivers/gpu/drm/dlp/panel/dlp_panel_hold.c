// SPDX-License-Identifier: GPL-2.0-only
/* A hold lands the mirrors on a pattern while the display is off, with no light. */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/export.h>

#include "../duty/dlp_duty_stats.h"
#include "dlp_panel_device.h"
#include "dlp_panel_hold.h"
#include "dlp_panel_power.h"

/**
 * dlp_panel_landed_ns() - how long the mirrors have been landed, in all
 * @base: a DMD
 *
 * Return: nanoseconds, with any restored history.
 */
u64 dlp_panel_landed_ns(struct drm_panel *base)
{
	return dlp_duty_times(to_dlp_panel(base)->duty).landed_ns;
}
EXPORT_SYMBOL_GPL(dlp_panel_landed_ns);

/**
 * dlp_panel_held_ns() - how long the mirrors have been landed in holds
 * @base: a DMD
 *
 * Return: nanoseconds since the driver was bound.
 */
u64 dlp_panel_held_ns(struct drm_panel *base)
{
	struct dlp_panel *panel = to_dlp_panel(base);

	guard(spinlock)(&panel->lock);

	return panel->held_ns + (panel->held_since_ns ? ktime_get_ns() - panel->held_since_ns : 0);
}
EXPORT_SYMBOL_GPL(dlp_panel_held_ns);

/**
 * dlp_panel_plan_balance() - make the pattern that evens out the landed duty
 * @base: a DMD
 * @tiles: of %DLP_PLANES_PER_SOURCE planes, of which the first is to be held
 * @step_ns: for how long
 *
 * Return: the number of mirrors that it would help, or an error.
 */
int dlp_panel_plan_balance(struct drm_panel *base, void *tiles, u64 step_ns)
{
	return dlp_duty_plan(to_dlp_panel(base)->duty, tiles, step_ns);
}
EXPORT_SYMBOL_GPL(dlp_panel_plan_balance);

/**
 * dlp_panel_may_hold() - whether the mirrors may land for a hold
 * @base: a DMD
 *
 * Return: true if the array's temperature would allow a picture, and user space
 * has not parked the mirrors.
 */
bool dlp_panel_may_hold(struct drm_panel *base)
{
	struct dlp_panel *panel = to_dlp_panel(base);

	if (READ_ONCE(panel->park))
		return false;

	return !panel->temp || dlp_temp_verdict(panel->temp) == DLP_TEMP_OK;
}
EXPORT_SYMBOL_GPL(dlp_panel_may_hold);

/**
 * dlp_panel_hold() - start a hold, or go on with another pattern
 * @base: a DMD that is not prepared, nor will be before dlp_panel_release()
 * @picture: what the loader has
 *
 * Return: 0, -EAGAIN if heat, failing power or user space keep the mirrors
 * parked, or -EIO after a fault that does not pass.
 */
int dlp_panel_hold(struct drm_panel *base, const struct dlp_picture *picture)
{
	struct dlp_panel *panel = to_dlp_panel(base);
	const struct dlp_rung_state *rung = panel->ladder.rung;

	guard(mutex)(&panel->request_lock);

	/* Somebody else may have switched the light. */
	if (!backlight_is_blank(panel->light.backlight)) {
		guard(spinlock)(&panel->lock);
		dlp_ladder_doubt(&panel->ladder, DLP_RUNG_LIGHT);
	}

	dlp_panel_request(panel, DLP_GOAL_HELD, picture);
	dlp_panel_settle(panel);

	guard(spinlock)(&panel->lock);

	if (panel->barred || rung[DLP_RUNG_LIGHT].position != DLP_DOWN)
		return -EIO;

	return rung[DLP_RUNG_MIRRORS].position == DLP_UP ? 0 : -EAGAIN;
}
EXPORT_SYMBOL_GPL(dlp_panel_hold);

/**
 * dlp_panel_release() - end a hold, and lower the rails
 * @base: a DMD
 */
void dlp_panel_release(struct drm_panel *base)
{
	struct dlp_panel *panel = to_dlp_panel(base);

	guard(mutex)(&panel->request_lock);
	dlp_panel_request(panel, DLP_GOAL_OFF, NULL);
}
EXPORT_SYMBOL_GPL(dlp_panel_release);

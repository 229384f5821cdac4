// SPDX-License-Identifier: GPL-2.0-only
/* A hold lands the mirrors on a pattern while the display is off, with no light. */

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

	guard(mutex)(&panel->lock);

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
 * dlp_panel_may_hold() - whether the array's temperature allows a hold
 * @base: a DMD
 *
 * Return: true if it would allow a picture.
 */
bool dlp_panel_may_hold(struct drm_panel *base)
{
	struct dlp_panel *panel = to_dlp_panel(base);

	return !panel->temp || dlp_temp_verdict(panel->temp) == DLP_TEMP_OK;
}
EXPORT_SYMBOL_GPL(dlp_panel_may_hold);

/**
 * dlp_panel_hold() - start a hold, or go on with another pattern
 * @base: a DMD that is not prepared, nor will be before dlp_panel_release()
 * @picture: what the loader has
 *
 * Return: 0, -EAGAIN if heat or failing power keep the mirrors parked, or -EIO
 * after a fault that does not pass.
 */
int dlp_panel_hold(struct drm_panel *base, const struct dlp_picture *picture)
{
	struct dlp_panel *panel = to_dlp_panel(base);

	dlp_duty_replace(panel->duty, picture);

	guard(mutex)(&panel->lock);

	if (!panel->holding)
		dlp_panel_forgive(panel);

	panel->holding = true;
	panel->has_picture = true;
	dlp_panel_update(panel);

	if (panel->latched || panel->lit)
		return -EIO;

	return panel->parked ? -EAGAIN : 0;
}
EXPORT_SYMBOL_GPL(dlp_panel_hold);

/**
 * dlp_panel_release() - end a hold, and lower the rails
 * @base: a DMD
 */
void dlp_panel_release(struct drm_panel *base)
{
	struct dlp_panel *panel = to_dlp_panel(base);

	guard(mutex)(&panel->lock);

	panel->holding = false;
	dlp_panel_drop_picture(panel);
}
EXPORT_SYMBOL_GPL(dlp_panel_release);

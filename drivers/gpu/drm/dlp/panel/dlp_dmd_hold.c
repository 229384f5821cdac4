// SPDX-License-Identifier: GPL-2.0-only
/* A hold lands the mirrors on a pattern while the display is off, with no light. */

#include <linux/cleanup.h>
#include <linux/export.h>

#include "dlp_dmd.h"

/**
 * dlp_panel_landed_ns() - how long the mirrors have been landed, in all
 * @panel: a DMD
 *
 * Return: nanoseconds, with any restored history.
 */
u64 dlp_panel_landed_ns(struct drm_panel *panel)
{
	return dlp_duty_times(&to_dlp_dmd(panel)->duty).landed_ns;
}
EXPORT_SYMBOL_GPL(dlp_panel_landed_ns);

/**
 * dlp_panel_held_ns() - how long the mirrors have been landed in holds
 * @panel: a DMD
 *
 * Return: nanoseconds since the driver was bound.
 */
u64 dlp_panel_held_ns(struct drm_panel *panel)
{
	struct dlp_dmd *dmd = to_dlp_dmd(panel);

	guard(mutex)(&dmd->lock);

	return dmd->held_ns + (dmd->held_since_ns ? ktime_get_ns() - dmd->held_since_ns : 0);
}
EXPORT_SYMBOL_GPL(dlp_panel_held_ns);

/**
 * dlp_panel_plan_balance() - make the pattern that evens out the landed duty
 * @panel: a DMD
 * @tiles: of %DLP_PLANES_PER_SOURCE planes, of which the first is to be held
 * @step_ns: for how long
 *
 * Return: the number of mirrors that it would help, or an error.
 */
int dlp_panel_plan_balance(struct drm_panel *panel, void *tiles, u64 step_ns)
{
	return dlp_duty_plan(&to_dlp_dmd(panel)->duty, tiles, step_ns);
}
EXPORT_SYMBOL_GPL(dlp_panel_plan_balance);

/**
 * dlp_panel_may_hold() - whether the array's temperature allows a hold
 * @panel: a DMD
 *
 * Return: true if it would allow a picture.
 */
bool dlp_panel_may_hold(struct drm_panel *panel)
{
	struct dlp_dmd *dmd = to_dlp_dmd(panel);

	return !dmd->temp || dlp_temp_verdict(dmd->temp) == DLP_TEMP_OK;
}
EXPORT_SYMBOL_GPL(dlp_panel_may_hold);

/**
 * dlp_panel_hold() - start a hold, or go on with another pattern
 * @panel: a DMD that is not prepared, nor will be before dlp_panel_release()
 * @picture: what the loader has
 *
 * Return: 0, -EAGAIN if heat or failing power keep the mirrors parked, or -EIO
 * after a fault that does not pass.
 */
int dlp_panel_hold(struct drm_panel *panel, const struct dlp_picture *picture)
{
	struct dlp_dmd *dmd = to_dlp_dmd(panel);

	dlp_duty_replace(&dmd->duty, picture);

	guard(mutex)(&dmd->lock);

	if (!dmd->holding)
		dlp_dmd_forgive(dmd);

	dmd->holding = true;
	dmd->has_picture = true;
	dlp_dmd_update(dmd);

	if (dmd->latched || dmd->lit)
		return -EIO;

	return dmd->parked ? -EAGAIN : 0;
}
EXPORT_SYMBOL_GPL(dlp_panel_hold);

/**
 * dlp_panel_release() - end a hold, and lower the rails
 * @panel: a DMD
 */
void dlp_panel_release(struct drm_panel *panel)
{
	struct dlp_dmd *dmd = to_dlp_dmd(panel);

	guard(mutex)(&dmd->lock);

	dmd->holding = false;
	dlp_dmd_drop_picture(dmd);
}
EXPORT_SYMBOL_GPL(dlp_panel_release);

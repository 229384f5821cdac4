// SPDX-License-Identifier: GPL-2.0-only
/* A DMD as its bridge sees it: a panel, which is also told of each picture. */

#include <linux/cleanup.h>
#include <linux/export.h>

#include "dlp_panel_device.h"
#include "dlp_panel_modes.h"
#include "dlp_panel_power.h"

/* A fault leaves the panel dark, but as prepared and enabled as it was asked to be. */
static int dlp_panel_request(struct dlp_panel *panel, bool prepared, bool enabled)
{
	guard(mutex)(&panel->lock);

	if (prepared && !panel->prepared)
		dlp_panel_forgive(panel);

	panel->prepared = prepared;
	panel->enabled = enabled;
	dlp_panel_drop_picture(panel);

	return 0;
}

static int dlp_panel_enable(struct drm_panel *base)
{
	return dlp_panel_request(to_dlp_panel(base), true, true);
}

static int dlp_panel_stand_by(struct drm_panel *base)
{
	return dlp_panel_request(to_dlp_panel(base), true, false);
}

static int dlp_panel_unprepare(struct drm_panel *base)
{
	return dlp_panel_request(to_dlp_panel(base), false, false);
}

const struct drm_panel_funcs dlp_panel_funcs = {
	.prepare = dlp_panel_stand_by,
	.enable = dlp_panel_enable,
	.disable = dlp_panel_stand_by,
	.unprepare = dlp_panel_unprepare,
	.get_modes = dlp_panel_get_modes,
};

/**
 * dlp_panel_board() - a DMD's part, light sources and mounting
 * @base: a DMD
 *
 * Return: what its device tree says.
 */
const struct dlp_board *dlp_panel_board(struct drm_panel *base)
{
	return &to_dlp_panel(base)->board;
}
EXPORT_SYMBOL_GPL(dlp_panel_board);

/**
 * dlp_panel_set_controller() - let a chipset park the mirrors
 * @base: a DMD that is not prepared
 * @controller: the chipset
 * @light: its backlight. The DMD depends on that, so @controller outlasts it
 *
 * Return: 0, or -EINVAL if the DMD has another light, or rails of its own.
 */
int dlp_panel_set_controller(struct drm_panel *base, struct dlp_controller *controller,
			     struct backlight_device *light)
{
	struct dlp_panel *panel = to_dlp_panel(base);

	if (panel->supply || panel->light != light)
		return -EINVAL;

	guard(mutex)(&panel->lock);
	panel->controller = controller;

	return 0;
}
EXPORT_SYMBOL_GPL(dlp_panel_set_controller);

/**
 * dlp_panel_show() - the loader has a new picture
 * @base: an enabled DMD, which stays parked and dark until this is first called
 * @picture: what the loader plays from its next pass
 */
void dlp_panel_show(struct drm_panel *base, const struct dlp_picture *picture)
{
	struct dlp_panel *panel = to_dlp_panel(base);

	dlp_duty_replace(panel->duty, picture);

	guard(mutex)(&panel->lock);

	if (panel->has_picture)
		return;

	panel->has_picture = true;
	dlp_panel_update(panel);
}
EXPORT_SYMBOL_GPL(dlp_panel_show);

/**
 * dlp_panel_blank() - the loader's picture is no longer true
 * @base: a DMD, which is parked and dark until the next dlp_panel_show()
 * @why: is recorded
 */
void dlp_panel_blank(struct drm_panel *base, enum dlp_fault why)
{
	struct dlp_panel *panel = to_dlp_panel(base);

	guard(mutex)(&panel->lock);

	dlp_panel_drop_picture(panel);
	dlp_panel_record(panel, why);
}
EXPORT_SYMBOL_GPL(dlp_panel_blank);

/**
 * dlp_panel_epoch() - when the loader began its passes
 * @base: a DMD
 *
 * Context: any.
 * Return: the time at which the mirrors were last unparked.
 */
ktime_t dlp_panel_epoch(struct drm_panel *base)
{
	return ns_to_ktime(atomic64_read(&to_dlp_panel(base)->epoch_ns));
}
EXPORT_SYMBOL_GPL(dlp_panel_epoch);

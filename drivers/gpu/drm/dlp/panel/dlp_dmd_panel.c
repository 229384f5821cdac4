// SPDX-License-Identifier: GPL-2.0-only
/* A DMD as its bridge sees it: a panel, which is also told of each picture. */

#include <linux/cleanup.h>
#include <linux/export.h>

#include "dlp_dmd.h"

/* A fault leaves the panel dark, but as prepared and enabled as it was asked to be. */
static int dlp_dmd_request(struct dlp_dmd *dmd, bool prepared, bool enabled)
{
	guard(mutex)(&dmd->lock);

	if (prepared && !dmd->prepared)
		dlp_dmd_forgive(dmd);

	dmd->prepared = prepared;
	dmd->enabled = enabled;
	dlp_dmd_drop_picture(dmd);

	return 0;
}

static int dlp_dmd_enable(struct drm_panel *panel)
{
	return dlp_dmd_request(to_dlp_dmd(panel), true, true);
}

static int dlp_dmd_stand_by(struct drm_panel *panel)
{
	return dlp_dmd_request(to_dlp_dmd(panel), true, false);
}

static int dlp_dmd_unprepare(struct drm_panel *panel)
{
	return dlp_dmd_request(to_dlp_dmd(panel), false, false);
}

const struct drm_panel_funcs dlp_dmd_funcs = {
	.prepare = dlp_dmd_stand_by,
	.enable = dlp_dmd_enable,
	.disable = dlp_dmd_stand_by,
	.unprepare = dlp_dmd_unprepare,
	.get_modes = dlp_dmd_get_modes,
};

/**
 * dlp_panel_board() - a DMD's part, light sources and mounting
 * @panel: a DMD
 *
 * Return: what its device tree says.
 */
const struct dlp_board *dlp_panel_board(struct drm_panel *panel)
{
	return &to_dlp_dmd(panel)->board;
}
EXPORT_SYMBOL_GPL(dlp_panel_board);

/**
 * dlp_panel_set_controller() - let a chipset park the mirrors
 * @panel: a DMD that is not prepared
 * @controller: the chipset
 * @light: its backlight. The DMD depends on that, so @controller outlasts it
 *
 * Return: 0, or -EINVAL if the DMD has another light, or rails of its own.
 */
int dlp_panel_set_controller(struct drm_panel *panel, struct dlp_controller *controller,
			     struct backlight_device *light)
{
	struct dlp_dmd *dmd = to_dlp_dmd(panel);

	if (dmd->supply || dmd->light != light)
		return -EINVAL;

	guard(mutex)(&dmd->lock);
	dmd->controller = controller;

	return 0;
}
EXPORT_SYMBOL_GPL(dlp_panel_set_controller);

/**
 * dlp_panel_show() - the loader has a new picture
 * @panel: an enabled DMD, which stays parked and dark until this is first called
 * @picture: what the loader plays from its next pass
 */
void dlp_panel_show(struct drm_panel *panel, const struct dlp_picture *picture)
{
	struct dlp_dmd *dmd = to_dlp_dmd(panel);

	dlp_duty_replace(&dmd->duty, picture);

	guard(mutex)(&dmd->lock);

	if (dmd->has_picture)
		return;

	dmd->has_picture = true;
	dlp_dmd_update(dmd);
}
EXPORT_SYMBOL_GPL(dlp_panel_show);

/**
 * dlp_panel_blank() - the loader's picture is no longer true
 * @panel: a DMD, which is parked and dark until the next dlp_panel_show()
 * @why: is recorded
 */
void dlp_panel_blank(struct drm_panel *panel, enum dlp_fault why)
{
	struct dlp_dmd *dmd = to_dlp_dmd(panel);

	guard(mutex)(&dmd->lock);

	dlp_dmd_drop_picture(dmd);
	dlp_dmd_record(dmd, why);
}
EXPORT_SYMBOL_GPL(dlp_panel_blank);

/**
 * dlp_panel_epoch() - when the loader began its passes
 * @panel: a DMD
 *
 * Context: any.
 * Return: the time at which the mirrors were last unparked.
 */
ktime_t dlp_panel_epoch(struct drm_panel *panel)
{
	return ns_to_ktime(atomic64_read(&to_dlp_dmd(panel)->epoch_ns));
}
EXPORT_SYMBOL_GPL(dlp_panel_epoch);

// SPDX-License-Identifier: GPL-2.0-only
/* The DMD behind a DLPC23x. Its panel decides when the controller displays, and how brightly. */

#include <linux/of.h>

#include <drm/drm_crtc.h>
#include <drm/drm_panel.h>

#include "../panel/dlp_panel_drv.h"
#include "../panel/dlp_panel_modes.h"
#include "dlpc23x_chip.h"
#include "dlpc23x_modes.h"
#include "dlpc23x_output.h"

/* The DMD's probe needs our backlight, so it is looked for only in the probe of a later @user. */
int dlpc23x_find_panel(struct dlpc23x *dlpc, struct device *user)
{
	struct device *dev = dlpc->dev;
	struct device_node *node __free(device_node) = dlpc23x_board_find_dmd(dev);
	struct drm_panel *panel;

	panel = dlp_depend_on_panel(user, node);
	if (IS_ERR(panel))
		return dev_err_probe(user, PTR_ERR(panel), "%s of %s leads to no DMD\n",
				     dlpc->board.connector ? "the backlight" : "port@1",
				     dev_name(dev));

	if (dlp_panel_board(panel)->part != dlpc->board.part)
		return dev_err_probe(dev, -EINVAL, "it leads to a %s, and not to a %s\n",
				     dlp_panel_board(panel)->part->name, dlpc->board.part->name);

	if (dlp_panel_set_controller(panel, &dlpc->controller, dlpc->light))
		return dev_err_probe(dev, -EINVAL, "the DMD's backlight is not this controller\n");

	dlpc->panel = panel;

	return 0;
}

/*
 * The video is running. The sampler gives the panel its first picture, which lets
 * it show the video. With @wait that has happened, or has failed, before this returns.
 */
void dlpc23x_output_on(struct dlpc23x *dlpc, struct drm_crtc *crtc,
		       const struct drm_display_mode *mode, bool wait)
{
	const struct dlp_board *board = dlp_panel_board(dlpc->panel);
	const struct dlp_mode *size = dlpc23x_find_size(board->part, mode->hdisplay,
							mode->vdisplay);
	const struct dlp_sampled_video video = {
		.plane = crtc->primary,
		.mode = size,
		.doubled = size->width != mode->hdisplay,
		.period_ns = dlp_mode_period_ns(mode),
		.timing = board->timing,
		.colors = board->colors,
		.srgb = board->picture_mode == DLP_PICTURE_VIDEO,
		.shift_left = board->shift_left,
		.reflect_x = board->reflect_x,
		.reflect_y = board->reflect_y,
	};

	guard(mutex)(&dlpc->output_lock);

	if (dlpc->output_on)
		return;

	dlpc->output_on = true;
	drm_panel_prepare(dlpc->panel);
	drm_panel_enable(dlpc->panel);
	dlp_sampler_start(&dlpc->sampler, &video, wait);
}

/*
 * Leaves the light off, and the controller in standby or, with @power_off, off. That comes
 * before the wait for a sample that is under way, and for the wear to be counted.
 */
void dlpc23x_output_off(struct dlpc23x *dlpc, bool power_off)
{
	guard(mutex)(&dlpc->output_lock);

	if (dlpc->output_on)
		drm_panel_disable(dlpc->panel);
	if (power_off)
		dlpc23x_power_off(dlpc);
	if (!dlpc->output_on)
		return;

	dlpc->output_on = false;
	dlp_sampler_stop(&dlpc->sampler);
	drm_panel_unprepare(dlpc->panel);
}

/* SPDX-License-Identifier: GPL-2.0-only */
/* What a DMD offers its bridge, beyond struct drm_panel. */

#ifndef DLP_PANEL_H
#define DLP_PANEL_H

#include <linux/ktime.h>

#include "../duty/dlp_duty_picture.h"
#include "dlp_panel_board.h"
#include "dlp_panel_fault.h"

struct backlight_device;
struct drm_panel;

/**
 * struct dlp_controller - a chipset that has the DMD's rails and lines
 * @land: shows the video, or stops that. It is called on the panel's thread.
 *	Stopping fails only if the chipset can neither be commanded nor turned off.
 *	The reason for any failure follows with dlp_panel_blank()
 * @is_off: whether the chipset is known to have been asked off. It may sleep
 */
struct dlp_controller {
	int (*land)(struct dlp_controller *controller, bool landed);
	bool (*is_off)(struct dlp_controller *controller);
};

extern const struct drm_panel_funcs dlp_panel_funcs;

int dlp_panel_set_controller(struct drm_panel *base, struct dlp_controller *controller,
			     struct backlight_device *light);
const struct dlp_board *dlp_panel_board(struct drm_panel *base);
void dlp_panel_show(struct drm_panel *base, const struct dlp_picture *picture);
void dlp_panel_blank(struct drm_panel *base, enum dlp_fault why);
void dlp_panel_set_watchdog(struct drm_panel *base, u32 ms);
int dlp_panel_loader_stopped(struct drm_panel *base);
ktime_t dlp_panel_epoch(struct drm_panel *base);

#endif

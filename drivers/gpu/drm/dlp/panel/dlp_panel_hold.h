/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PANEL_HOLD_H
#define DLP_PANEL_HOLD_H

#include "../duty/dlp_duty_picture.h"

struct drm_panel;

u64 dlp_panel_landed_ns(struct drm_panel *base);
u64 dlp_panel_held_ns(struct drm_panel *base);
int dlp_panel_plan_balance(struct drm_panel *base, void *tiles, u64 step_ns);
bool dlp_panel_may_hold(struct drm_panel *base);
int dlp_panel_hold(struct drm_panel *base, const struct dlp_picture *picture);
void dlp_panel_release(struct drm_panel *base);

#endif

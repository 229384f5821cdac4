/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PANEL_MODES_H
#define DLP_PANEL_MODES_H

#include "../format/dlp_part.h"

struct drm_connector;
struct drm_display_info;
struct drm_display_mode;
struct drm_panel;

void dlp_part_describe(const struct dlp_part *part, struct drm_display_info *info);
void dlp_mode_init(struct drm_display_mode *mode, const struct dlp_mode *size, unsigned int hz);
void dlp_mode_set_aspect(struct drm_display_mode *mode, const struct dlp_part *part);
u32 dlp_mode_period_ns(const struct drm_display_mode *mode);
int dlp_panel_get_modes(struct drm_panel *base, struct drm_connector *connector);

#endif

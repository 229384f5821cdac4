/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_OUTPUT_H
#define DLPC23X_OUTPUT_H

#include <linux/types.h>

struct device;
struct dlpc23x;
struct drm_crtc;
struct drm_display_mode;

int dlpc23x_find_panel(struct dlpc23x *dlpc, struct device *user);
void dlpc23x_output_on(struct dlpc23x *dlpc, struct drm_crtc *crtc,
		       const struct drm_display_mode *mode, bool wait);
void dlpc23x_output_off(struct dlpc23x *dlpc, bool power_off);

#endif

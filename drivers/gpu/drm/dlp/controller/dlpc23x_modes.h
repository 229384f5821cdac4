/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_MODES_H
#define DLPC23X_MODES_H

#include <linux/types.h>

struct dlp_mode;
struct dlp_part;
struct drm_display_mode;

const struct dlp_mode *dlpc23x_find_size(const struct dlp_part *part, u32 width, u32 height);
bool dlpc23x_typical_timings(struct drm_display_mode *mode, const struct dlp_part *part, u32 width,
			     u32 height);
const char *dlpc23x_refuse_timings(const struct drm_display_mode *mode);
const char *dlpc23x_refuse_bezel(const struct drm_display_mode *mode, s32 x, s32 y);

#endif

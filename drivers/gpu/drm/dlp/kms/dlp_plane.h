/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PLANE_H
#define DLP_PLANE_H

#include <linux/types.h>

struct dlp_device;
struct dlp_job;
struct drm_plane_state;

int dlp_plane_init(struct dlp_device *dlp);
void dlp_plane_describe(struct drm_plane_state *state, struct dlp_job *job);
void dlp_plane_damage(struct drm_plane_state *old, struct drm_plane_state *state,
		      const struct dlp_job *job, u64 *damage);

#endif

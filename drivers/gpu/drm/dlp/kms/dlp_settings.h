/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_SETTINGS_H
#define DLP_SETTINGS_H

struct dlp_device;
struct dlp_settings;
struct drm_atomic_commit;
struct drm_crtc_state;
struct drm_plane;

struct dlp_settings *drmm_dlp_settings_alloc(struct dlp_device *dlp);
void dlp_settings_save(struct dlp_device *dlp, struct dlp_settings *settings);
void dlp_settings_note_shown(struct dlp_settings *settings, struct drm_crtc_state *state);
int dlp_settings_restore(struct dlp_device *dlp, const struct dlp_settings *settings,
			 struct drm_atomic_commit *state);
int dlp_settings_disable_plane(struct drm_plane *plane, struct drm_atomic_commit *state);
int dlp_settings_switch_off(struct dlp_device *dlp, struct drm_atomic_commit *state);

#endif

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Undoes what a client has set. KMS keeps properties and planes from one client to
 * the next, and a client changes only those that it knows.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_uapi.h>
#include <drm/drm_managed.h>

#include "dlp_device.h"
#include "dlp_settings.h"

struct dlp_plane_settings {
	unsigned int rotation, zpos;
	u16 alpha, pixel_blend_mode;
	enum drm_color_encoding color_encoding;
	enum drm_color_range color_range;
};

/**
 * struct dlp_settings - the properties as a client found them
 * @degamma_lut: a reference, or NULL
 * @ctm: likewise
 * @gamma_lut: likewise
 * @shown_in: the picture mode of the client's last picture
 * @planes: by their index
 */
struct dlp_settings {
	struct drm_property_blob *degamma_lut, *ctm, *gamma_lut;
	enum dlp_picture_mode shown_in;
	struct dlp_plane_settings planes[];
};

static void dlp_settings_release(struct drm_device *drm, void *data)
{
	struct dlp_settings *settings = data;

	drm_property_blob_put(settings->degamma_lut);
	drm_property_blob_put(settings->ctm);
	drm_property_blob_put(settings->gamma_lut);
}

struct dlp_settings *drmm_dlp_settings_alloc(struct dlp_device *dlp)
{
	struct drm_device *drm = &dlp->drm;
	struct dlp_settings *settings;
	int ret;

	settings = drmm_kzalloc(drm, struct_size(settings, planes,
						 drm->mode_config.num_total_plane), GFP_KERNEL);
	if (!settings)
		return ERR_PTR(-ENOMEM);

	ret = drmm_add_action(drm, dlp_settings_release, settings);

	return ret ? ERR_PTR(ret) : settings;
}

/* The caller holds every modeset lock. */
void dlp_settings_save(struct dlp_device *dlp, struct dlp_settings *settings)
{
	struct drm_crtc_state *crtc = dlp->crtc.state;
	struct drm_plane *plane;

	drm_property_replace_blob(&settings->degamma_lut, crtc->degamma_lut);
	drm_property_replace_blob(&settings->ctm, crtc->ctm);
	drm_property_replace_blob(&settings->gamma_lut, crtc->gamma_lut);
	settings->shown_in = dlp->stream.board->picture_mode;

	drm_for_each_plane(plane, &dlp->drm) {
		settings->planes[drm_plane_index(plane)] = (struct dlp_plane_settings) {
			.rotation = plane->state->rotation,
			.zpos = plane->state->zpos,
			.alpha = plane->state->alpha,
			.pixel_blend_mode = plane->state->pixel_blend_mode,
			.color_encoding = plane->state->color_encoding,
			.color_range = plane->state->color_range,
		};
	}
}

/* The client has shown a picture in @state. */
void dlp_settings_note_shown(struct dlp_settings *settings, struct drm_crtc_state *state)
{
	settings->shown_in = to_dlp_crtc_state(state)->picture_mode;
}

int dlp_settings_disable_plane(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_plane_state(state, plane);

	if (IS_ERR(new))
		return PTR_ERR(new);

	drm_atomic_set_fb_for_plane(new, NULL);

	return drm_atomic_set_crtc_for_plane(new, NULL);
}

static int dlp_settings_restore_plane(const struct dlp_settings *settings, struct drm_plane *plane,
				      struct drm_atomic_commit *state)
{
	const struct dlp_plane_settings *found = &settings->planes[drm_plane_index(plane)];
	struct drm_plane_state *new = drm_atomic_get_plane_state(state, plane);

	if (IS_ERR(new))
		return PTR_ERR(new);

	new->rotation = found->rotation;
	new->zpos = found->zpos;
	new->alpha = found->alpha;
	new->pixel_blend_mode = found->pixel_blend_mode;
	new->color_encoding = found->color_encoding;
	new->color_range = found->color_range;

	/* Every client replaces the primary plane, and some start by flipping from it. */
	return plane->type == DRM_PLANE_TYPE_PRIMARY ? 0 : dlp_settings_disable_plane(plane, state);
}

/*
 * Adds to @state all that undoes the client's work. A picture mode is meant for one
 * client, so it goes back to the board's own, unless it was set after the last picture.
 */
int dlp_settings_restore(struct dlp_device *dlp, const struct dlp_settings *settings,
			 struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_crtc_state(state, &dlp->crtc);
	struct drm_plane *plane;
	int ret;

	if (IS_ERR(new))
		return PTR_ERR(new);

	new->color_mgmt_changed |= drm_property_replace_blob(&new->degamma_lut,
							     settings->degamma_lut);
	new->color_mgmt_changed |= drm_property_replace_blob(&new->ctm, settings->ctm);
	new->color_mgmt_changed |= drm_property_replace_blob(&new->gamma_lut, settings->gamma_lut);

	if (to_dlp_crtc_state(new)->picture_mode == settings->shown_in) {
		ret = dlp->crtc.funcs->atomic_set_property(&dlp->crtc, new, dlp->picture_mode,
							   dlp->stream.board->picture_mode);
		if (ret)
			return ret;
	}

	drm_for_each_plane(plane, &dlp->drm) {
		ret = dlp_settings_restore_plane(settings, plane, state);
		if (ret)
			return ret;
	}

	return 0;
}

/* Adds to @state all that switches the display off, and lets go of its framebuffers. */
int dlp_settings_switch_off(struct dlp_device *dlp, struct drm_atomic_commit *state)
{
	struct drm_connector_state *connector;
	struct drm_crtc_state *crtc;
	struct drm_plane *plane;
	int ret;

	crtc = drm_atomic_get_crtc_state(state, &dlp->crtc);
	if (IS_ERR(crtc))
		return PTR_ERR(crtc);

	connector = drm_atomic_get_connector_state(state, dlp->connector);
	if (IS_ERR(connector))
		return PTR_ERR(connector);

	drm_for_each_plane(plane, &dlp->drm) {
		ret = dlp_settings_disable_plane(plane, state);
		if (ret)
			return ret;
	}

	crtc->active = false;

	return drm_atomic_set_mode_for_crtc(crtc, NULL) ?:
	       drm_atomic_set_crtc_for_connector(connector, NULL);
}

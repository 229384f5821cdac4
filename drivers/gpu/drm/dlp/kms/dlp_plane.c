// SPDX-License-Identifier: GPL-2.0-only
/* The primary plane: which framebuffers are taken, and how the formatter sees them. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_print.h>

#include "../format/dlp_fourcc.h"
#include "dlp_device.h"
#include "dlp_plane.h"

static const u32 dlp_plane_formats[] = {
	DRM_FORMAT_XRGB8888,
	DRM_FORMAT_ARGB8888,
	DRM_FORMAT_XBGR8888,
	DRM_FORMAT_RGB888,
	DRM_FORMAT_RGB565,
	DRM_FORMAT_R8,
	DRM_FORMAT_R1,
};

static const u64 dlp_plane_modifiers[] = {
	DRM_FORMAT_MOD_LINEAR,
	DRM_FORMAT_MOD_INVALID
};

/* Fills in the image of @job. The plane is visible. */
void dlp_plane_describe(struct drm_plane_state *state, struct dlp_job *job)
{
	const struct dlp_board *board = to_dlp_device(state->plane->dev)->stream.board;
	struct dlp_layer *layer = dlp_job_fill_screen(job, NULL, 0, 0);

	dlp_layer_set_image(layer, state->fb, to_drm_shadow_plane_state(state)->data,
			    state->src.x1 >> 16, state->src.y1 >> 16);
	dlp_layer_orient(layer, state->rotation);
	job->reflect_x = board->reflect_x;
	job->reflect_y = board->reflect_y;
}

/* Adds the tiles that differ between two visible states. */
void dlp_plane_damage(struct drm_plane_state *old, struct drm_plane_state *state,
		      const struct dlp_job *job, u64 *damage)
{
	struct drm_rect image = DRM_RECT_INIT(0, 0, job->mode->width, job->mode->height);
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect clip;

	if (old->rotation != state->rotation || old->fb->format != state->fb->format) {
		dlp_damage_all(job->part, damage);
		return;
	}

	drm_atomic_helper_damage_iter_init(&iter, old, state);
	drm_atomic_for_each_plane_damage(&iter, &clip) {
		drm_rect_translate(&clip, -(state->src.x1 >> 16), -(state->src.y1 >> 16));
		if (drm_rect_intersect(&clip, &image))
			dlp_damage_add_layer(job, job->layers, damage, clip.x1, clip.y1, clip.x2,
					     clip.y2);
	}
}

static int dlp_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state;

	if (!new->crtc) {
		new->visible = false;
		return 0;
	}

	crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);

	return drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, true);
}

static int dlp_plane_begin_fb_access(struct drm_plane *plane, struct drm_plane_state *state)
{
	int ret;

	ret = drm_gem_begin_shadow_fb_access(plane, state);
	if (ret || !state->fb || !to_drm_shadow_plane_state(state)->data[0].is_iomem)
		return ret;

	drm_dbg_kms(plane->dev, "a framebuffer in I/O memory cannot be read\n");
	drm_gem_end_shadow_fb_access(plane, state);

	return -EINVAL;
}

/* The CRTC makes the picture, since its properties go into it as well. */
static void dlp_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
}

static const struct drm_plane_helper_funcs dlp_plane_helper_funcs = {
	.begin_fb_access = dlp_plane_begin_fb_access,
	.end_fb_access = drm_gem_end_shadow_fb_access,
	.atomic_check = dlp_plane_atomic_check,
	.atomic_update = dlp_plane_atomic_update,
};

static const struct drm_plane_funcs dlp_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

int dlp_plane_init(struct dlp_device *dlp)
{
	struct drm_plane *plane = &dlp->plane;
	int ret;

	ret = drm_universal_plane_init(&dlp->drm, plane, 0, &dlp_plane_funcs, dlp_plane_formats,
				       ARRAY_SIZE(dlp_plane_formats), dlp_plane_modifiers,
				       DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(plane, &dlp_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(plane);

	/* Over black, that is the same as ignoring alpha. */
	ret = drm_plane_create_blend_mode_property(plane, BIT(DRM_MODE_BLEND_PREMULTI));
	if (ret)
		return ret;

	return drm_plane_create_rotation_property(plane, DRM_MODE_ROTATE_0,
						  DRM_MODE_ROTATE_0 | DRM_MODE_ROTATE_180 |
						  DRM_MODE_REFLECT_X | DRM_MODE_REFLECT_Y);
}

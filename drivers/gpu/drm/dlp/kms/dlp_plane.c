// SPDX-License-Identifier: GPL-2.0-only
/* The primary, overlay and cursor planes. The CPU composes them, so all three can do the same. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_atomic_helper.h>

#include "dlp_device.h"
#include "dlp_plane.h"

#define DLP_MAX_CURSOR_SIZE	256

/* Each move costs the cursor's whole area, so clients should take the smallest that will do. */
static const struct drm_plane_size_hint dlp_cursor_sizes[] = {
	{ 32, 32 }, { 64, 64 }, { 128, 128 }, { DLP_MAX_CURSOR_SIZE, DLP_MAX_CURSOR_SIZE },
};

static const u32 dlp_plane_formats[] = {
	DRM_FORMAT_XRGB8888,
	DRM_FORMAT_ARGB8888,
	DRM_FORMAT_XBGR8888,
	DRM_FORMAT_ABGR8888,
	DRM_FORMAT_RGB888,
	DRM_FORMAT_RGB565,
	DRM_FORMAT_R8,
	DRM_FORMAT_R1,
	DRM_FORMAT_NV12,
	DRM_FORMAT_YUYV,
};

static const u64 dlp_plane_modifiers[] = {
	DRM_FORMAT_MOD_LINEAR,
	DRM_FORMAT_MOD_INVALID
};

static int dlp_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);

	return dlp_sheet_check(new, new->crtc ? drm_atomic_get_new_crtc_state(state, new->crtc) :
						NULL);
}

static int dlp_plane_prepare_fb(struct drm_plane *plane, struct drm_plane_state *state)
{
	struct dlp_view *view;
	int ret;

	ret = drm_gem_plane_helper_prepare_fb(plane, state);
	if (ret || !state->fb)
		return ret;

	view = dlp_view_create(state->fb);
	if (IS_ERR(view))
		return PTR_ERR(view);

	to_dlp_plane_state(state)->view = view;

	return 0;
}

static void dlp_plane_cleanup_fb(struct drm_plane *plane, struct drm_plane_state *state)
{
	dlp_view_put(to_dlp_plane_state(state)->view);
	to_dlp_plane_state(state)->view = NULL;
}

/* The CRTC makes the picture, since the other planes and its own properties go into it. */
static void dlp_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
}

/* Only the legacy cursor calls get here. If they are refused, they become a commit. */
static int dlp_plane_atomic_async_check(struct drm_plane *plane, struct drm_atomic_commit *state,
					bool flip)
{
	struct drm_crtc *crtc = drm_atomic_get_new_plane_state(state, plane)->crtc;

	if (plane != crtc->cursor || !drm_atomic_get_new_crtc_state(state, crtc)->active)
		return -EINVAL;

	return 0;
}

static void dlp_plane_atomic_async_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_plane_state *kept = plane->state;

	swap(kept->fb, new->fb);
	swap(to_dlp_plane_state(kept)->view, to_dlp_plane_state(new)->view);
	kept->crtc_x = new->crtc_x;
	kept->crtc_y = new->crtc_y;
	kept->crtc_w = new->crtc_w;
	kept->crtc_h = new->crtc_h;
	kept->src_x = new->src_x;
	kept->src_y = new->src_y;
	kept->src_w = new->src_w;
	kept->src_h = new->src_h;
	kept->src = new->src;
	kept->dst = new->dst;
	kept->visible = new->visible;

	dlp_present_cursor(to_dlp_device(plane->dev), kept);
}

static const struct drm_plane_helper_funcs dlp_plane_helper_funcs = {
	.prepare_fb = dlp_plane_prepare_fb,
	.cleanup_fb = dlp_plane_cleanup_fb,
	.atomic_check = dlp_plane_atomic_check,
	.atomic_update = dlp_plane_atomic_update,
	.atomic_async_check = dlp_plane_atomic_async_check,
	.atomic_async_update = dlp_plane_atomic_async_update,
};

static void dlp_plane_destroy_state(struct drm_plane *plane, struct drm_plane_state *state)
{
	__drm_atomic_helper_plane_destroy_state(state);
	kfree(to_dlp_plane_state(state));
}

/* Resume resets the state too, and could not handle a failure. So only probe allocates. */
static void dlp_plane_reset(struct drm_plane *plane)
{
	struct dlp_plane_state *state;

	if (plane->state) {
		__drm_atomic_helper_plane_destroy_state(plane->state);
		state = to_dlp_plane_state(plane->state);
		memset(state, 0, sizeof(*state));
	} else {
		state = kzalloc(sizeof(*state), GFP_KERNEL);
		if (!state)
			return;
	}

	__drm_atomic_helper_plane_reset(plane, &state->base);
}

static struct drm_plane_state *dlp_plane_duplicate_state(struct drm_plane *plane)
{
	struct dlp_plane_state *state = kzalloc(sizeof(*state), GFP_KERNEL);

	if (!state)
		return NULL;

	__drm_atomic_helper_plane_duplicate_state(plane, &state->base);

	return &state->base;
}

static const struct drm_plane_funcs dlp_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	.reset = dlp_plane_reset,
	.atomic_duplicate_state = dlp_plane_duplicate_state,
	.atomic_destroy_state = dlp_plane_destroy_state,
};

static int dlp_plane_add(struct dlp_device *dlp, unsigned int index, enum drm_plane_type type)
{
	struct drm_plane *plane = &dlp->planes[index];
	int ret;

	ret = drm_universal_plane_init(&dlp->drm, plane, BIT(0), &dlp_plane_funcs,
				       dlp_plane_formats, ARRAY_SIZE(dlp_plane_formats),
				       dlp_plane_modifiers, type, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(plane, &dlp_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(plane);

	return drm_plane_create_blend_mode_property(plane, BIT(DRM_MODE_BLEND_PIXEL_NONE) |
						    BIT(DRM_MODE_BLEND_PREMULTI) |
						    BIT(DRM_MODE_BLEND_COVERAGE)) ?:
	       drm_plane_create_rotation_property(plane, DRM_MODE_ROTATE_0,
						  DRM_MODE_ROTATE_0 | DRM_MODE_ROTATE_180 |
						  DRM_MODE_REFLECT_X | DRM_MODE_REFLECT_Y) ?:
	       drm_plane_create_alpha_property(plane) ?:
	       drm_plane_create_zpos_property(plane, index, 0, DLP_NUM_PLANES - 1) ?:
	       drm_plane_create_color_properties(plane, BIT(DRM_COLOR_YCBCR_BT601) |
						 BIT(DRM_COLOR_YCBCR_BT709) |
						 BIT(DRM_COLOR_YCBCR_BT2020),
						 BIT(DRM_COLOR_YCBCR_LIMITED_RANGE) |
						 BIT(DRM_COLOR_YCBCR_FULL_RANGE),
						 DRM_COLOR_YCBCR_BT601,
						 DRM_COLOR_YCBCR_LIMITED_RANGE);
}

int dlp_plane_init(struct dlp_device *dlp)
{
	dlp->drm.mode_config.cursor_width = DLP_MAX_CURSOR_SIZE;
	dlp->drm.mode_config.cursor_height = DLP_MAX_CURSOR_SIZE;

	return dlp_plane_add(dlp, DLP_PRIMARY, DRM_PLANE_TYPE_PRIMARY) ?:
	       dlp_plane_add(dlp, DLP_OVERLAY, DRM_PLANE_TYPE_OVERLAY) ?:
	       dlp_plane_add(dlp, DLP_CURSOR, DRM_PLANE_TYPE_CURSOR) ?:
	       drm_plane_add_size_hints_property(&dlp->planes[DLP_CURSOR], dlp_cursor_sizes,
						 ARRAY_SIZE(dlp_cursor_sizes));
}

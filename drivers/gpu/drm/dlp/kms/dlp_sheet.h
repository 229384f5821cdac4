/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_SHEET_H
#define DLP_SHEET_H

#include <linux/iosys-map.h>
#include <linux/kref.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_plane.h>

#include "../format/dlp_layer.h"

struct drm_crtc_state;

/**
 * struct dlp_view - a framebuffer that is mapped for the CPU
 * @ref: is held by plane states and sheets
 * @fb: with a reference
 * @map: the mappings
 * @data: the first pixel in each
 */
struct dlp_view {
	struct kref ref;
	struct drm_framebuffer *fb;
	struct iosys_map map[DRM_FORMAT_MAX_PLANES];
	struct iosys_map data[DRM_FORMAT_MAX_PLANES];
};

/**
 * struct dlp_plane_state - the state of a plane
 * @base: DRM's
 * @view: of the framebuffer, from prepare_fb() to cleanup_fb()
 */
struct dlp_plane_state {
	struct drm_plane_state base;
	struct dlp_view *view;
};

#define to_dlp_plane_state(state)	container_of(state, struct dlp_plane_state, base)

/**
 * struct dlp_sheet - what a plane shows, in a form that outlasts the plane's state
 * @view: with a reference; NULL if nothing can be seen, and then the rest is 0
 * @layer: the visible part of the framebuffer, and its place
 * @zpos: higher sheets hide lower ones
 */
struct dlp_sheet {
	struct dlp_view *view;
	struct dlp_layer layer;
	unsigned int zpos;
};

struct dlp_view *dlp_view_create(struct drm_framebuffer *fb);
void dlp_view_put(struct dlp_view *view);

int dlp_sheet_check(struct drm_plane_state *state, const struct drm_crtc_state *crtc_state);
void dlp_sheet_init(struct dlp_sheet *sheet, struct drm_plane_state *state);
bool dlp_sheet_alike(const struct dlp_sheet *a, const struct dlp_sheet *b);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_SCENE_H
#define DLP_SCENE_H

#include "../format/dlp_shadow.h"
#include "dlp_sheet.h"

struct dlp_render;

/* The planes' indexes, and their zpos to begin with. */
enum { DLP_PRIMARY, DLP_OVERLAY, DLP_CURSOR, DLP_NUM_PLANES };

/**
 * struct dlp_scene - what the planes show
 * @sheets: by their plane's index
 * @shadows: of @sheets
 * @renewed: a bit for each sheet that has not been read yet
 * @claimed: when the scene was last opened, a client had said that it changed some pixels
 * @stale: the last frame is not of these sheets, and nobody has noted where it differs
 */
struct dlp_scene {
	struct dlp_sheet sheets[DLP_NUM_PLANES];
	struct dlp_shadow shadows[DLP_NUM_PLANES];
	unsigned long renewed;
	bool claimed;
	bool stale;
};

void dlp_scene_set(struct dlp_scene *scene, struct dlp_render *render, unsigned int index,
		   const struct dlp_sheet *sheet);
void dlp_scene_take(struct dlp_scene *scene, struct dlp_render *render,
		    struct drm_plane_state *old, struct drm_plane_state *new);
int dlp_scene_open(struct dlp_scene *scene, struct dlp_render *render);
void dlp_scene_close(struct dlp_scene *scene);

#endif

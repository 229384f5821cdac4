// SPDX-License-Identifier: GPL-2.0-only
/* Keeps what each plane shows, and works out which tiles a change to one reaches. */

#include <linux/dma-direction.h>
#include <linux/vmalloc.h>

#include <drm/drm_damage_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "dlp_gem.h"
#include "dlp_render.h"
#include "dlp_scene.h"

static_assert(DLP_NUM_PLANES <= DLP_MAX_LAYERS);

/* A shadow only saves time, so the plane does without if there is no memory for one. */
static void dlp_scene_reset_shadow(struct dlp_shadow *shadow, const struct dlp_layer *old,
				   const struct dlp_layer *new)
{
	size_t size = dlp_shadow_size(new);

	if (size != dlp_shadow_size(old)) {
		vfree(shadow->memory);
		shadow->memory = size ? __vmalloc(size, GFP_KERNEL | __GFP_NOWARN) : NULL;
	}

	dlp_shadow_reset(shadow, new);
}

static void dlp_scene_store(struct dlp_scene *scene, unsigned int index,
			    const struct dlp_sheet *sheet)
{
	dlp_view_put(scene->sheets[index].view);
	scene->sheets[index] = *sheet;
	__set_bit(index, &scene->renewed);
}

/* Takes over @sheet's reference. All that the plane covered, and now covers, is damaged. */
void dlp_scene_set(struct dlp_scene *scene, struct dlp_render *render, unsigned int index,
		   const struct dlp_sheet *sheet)
{
	const struct dlp_layer *old = &scene->sheets[index].layer;

	if (!scene->stale)
		dlp_damage_add_layer(&render->job, old, render->damage, 0, 0, old->width,
				     old->height);

	dlp_scene_reset_shadow(&scene->shadows[index], old, &sheet->layer);
	dlp_scene_store(scene, index, sheet);
}

/* Takes a plane's part of a commit. Its damage clips count only if nothing else has changed. */
void dlp_scene_take(struct dlp_scene *scene, struct dlp_render *render,
		    struct drm_plane_state *old, struct drm_plane_state *new)
{
	unsigned int index = drm_plane_index(new->plane);
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect image, clip;
	struct dlp_sheet sheet;

	dlp_sheet_init(&sheet, new);
	if (scene->stale || !dlp_sheet_alike(&scene->sheets[index], &sheet)) {
		dlp_scene_set(scene, render, index, &sheet);
		return;
	}

	image = DRM_RECT_INIT(0, 0, sheet.layer.width, sheet.layer.height);
	drm_atomic_helper_damage_iter_init(&iter, old, new);
	drm_atomic_for_each_plane_damage(&iter, &clip) {
		drm_rect_translate(&clip, -(new->src.x1 >> 16), -(new->src.y1 >> 16));
		if (drm_rect_intersect(&clip, &image))
			dlp_shadow_claim(&scene->shadows[index], clip.x1, clip.y1, clip.x2,
					 clip.y2);
	}

	dlp_scene_store(scene, index, &sheet);
}

static void dlp_scene_end_access(struct dlp_scene *scene, unsigned int count)
{
	while (count--)
		if (scene->sheets[count].view)
			drm_gem_fb_end_cpu_access(scene->sheets[count].view->fb, DMA_FROM_DEVICE);
}

static void dlp_scene_add_layer(struct dlp_scene *scene, struct dlp_render *render,
				unsigned int index)
{
	struct dlp_job *job = &render->job;
	struct dlp_layer *layer = &job->layers[job->num_layers++];

	*layer = scene->sheets[index].layer;
	scene->claimed |= dlp_shadow_update(&scene->shadows[index], job, layer, render->damage);
}

/*
 * Gives the job its layers, which can be read until dlp_scene_close(), and damages what
 * has changed in them. After an error it has none, and the scene is not to be closed.
 */
int dlp_scene_open(struct dlp_scene *scene, struct dlp_render *render)
{
	struct dlp_job *job = &render->job;
	unsigned int i, zpos;
	int ret;

	job->num_layers = 0;
	scene->claimed = false;

	for (i = 0; i < DLP_NUM_PLANES; i++) {
		struct dlp_view *view = scene->sheets[i].view;

		if (!view)
			continue;

		ret = drm_gem_fb_begin_cpu_access(view->fb, DMA_FROM_DEVICE);
		if (ret) {
			dlp_scene_end_access(scene, i);
			return ret;
		}

		if (__test_and_clear_bit(i, &scene->renewed))
			dlp_gem_sync_for_cpu(view->fb);
	}

	/* Of planes with the same zpos, KMS puts the one with the higher ID on top. */
	for (zpos = 0; zpos < DLP_NUM_PLANES; zpos++)
		for (i = 0; i < DLP_NUM_PLANES; i++)
			if (scene->sheets[i].view && scene->sheets[i].zpos == zpos)
				dlp_scene_add_layer(scene, render, i);

	return 0;
}

void dlp_scene_close(struct dlp_scene *scene)
{
	dlp_scene_end_access(scene, DLP_NUM_PLANES);
}

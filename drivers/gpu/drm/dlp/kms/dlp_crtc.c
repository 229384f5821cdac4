// SPDX-License-Identifier: GPL-2.0-only
/* The CRTC: each commit becomes one frame for the loader. */

#include <linux/cleanup.h>
#include <linux/crc32.h>
#include <linux/dma-direction.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_print.h>

#include "../panel/dlp_panel_modes.h"
#include "../stream/dlp_stream_bridge.h"
#include "../stream/dlp_stream_frames.h"
#include "dlp_crtc.h"
#include "dlp_device.h"
#include "dlp_gem.h"
#include "dlp_plane.h"

static_assert(sizeof(struct dlp_gamma) == sizeof(struct drm_color_lut));

static bool dlp_crtc_binary(struct drm_crtc_state *state)
{
	return to_dlp_crtc_state(state)->picture_mode == DLP_PICTURE_BINARY;
}

/* Every tile changes, whatever the plane's damage. */
static bool dlp_crtc_redraws(struct drm_crtc_state *old, struct drm_crtc_state *new)
{
	return drm_atomic_crtc_needs_modeset(new) || new->color_mgmt_changed ||
	       to_dlp_crtc_state(old)->picture_mode != to_dlp_crtc_state(new)->picture_mode;
}

static int dlp_crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *old = drm_atomic_get_old_crtc_state(state, crtc);
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct dlp_device *dlp = to_dlp_device(crtc->dev);
	int ret;

	if (new->gamma_lut && drm_color_lut_size(new->gamma_lut) != DLP_GAMMA_SIZE) {
		drm_dbg_kms(crtc->dev, "GAMMA_LUT must have %d entries\n", DLP_GAMMA_SIZE);
		return -EINVAL;
	}

	if (!new->enable)
		return 0;

	/*
	 * Unplugging ends with a commit of its own, which waits for the CRTC's lock.
	 * Only -EINVAL makes a framebuffer's removal try again with the CRTC off.
	 */
	if (drm_dev_is_unplugged(crtc->dev))
		return -EINVAL;

	ret = dlp_stream_check(&dlp->stream, &new->mode, dlp_crtc_binary(new));
	if (ret || !dlp_crtc_redraws(old, new))
		return ret;

	return drm_atomic_add_affected_planes(state, crtc);
}

static void dlp_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct dlp_device *dlp = to_dlp_device(crtc->dev);
	const struct dlp_board *board = dlp->stream.board;
	u32 period_ns = dlp_mode_period_ns(&new->mode);
	struct dlp_job *job = &dlp->render.job;
	bool binary = dlp_crtc_binary(new);
	unsigned int i, planes;

	guard(mutex)(&dlp->lock);

	planes = dlp_stream_configure(&dlp->stream, period_ns, binary);
	dlp->tiles_size = board->part->cols * board->part->rows / 8 * planes;

	job->mode = dlp_part_mode(board->part, new->mode.hdisplay, new->mode.vdisplay);
	job->shift_left = board->shift_left;
	job->num_colors = planes / DLP_PLANES_PER_SOURCE;
	for (i = 0; i < job->num_colors; i++)
		job->colors[i] = binary ? DLP_COLOR_RED + i : board->colors[i];

	dlp_vblank_on(dlp, period_ns);
}

static void dlp_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct dlp_device *dlp = to_dlp_device(crtc->dev);

	dlp_vblank_off(dlp);

	guard(mutex)(&dlp->lock);
	dlp->tiles = NULL;
}

static void dlp_crtc_set_curve(struct dlp_device *dlp, struct drm_crtc_state *state)
{
	enum dlp_picture_mode mode = to_dlp_crtc_state(state)->picture_mode;
	bool gamma = state->gamma_lut && mode != DLP_PICTURE_BINARY;

	dlp_curve_init(&dlp->render.curve, mode == DLP_PICTURE_VIDEO,
		       gamma ? state->gamma_lut->data : NULL);
}

/* Makes the tiles of a commit. Returns false if none has changed. */
static bool dlp_crtc_draw(struct dlp_device *dlp, struct drm_atomic_commit *state, bool all)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, &dlp->plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, &dlp->plane);
	struct dlp_render *render = &dlp->render;
	struct dlp_job *job = &render->job;
	bool visible = new && new->visible;
	unsigned int changed;

	if (visible && drm_gem_fb_begin_cpu_access(new->fb, DMA_FROM_DEVICE)) {
		drm_err_ratelimited(&dlp->drm, "cannot read the framebuffer, so it shows black\n");
		visible = false;
		all = true;
	}

	memset(render->damage, 0, dlp_part_bands(job->part) * sizeof(*render->damage));
	if (visible)
		dlp_plane_describe(new, job);

	if (all || (new && visible == dlp->black))
		dlp_damage_all(job->part, render->damage);
	else if (visible)
		dlp_plane_damage(old, new, job, render->damage);

	changed = dlp_render_count(render);
	if (changed) {
		job->tiles = dlp_stream_begin(&dlp->stream, render->damage);
		if (visible) {
			dlp_gem_sync_for_cpu(new->fb);
			dlp_render_run(render, changed, &dlp->stream);
		} else {
			memset(job->tiles, 0, dlp->tiles_size);
		}

		dlp->tiles = job->tiles;
		dlp->black = !visible;
	}

	if (visible)
		drm_gem_fb_end_cpu_access(new->fb, DMA_FROM_DEVICE);

	return changed;
}

static u32 dlp_crtc_crc(struct dlp_device *dlp)
{
	return dlp->tiles && dlp->crc_wanted ? ~crc32_le(~0, dlp->tiles, dlp->tiles_size) : 0;
}

static void dlp_crtc_present(struct dlp_device *dlp, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *old = drm_atomic_get_old_crtc_state(state, &dlp->crtc);
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, &dlp->crtc);
	bool all = dlp_crtc_redraws(old, new);
	u64 start_ns = ktime_get_ns();
	bool changed;
	u32 crc;

	guard(mutex)(&dlp->lock);

	if (all)
		dlp_crtc_set_curve(dlp, new);

	changed = dlp_crtc_draw(dlp, state, all);
	if (changed) {
		crc = dlp_crtc_crc(dlp);
		dlp_stream_send(&dlp->stream, dlp->render.damage);
		if (ktime_get_ns() - start_ns > dlp_mode_period_ns(&new->mode))
			dlp->render.late++;

		if (drm_atomic_crtc_needs_modeset(new)) {
			/* The first picture starts the passes that its event is timed by. */
			dlp_stream_show(&dlp->stream);
			dlp_vblank_rephase(dlp);
			dlp_vblank_set_crc(dlp, dlp->crc_wanted, crc);
		} else {
			dlp_vblank_next_crc(dlp, crc);
		}
	}

	dlp_vblank_complete(dlp, new);
	dlp_stream_show(&dlp->stream);
}

static void dlp_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct dlp_device *dlp = to_dlp_device(crtc->dev);

	if (!new->active) {
		dlp_vblank_complete(dlp, new);
		return;
	}

	dlp_crtc_present(dlp, state);
	if (dlp->watchdog_ms)
		dlp_stream_set_watchdog(&dlp->stream, dlp->watchdog_ms);
}

static const struct drm_crtc_helper_funcs dlp_crtc_helper_funcs = {
	.atomic_check = dlp_crtc_atomic_check,
	.atomic_enable = dlp_crtc_atomic_enable,
	.atomic_disable = dlp_crtc_atomic_disable,
	.atomic_flush = dlp_crtc_atomic_flush,
};

static void dlp_crtc_destroy_state(struct drm_crtc *crtc, struct drm_crtc_state *state)
{
	__drm_atomic_helper_crtc_destroy_state(state);
	kfree(to_dlp_crtc_state(state));
}

static void dlp_crtc_reset(struct drm_crtc *crtc)
{
	struct dlp_crtc_state *state = kzalloc(sizeof(*state), GFP_KERNEL);

	if (crtc->state)
		dlp_crtc_destroy_state(crtc, crtc->state);

	if (state)
		state->picture_mode = to_dlp_device(crtc->dev)->stream.board->picture_mode;
	__drm_atomic_helper_crtc_reset(crtc, state ? &state->base : NULL);
}

static struct drm_crtc_state *dlp_crtc_duplicate_state(struct drm_crtc *crtc)
{
	struct dlp_crtc_state *state = kzalloc(sizeof(*state), GFP_KERNEL);

	if (!state)
		return NULL;

	__drm_atomic_helper_crtc_duplicate_state(crtc, &state->base);
	state->picture_mode = to_dlp_crtc_state(crtc->state)->picture_mode;

	return &state->base;
}

static int dlp_crtc_set_property(struct drm_crtc *crtc, struct drm_crtc_state *state,
				 struct drm_property *property, u64 value)
{
	if (property != to_dlp_device(crtc->dev)->picture_mode)
		return -EINVAL;

	/* Binary patterns have their own sequence, which changes only with the mirrors parked. */
	to_dlp_crtc_state(state)->picture_mode = value;
	if (state->enable && dlp_crtc_binary(state) != dlp_crtc_binary(crtc->state))
		state->mode_changed = true;

	return 0;
}

static int dlp_crtc_get_property(struct drm_crtc *crtc, const struct drm_crtc_state *state,
				 struct drm_property *property, u64 *value)
{
	if (property != to_dlp_device(crtc->dev)->picture_mode)
		return -EINVAL;

	*value = container_of_const(state, struct dlp_crtc_state, base)->picture_mode;

	return 0;
}

static const char * const dlp_crc_sources[] = { "auto" };

static const char * const *dlp_crtc_get_crc_sources(struct drm_crtc *crtc, size_t *count)
{
	*count = ARRAY_SIZE(dlp_crc_sources);

	return dlp_crc_sources;
}

static int dlp_crtc_verify_crc_source(struct drm_crtc *crtc, const char *source, size_t *values)
{
	*values = 1;

	return source && strcmp(source, dlp_crc_sources[0]) ? -EINVAL : 0;
}

static int dlp_crtc_set_crc_source(struct drm_crtc *crtc, const char *source)
{
	struct dlp_device *dlp = to_dlp_device(crtc->dev);

	guard(mutex)(&dlp->lock);

	dlp->crc_wanted = source;
	dlp_vblank_set_crc(dlp, dlp->crc_wanted, dlp_crtc_crc(dlp));

	return 0;
}

static const struct drm_crtc_funcs dlp_crtc_funcs = {
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.destroy = drm_crtc_cleanup,
	.reset = dlp_crtc_reset,
	.atomic_duplicate_state = dlp_crtc_duplicate_state,
	.atomic_destroy_state = dlp_crtc_destroy_state,
	.atomic_set_property = dlp_crtc_set_property,
	.atomic_get_property = dlp_crtc_get_property,
	.enable_vblank = dlp_vblank_enable,
	.get_vblank_timestamp = dlp_vblank_timestamp,
	.get_crc_sources = dlp_crtc_get_crc_sources,
	.verify_crc_source = dlp_crtc_verify_crc_source,
	.set_crc_source = dlp_crtc_set_crc_source,
};

int dlp_crtc_init(struct dlp_device *dlp)
{
	static const struct drm_prop_enum_list picture_modes[] = {
		{ DLP_PICTURE_VIDEO, "video" },
		{ DLP_PICTURE_LINEAR, "linear" },
		{ DLP_PICTURE_BINARY, "binary" },
	};
	struct drm_crtc *crtc = &dlp->crtc;
	int ret;

	ret = drm_crtc_init_with_planes(&dlp->drm, crtc, &dlp->plane, NULL, &dlp_crtc_funcs, NULL);
	if (ret)
		return ret;

	drm_crtc_helper_add(crtc, &dlp_crtc_helper_funcs);
	drm_crtc_enable_color_mgmt(crtc, 0, false, DLP_GAMMA_SIZE);

	dlp->picture_mode = drm_property_create_enum(&dlp->drm, 0, "picture mode", picture_modes,
						     ARRAY_SIZE(picture_modes));
	if (!dlp->picture_mode)
		return -ENOMEM;

	drm_object_attach_property(&crtc->base, dlp->picture_mode, dlp->stream.board->picture_mode);

	return drm_mode_crtc_set_gamma_size(crtc, DLP_GAMMA_SIZE);
}

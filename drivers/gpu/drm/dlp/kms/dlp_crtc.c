// SPDX-License-Identifier: GPL-2.0-only
/* The CRTC: its mode and properties, and which commits become a frame for the loader. */

#include <linux/cleanup.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_managed.h>
#include <drm/drm_print.h>

#include "../panel/dlp_panel_modes.h"
#include "../stream/dlp_stream_bridge.h"
#include "dlp_crtc.h"
#include "dlp_device.h"

static bool dlp_crtc_binary(struct drm_crtc_state *state)
{
	return to_dlp_crtc_state(state)->picture_mode == DLP_PICTURE_BINARY;
}

/* Every tile changes, whatever the planes' damage. */
static bool dlp_crtc_redraws(struct drm_crtc_state *old, struct drm_crtc_state *new)
{
	return drm_atomic_crtc_needs_modeset(new) || new->color_mgmt_changed ||
	       to_dlp_crtc_state(old)->picture_mode != to_dlp_crtc_state(new)->picture_mode;
}

static bool dlp_crtc_takes_table(const struct drm_property_blob *table)
{
	return !table || drm_color_lut_size(table) == DLP_LUT_SIZE;
}

static int dlp_crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *old = drm_atomic_get_old_crtc_state(state, crtc);
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct dlp_device *dlp = to_dlp_device(crtc->dev);
	int ret;

	if (!dlp_crtc_takes_table(new->degamma_lut) || !dlp_crtc_takes_table(new->gamma_lut)) {
		drm_dbg_kms(crtc->dev, "DEGAMMA_LUT and GAMMA_LUT must have %d entries\n",
			    DLP_LUT_SIZE);
		return -EINVAL;
	}

	if (!new->enable)
		return 0;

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
	job->reflect_x = board->reflect_x;
	job->reflect_y = board->reflect_y;
	job->num_colors = planes / DLP_PLANES_PER_SOURCE;
	for (i = 0; i < job->num_colors; i++)
		job->colors[i] = binary ? DLP_COLOR_RED + i : board->colors[i];

	dlp_vblank_on(dlp, period_ns);
}

static void dlp_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct dlp_device *dlp = to_dlp_device(crtc->dev);

	dlp_vblank_off(dlp);
}

static bool dlp_crtc_only_cursor(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new;
	struct drm_plane *plane;
	u32 planes = 0;
	int i;

	for_each_new_plane_in_state(state, plane, new, i)
		planes |= drm_plane_mask(plane);

	return planes == drm_plane_mask(crtc->cursor);
}

/* Resume commits a copy of the old state, whose picture has only the rest of its time. */
static s64 dlp_crtc_fresh_for_ms(struct dlp_device *dlp, struct drm_atomic_commit *state)
{
	if (!state->duplicated)
		return dlp->watchdog_ms;

	return dlp->watchdog_ms - ktime_ms_delta(ktime_get_boottime(), dlp->committed_at);
}

static void dlp_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *old = drm_atomic_get_old_crtc_state(state, crtc);
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct dlp_device *dlp = to_dlp_device(crtc->dev);
	bool all = dlp_crtc_redraws(old, new);
	bool only_cursor = !all && dlp_crtc_only_cursor(crtc, state);
	s64 fresh_ms = dlp_crtc_fresh_for_ms(dlp, state);

	if (!new->active || to_dlp_crtc_state(new)->holds_picture) {
		dlp_present_nothing(dlp, state);
		return;
	}

	if (dlp->watchdog_ms && fresh_ms <= 0)
		dlp_present_nothing(dlp, state);
	/* A legacy call that shows or hides the cursor has no event either. */
	else if (only_cursor && state->legacy_cursor_update)
		dlp_present_cursor(dlp, drm_atomic_get_new_plane_state(state, crtc->cursor));
	else
		dlp_present_commit(dlp, state, all);

	/* A cursor may well go on moving over a picture that has frozen. */
	if (!dlp->watchdog_ms || only_cursor)
		return;

	dlp_stream_set_watchdog(&dlp->stream, max(fresh_ms, 1LL));
	if (!state->duplicated)
		dlp->committed_at = ktime_get_boottime();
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

/* Resume resets the state too, and could not handle a failure. So only probe allocates. */
static void dlp_crtc_reset(struct drm_crtc *crtc)
{
	struct dlp_crtc_state *state;

	if (crtc->state) {
		__drm_atomic_helper_crtc_destroy_state(crtc->state);
		state = to_dlp_crtc_state(crtc->state);
		memset(state, 0, sizeof(*state));
	} else {
		state = kzalloc(sizeof(*state), GFP_KERNEL);
		if (!state)
			return;
	}

	state->picture_mode = to_dlp_device(crtc->dev)->stream.board->picture_mode;
	__drm_atomic_helper_crtc_reset(crtc, &state->base);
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
	dlp_vblank_set_crc(dlp, dlp->crc_wanted, dlp_present_crc(dlp));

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

	dlp_present_init(dlp);
	dlp->matrix = drmm_kzalloc(&dlp->drm, sizeof(*dlp->matrix), GFP_KERNEL);
	if (!dlp->matrix)
		return -ENOMEM;

	ret = drm_crtc_init_with_planes(&dlp->drm, crtc, &dlp->planes[DLP_PRIMARY],
					&dlp->planes[DLP_CURSOR], &dlp_crtc_funcs, NULL);
	if (ret)
		return ret;

	drm_crtc_helper_add(crtc, &dlp_crtc_helper_funcs);
	drm_crtc_enable_color_mgmt(crtc, DLP_LUT_SIZE, true, DLP_LUT_SIZE);

	dlp->picture_mode = drm_property_create_enum(&dlp->drm, 0, "picture mode", picture_modes,
						     ARRAY_SIZE(picture_modes));
	if (!dlp->picture_mode)
		return -ENOMEM;

	drm_object_attach_property(&crtc->base, dlp->picture_mode, dlp->stream.board->picture_mode);

	return drm_mode_crtc_set_gamma_size(crtc, DLP_LUT_SIZE);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Makes frames for the loader: one of each commit, and at most one in a period of
 * the legacy cursor calls. Those may come a thousand times a second and must not wait,
 * so each only replaces the one before, and the next frame shows the newest.
 */

#include <linux/cleanup.h>
#include <linux/crc32.h>
#include <linux/delay.h>
#include <linux/sched.h>

#include <drm/drm_atomic.h>
#include <drm/drm_print.h>

#include "../panel/dlp_panel_modes.h"
#include "../stream/dlp_stream_frames.h"
#include "dlp_device.h"
#include "dlp_present.h"

#define DLP_CURSOR_SLACK_US	100

static_assert(sizeof(struct dlp_gamma) == sizeof(struct drm_color_lut));

static const void *dlp_blob_data(const struct drm_property_blob *blob)
{
	return blob ? blob->data : NULL;
}

static void dlp_present_set_colors(struct dlp_device *dlp, struct drm_crtc_state *state)
{
	enum dlp_picture_mode mode = to_dlp_crtc_state(state)->picture_mode;
	struct dlp_color_steps steps = { };

	if (mode != DLP_PICTURE_BINARY) {
		steps.degamma = dlp_blob_data(state->degamma_lut);
		steps.ctm = dlp_blob_data(state->ctm);
		steps.gamma = dlp_blob_data(state->gamma_lut);
	}

	dlp->render.job.matrix = dlp_matrix_init(dlp->matrix, &dlp->render.curve,
						 mode == DLP_PICTURE_VIDEO, &steps);
}

static size_t dlp_present_band_size(struct dlp_device *dlp)
{
	return dlp->tiles_size / dlp_part_bands(dlp->render.job.part);
}

static void dlp_present_black(struct dlp_device *dlp, u8 *tiles)
{
	size_t at, step = dlp_present_band_size(dlp);

	for (at = 0; at < dlp->tiles_size; at += step) {
		memset(tiles + at, 0, step);
		cond_resched();
	}
}

/*
 * Makes the damaged tiles, and returns true if a frame is due. One is if a client says that
 * it has drawn, even if it drew the same again: only a frame shows that the link still works.
 */
static bool dlp_present_draw(struct dlp_device *dlp)
{
	struct dlp_render *render = &dlp->render;
	struct dlp_job *job = &render->job;
	u64 start_ns = ktime_get_ns();
	unsigned int changed;
	bool black, due;
	int ret;

	ret = dlp_scene_open(&dlp->scene, render);
	if (ret)
		drm_err_ratelimited(&dlp->drm, "cannot read the framebuffer, so it shows black\n");

	/* With no plane the mirrors are off, whatever the color steps would make of black. */
	black = !job->num_layers;
	if (dlp->scene.stale || black != dlp->black)
		dlp_damage_all(job->part, render->damage);

	changed = dlp_render_count(render);
	due = changed || dlp->scene.claimed;
	if (due) {
		job->tiles = dlp_stream_begin(&dlp->stream, render->damage);
		if (black)
			dlp_present_black(dlp, job->tiles);
		else
			dlp_render_run(render, changed, &dlp->stream, start_ns);

		dlp->tiles = job->tiles;
		dlp->black = black;
		dlp->scene.stale = false;
	}

	if (!ret)
		dlp_scene_close(&dlp->scene);

	return due;
}

/* The device's lock is held. */
u32 dlp_present_crc(struct dlp_device *dlp)
{
	size_t at, step = dlp_present_band_size(dlp);
	u32 crc = ~0;

	if (!dlp->tiles || !dlp->crc_wanted)
		return 0;

	for (at = 0; at < dlp->tiles_size; at += step) {
		crc = crc32_le(crc, dlp->tiles + at, step);
		cond_resched();
	}

	return ~crc;
}

/* Sends the scene to the loader, if it has changed. Returns false if it has not. */
static bool dlp_present_scene(struct dlp_device *dlp, ktime_t start, bool first)
{
	struct dlp_render *render = &dlp->render;
	u32 crc;

	if (!dlp_present_draw(dlp))
		return false;

	crc = dlp_present_crc(dlp);
	dlp_stream_send(&dlp->stream, render->damage);
	memset64(render->damage, 0, dlp_part_bands(render->job.part));
	if (ktime_after(ktime_get(), ktime_add_ns(start, dlp->vblank.period_ns)))
		render->late++;

	if (first) {
		/* The first picture starts the passes that its event is timed by. */
		dlp_stream_show(&dlp->stream);
		dlp_vblank_rephase(dlp);
		dlp_vblank_set_crc(dlp, dlp->crc_wanted, crc);
	} else {
		dlp_vblank_next_crc(dlp, crc);
	}

	return true;
}

static void dlp_present_take_cursor(struct dlp_device *dlp)
{
	struct dlp_cursor *cursor = &dlp->cursor;
	struct dlp_sheet sheet;

	scoped_guard(spinlock, &cursor->lock) {
		if (!cursor->waiting)
			return;

		sheet = cursor->sheet;
		cursor->sheet.view = NULL;
		WRITE_ONCE(cursor->waiting, false);
	}

	dlp_scene_set(&dlp->scene, &dlp->render, DLP_CURSOR, &sheet);
}

/* A cursor that is waiting is older than any that @state has. */
static void dlp_present_take(struct dlp_device *dlp, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old, *new;
	struct drm_plane *plane;
	int i;

	dlp_present_take_cursor(dlp);
	for_each_oldnew_plane_in_state(state, plane, old, new, i)
		dlp_scene_take(&dlp->scene, &dlp->render, old, new);
}

/* Shows a commit, whose CRTC is active. With @all, every tile is made again. */
void dlp_present_commit(struct dlp_device *dlp, struct drm_atomic_commit *state, bool all)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, &dlp->crtc);
	u32 period_ns = dlp_mode_period_ns(&new->mode);
	ktime_t start = ktime_get();

	guard(mutex)(&dlp->lock);

	dlp->scene.stale |= all;
	if (dlp->scene.stale)
		dlp_present_set_colors(dlp, new);
	dlp_present_take(dlp, state);

	/* A client that flips in every period takes the cursor along, and keeps the link. */
	if (dlp_present_scene(dlp, start, drm_atomic_crtc_needs_modeset(new)))
		dlp->cursor.due = ktime_add_ns(start, period_ns + period_ns / 2);

	dlp_vblank_complete(dlp, new);
	dlp_stream_show(&dlp->stream);
}

/* Completes a commit that is not drawn. No frame is made until one comes that is. */
void dlp_present_nothing(struct dlp_device *dlp, struct drm_atomic_commit *state)
{
	guard(mutex)(&dlp->lock);

	dlp->scene.stale = true;
	dlp_present_take(dlp, state);
	dlp_vblank_complete(dlp, drm_atomic_get_new_crtc_state(state, &dlp->crtc));
}

/* Shows the waiting cursor if that is due. Otherwise returns the microseconds until it is. */
static s64 dlp_present_try_cursor(struct dlp_device *dlp)
{
	struct dlp_cursor *cursor = &dlp->cursor;
	ktime_t start;
	s64 wait_us;

	guard(mutex)(&dlp->lock);

	start = ktime_get();
	wait_us = ktime_us_delta(cursor->due, start);
	if (wait_us > 0)
		return wait_us;

	dlp_present_take_cursor(dlp);
	if (!dlp->scene.stale && dlp_present_scene(dlp, start, false)) {
		cursor->due = ktime_add_ns(start, dlp->vblank.period_ns);
		dlp_stream_show(&dlp->stream);
	}

	return 0;
}

static void dlp_present_cursor_work(struct work_struct *work)
{
	struct dlp_device *dlp = container_of(work, struct dlp_device, cursor.work);
	s64 wait_us;

	while (READ_ONCE(dlp->cursor.waiting) && (wait_us = dlp_present_try_cursor(dlp)))
		usleep_range(wait_us, wait_us + DLP_CURSOR_SLACK_US);
}

/* Shows the cursor plane's @state soon, without waiting for a frame. The CRTC is active. */
void dlp_present_cursor(struct dlp_device *dlp, struct drm_plane_state *state)
{
	struct dlp_cursor *cursor = &dlp->cursor;
	struct dlp_sheet sheet;

	dlp_sheet_init(&sheet, state);
	scoped_guard(spinlock, &cursor->lock) {
		swap(cursor->sheet, sheet);
		WRITE_ONCE(cursor->waiting, true);
	}

	dlp_view_put(sheet.view);
	queue_work(system_dfl_wq, &cursor->work);
}

/* Ends the cursor's frames. This must come before the stream's bridge is disabled. */
void dlp_present_stop(struct dlp_device *dlp)
{
	scoped_guard(mutex, &dlp->lock) {
		dlp->scene.stale = true;
		dlp->tiles = NULL;
		dlp_present_take_cursor(dlp);
	}

	cancel_work_sync(&dlp->cursor.work);
}

void dlp_present_init(struct dlp_device *dlp)
{
	INIT_WORK(&dlp->cursor.work, dlp_present_cursor_work);
	spin_lock_init(&dlp->cursor.lock);
	dlp->scene.stale = true;
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * A controller makes its own bit planes, and tells nothing of them. So landed
 * duty is estimated: now and then the primary plane's framebuffer goes through
 * the formatter, and is taken to stand until the next time.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/dma-direction.h>
#include <linux/dma-resv.h>
#include <linux/iosys-map.h>
#include <linux/sched.h>
#include <linux/vmalloc.h>

#include <drm/drm_crtc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "../format/dlp_fourcc.h"
#include "dlp_duty_sampler.h"

#define DLP_SAMPLE_MS	1000
#define DLP_MIN_SAMPLE_MS	100
#define DLP_MAX_SAMPLE_MS	3600000
#define DLP_LOCK_TRIES	20
#define DLP_LOCK_US		2000

/* Returns the plane's framebuffer, with a reference, if it is all that there is to see. */
static struct drm_framebuffer *dlp_sampler_get(struct dlp_sampler *sampler, struct drm_rect *source)
{
	int width = sampler->job.mode->width >> sampler->doubled;
	int height = sampler->job.mode->height >> sampler->doubled;
	struct drm_plane_state *state = sampler->plane->state;
	struct drm_rect screen = DRM_RECT_INIT(0, 0, width, height);
	struct drm_rect covered = drm_plane_state_dest(state);
	struct drm_framebuffer *fb = state->fb;

	*source = drm_plane_state_src(state);
	drm_rect_fp_to_int(source, source);

	if (!fb || !fb->obj[0] || fb->modifier != DRM_FORMAT_MOD_LINEAR ||
	    fb->format->is_yuv || dlp_pixel_format(fb->format->format) < 0 ||
	    !drm_rect_equals(&covered, &screen) ||
	    drm_rect_width(source) != width || drm_rect_height(source) != height ||
	    state->rotation & (DRM_MODE_ROTATE_90 | DRM_MODE_ROTATE_270))
		return NULL;

	dlp_layer_orient(dlp_job_fill_screen(&sampler->job, NULL, 0, 0), state->rotation);
	drm_framebuffer_get(fb);

	return fb;
}

/* The commit that stops the sampler may hold the plane's lock, so it is never waited for. */
static bool dlp_sampler_lock(struct drm_plane *plane)
{
	unsigned int tries = DLP_LOCK_TRIES;

	while (!ww_mutex_trylock(&plane->mutex.mutex, NULL)) {
		if (!--tries)
			return false;

		fsleep(DLP_LOCK_US);
	}

	return true;
}

/* Gives the job a copy of its image in which each pixel is four. Returns that, or NULL. */
static void *dlp_sampler_double(struct dlp_job *job, const struct drm_format_info *format)
{
	size_t bytes = format->cpp[0], pitch = job->mode->width * bytes;
	struct dlp_layer *layer = &job->layers[0];
	unsigned int x, y;
	const u8 *from;
	u8 *copy;

	if (drm_format_info_block_width(format, 0) > 1)
		return NULL;

	copy = vmalloc_array(job->mode->height, pitch);
	if (!copy)
		return NULL;

	for (y = 0; y < job->mode->height; y++) {
		from = layer->pixels + y / 2 * layer->pitch + layer->x * bytes;
		for (x = 0; x < job->mode->width; x++)
			memcpy(copy + y * pitch + x * bytes, from + x / 2 * bytes, bytes);
		cond_resched();
	}

	layer->pixels = copy;
	layer->pitch = pitch;
	layer->x = 0;

	return copy;
}

/* A kernel that does not preempt would keep the thread that handles faults waiting. */
static void dlp_sampler_yield(void)
{
	cond_resched();
}

static bool dlp_sampler_run(struct dlp_sampler *sampler, const struct drm_format_info *format)
{
	struct dlp_job *job = &sampler->job;
	void *copy = NULL;

	if (sampler->doubled) {
		copy = dlp_sampler_double(job, format);
		if (!copy)
			return false;
	}

	job->tiles = sampler->tiles[!sampler->front];
	dlp_format_with_pauses(job, sampler->scratch, sampler->damage, 0, dlp_part_bands(job->part),
			       dlp_sampler_yield);
	vfree(copy);

	return true;
}

static bool dlp_sampler_format(struct dlp_sampler *sampler, struct drm_framebuffer *fb,
			       const struct drm_rect *source)
{
	struct iosys_map map[DRM_FORMAT_MAX_PLANES], data[DRM_FORMAT_MAX_PLANES];
	bool readable;

	/* CPU access would wait for a writer, perhaps forever. */
	if (!dma_resv_test_signaled(fb->obj[0]->resv, DMA_RESV_USAGE_WRITE) ||
	    drm_gem_fb_vmap(fb, map, data))
		return false;

	readable = !data[0].is_iomem && !drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE);
	if (readable) {
		dlp_layer_set_image(&sampler->job.layers[0], fb, data, source->x1, source->y1);
		readable = dlp_sampler_run(sampler, fb->format);
		drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);
	}

	drm_gem_fb_vunmap(fb, map);

	return readable;
}

static void dlp_sampler_show(struct dlp_sampler *sampler, bool read)
{
	const struct dlp_picture picture = {
		.tiles = sampler->tiles[sampler->front],
		.seq = &sampler->seq,
		.damage = sampler->damage,
		.arrived = ktime_get(),
		.unread = !read,
	};

	sampler->show(sampler, &picture);
}

static void dlp_sampler_work(struct work_struct *work)
{
	struct dlp_sampler *sampler = container_of(work, struct dlp_sampler, work.work);
	struct drm_framebuffer *fb = NULL;
	struct drm_rect source;
	bool locked, read = false;

	locked = dlp_sampler_lock(sampler->plane);
	if (locked) {
		fb = READ_ONCE(sampler->hidden) ? NULL : dlp_sampler_get(sampler, &source);
		ww_mutex_unlock(&sampler->plane->mutex.mutex);
	}

	if (fb) {
		read = dlp_sampler_format(sampler, fb, &source);
		drm_framebuffer_put(fb);
	}

	sampler->front ^= read;
	dlp_sampler_show(sampler, read);

	/* The first try often finds the modeset still under way. */
	queue_delayed_work(system_dfl_wq, &sampler->work,
			   msecs_to_jiffies(locked ? READ_ONCE(sampler->interval_ms) :
						     DLP_MIN_SAMPLE_MS));
}

/* With @wait it shows a first picture, a guess, before it returns. */
void dlp_sampler_start(struct dlp_sampler *sampler, const struct dlp_sampled_video *video,
		       bool wait)
{
	struct dlp_timing timing = video->timing;
	struct dlp_job *job = &sampler->job;

	timing.load_ns = 0;
	timing.settle_ns = 0;
	dlp_sequence_init(&sampler->seq, &timing, false, video->period_ns);
	dlp_curve_init(&sampler->curve, video->srgb, NULL);

	sampler->plane = video->plane;
	sampler->doubled = video->doubled;
	job->reflect_x = video->reflect_x;
	job->reflect_y = video->reflect_y;
	job->mode = video->mode;
	job->shift_left = video->shift_left;
	job->num_colors = timing.num_sources;
	memcpy(job->colors, video->colors, job->num_colors * sizeof(*job->colors));

	if (wait)
		dlp_sampler_show(sampler, false);
	enable_delayed_work(&sampler->work);
	queue_delayed_work(system_dfl_wq, &sampler->work, 0);
}

/* The time for which the video is hidden counts as unread. */
void dlp_sampler_set_hidden(struct dlp_sampler *sampler, bool hidden)
{
	WRITE_ONCE(sampler->hidden, hidden);
	mod_delayed_work(system_dfl_wq, &sampler->work, 0);
}

int dlp_sampler_set_interval(struct dlp_sampler *sampler, u32 ms)
{
	if (ms < DLP_MIN_SAMPLE_MS || ms > DLP_MAX_SAMPLE_MS)
		return -ERANGE;

	WRITE_ONCE(sampler->interval_ms, ms);
	mod_delayed_work(system_dfl_wq, &sampler->work, 0);

	return 0;
}

void dlp_sampler_stop(struct dlp_sampler *sampler)
{
	disable_delayed_work_sync(&sampler->work);
}

static void dlp_sampler_free(void *data)
{
	struct dlp_sampler *sampler = data;

	disable_delayed_work_sync(&sampler->work);
	vfree(sampler->tiles[0]);
	vfree(sampler->tiles[1]);
	vfree(sampler->scratch);
}

int devm_dlp_sampler_init(struct device *dev, struct dlp_sampler *sampler,
			  const struct dlp_part *part, dlp_sampler_show_fn show)
{
	size_t size = part->cols * part->rows / 8 * DLP_MAX_PLANES;
	int ret;

	INIT_DELAYED_WORK(&sampler->work, dlp_sampler_work);
	disable_delayed_work(&sampler->work);
	sampler->show = show;
	sampler->interval_ms = DLP_SAMPLE_MS;
	sampler->job.impl = dlp_impl_best();
	sampler->job.part = part;
	sampler->job.curve = &sampler->curve;

	sampler->damage = devm_kcalloc(dev, dlp_part_bands(part), sizeof(u64), GFP_KERNEL);
	sampler->tiles[0] = vzalloc(size);
	sampler->tiles[1] = vzalloc(size);
	sampler->scratch = vzalloc(dlp_scratch_size());
	ret = devm_add_action_or_reset(dev, dlp_sampler_free, sampler);
	if (ret)
		return ret;
	if (!sampler->damage || !sampler->tiles[0] || !sampler->tiles[1] || !sampler->scratch)
		return -ENOMEM;

	dlp_damage_all(part, sampler->damage);

	return 0;
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The controller makes its own bit planes, and tells nothing of them. So landed
 * duty is estimated: now and then the primary plane's framebuffer goes through
 * the formatter, and is taken to stand until the next time.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/dma-direction.h>
#include <linux/dma-resv.h>
#include <linux/iosys-map.h>
#include <linux/vmalloc.h>

#include <drm/drm_crtc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "../dlp_fourcc.h"
#include "dlpc23x.h"

#define DLPC23X_SAMPLE_MS	1000
#define DLPC23X_MIN_SAMPLE_MS	100
#define DLPC23X_MAX_SAMPLE_MS	3600000
#define DLPC23X_LOCK_TRIES	20
#define DLPC23X_LOCK_US		2000

/* Returns the plane's framebuffer, with a reference, if it is all that there is to see. */
static struct drm_framebuffer *dlpc23x_sample_get(struct dlpc23x *dlpc, struct drm_rect *source)
{
	struct dlpc23x_sampler *sampler = &dlpc->sampler;
	const struct dlp_mode *size = sampler->job.mode;
	struct drm_plane_state *state = sampler->plane->state;
	struct drm_rect screen = DRM_RECT_INIT(0, 0, size->width, size->height);
	struct drm_rect covered = drm_plane_state_dest(state);
	struct drm_framebuffer *fb = state->fb;

	*source = drm_plane_state_src(state);
	drm_rect_fp_to_int(source, source);

	if (!fb || !fb->obj[0] || fb->modifier != DRM_FORMAT_MOD_LINEAR ||
	    dlp_pixel_format(fb->format->format) < 0 || !drm_rect_equals(&covered, &screen) ||
	    drm_rect_width(source) != size->width || drm_rect_height(source) != size->height ||
	    state->rotation & (DRM_MODE_ROTATE_90 | DRM_MODE_ROTATE_270))
		return NULL;

	dlp_job_orient(&sampler->job, dlp_panel_board(dlpc->panel), state->rotation);
	drm_framebuffer_get(fb);

	return fb;
}

/* The commit that stops the sampler may hold the plane's lock, so it is never waited for. */
static bool dlpc23x_sample_lock(struct drm_plane *plane)
{
	unsigned int tries = DLPC23X_LOCK_TRIES;

	while (!ww_mutex_trylock(&plane->mutex.mutex, NULL)) {
		if (!--tries)
			return false;

		fsleep(DLPC23X_LOCK_US);
	}

	return true;
}

static bool dlpc23x_sample_format(struct dlpc23x_sampler *sampler, struct drm_framebuffer *fb,
				  const struct drm_rect *source)
{
	struct iosys_map map[DRM_FORMAT_MAX_PLANES], data[DRM_FORMAT_MAX_PLANES];
	struct dlp_job *job = &sampler->job;
	bool readable;

	/* CPU access would wait for a writer, perhaps for ever. */
	if (!dma_resv_test_signaled(fb->obj[0]->resv, DMA_RESV_USAGE_WRITE) ||
	    drm_gem_fb_vmap(fb, map, data))
		return false;

	readable = !data[0].is_iomem && !drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE);
	if (readable) {
		dlp_job_set_image(job, fb, data[0].vaddr, source->x1, source->y1);
		job->tiles = sampler->tiles[!sampler->front];
		dlp_format(job, sampler->scratch, sampler->damage, 0, dlp_part_bands(job->part));
		drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);
	}

	drm_gem_fb_vunmap(fb, map);

	return readable;
}

static void dlpc23x_sample_show(struct dlpc23x *dlpc, bool read)
{
	struct dlpc23x_sampler *sampler = &dlpc->sampler;
	const struct dlp_picture picture = {
		.tiles = sampler->tiles[sampler->front],
		.seq = &sampler->seq,
		.damage = sampler->damage,
		.arrived = ktime_get(),
		.unread = !read,
	};

	dlp_panel_show(dlpc->panel, &picture);
}

static void dlpc23x_sample(struct work_struct *work)
{
	struct dlpc23x *dlpc = container_of(work, struct dlpc23x, sampler.work.work);
	struct dlpc23x_sampler *sampler = &dlpc->sampler;
	struct drm_framebuffer *fb = NULL;
	struct drm_rect source;
	bool locked, read = false;

	locked = dlpc23x_sample_lock(sampler->plane);
	if (locked) {
		fb = dlpc23x_sample_get(dlpc, &source);
		ww_mutex_unlock(&sampler->plane->mutex.mutex);
	}

	if (fb) {
		read = dlpc23x_sample_format(sampler, fb, &source);
		drm_framebuffer_put(fb);
	}

	sampler->front ^= read;
	dlpc23x_sample_show(dlpc, read);

	/* The first try often finds the modeset still under way. */
	queue_delayed_work(system_dfl_wq, &sampler->work,
			   msecs_to_jiffies(locked ? READ_ONCE(sampler->interval_ms) :
						     DLPC23X_MIN_SAMPLE_MS));
}

/* Gives the panel its first picture, which lets it show the video. */
void dlpc23x_sampler_start(struct dlpc23x *dlpc, struct drm_crtc *crtc,
			   const struct drm_display_mode *mode)
{
	const struct dlp_board *board = dlp_panel_board(dlpc->panel);
	struct dlpc23x_sampler *sampler = &dlpc->sampler;
	struct dlp_timing timing = board->timing;
	struct dlp_job *job = &sampler->job;

	timing.load_ns = 0;
	dlp_sequence_init(&sampler->seq, &timing, false, dlp_mode_period_ns(mode));
	dlp_curve_init(&sampler->curve, board->picture_mode == DLP_PICTURE_VIDEO, NULL);

	sampler->plane = crtc->primary;
	job->mode = dlp_part_mode(job->part, mode->hdisplay, mode->vdisplay);
	job->shift_left = board->shift_left;
	job->num_colors = timing.num_sources;
	memcpy(job->colors, board->colors, sizeof(job->colors));

	dlpc23x_sample_show(dlpc, false);
	enable_delayed_work(&sampler->work);
	queue_delayed_work(system_dfl_wq, &sampler->work, 0);
}

void dlpc23x_sampler_stop(struct dlpc23x *dlpc)
{
	disable_delayed_work_sync(&dlpc->sampler.work);
}

static void dlpc23x_sampler_free(void *data)
{
	struct dlpc23x_sampler *sampler = data;

	disable_delayed_work_sync(&sampler->work);
	vfree(sampler->tiles[0]);
	vfree(sampler->tiles[1]);
	vfree(sampler->scratch);
}

int dlpc23x_sampler_init(struct dlpc23x *dlpc)
{
	struct dlpc23x_sampler *sampler = &dlpc->sampler;
	const struct dlp_part *part = dlpc->board.part;
	size_t size = part->cols * part->rows / 8 * DLP_MAX_PLANES;
	int ret;

	INIT_DELAYED_WORK(&sampler->work, dlpc23x_sample);
	disable_delayed_work(&sampler->work);
	sampler->interval_ms = DLPC23X_SAMPLE_MS;
	sampler->job.impl = dlp_impl_best();
	sampler->job.part = part;
	sampler->job.curve = &sampler->curve;

	sampler->damage = devm_kcalloc(dlpc->dev, dlp_part_bands(part), sizeof(u64), GFP_KERNEL);
	sampler->tiles[0] = vzalloc(size);
	sampler->tiles[1] = vzalloc(size);
	sampler->scratch = vzalloc(dlp_scratch_size());
	ret = devm_add_action_or_reset(dlpc->dev, dlpc23x_sampler_free, sampler);
	if (ret)
		return ret;
	if (!sampler->damage || !sampler->tiles[0] || !sampler->tiles[1] || !sampler->scratch)
		return -ENOMEM;

	dlp_damage_all(part, sampler->damage);

	return 0;
}

static ssize_t sample_interval_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlpc23x *dlpc = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(dlpc->sampler.interval_ms));
}

static ssize_t sample_interval_ms_store(struct device *dev, struct device_attribute *attr,
					const char *buf, size_t count)
{
	struct dlpc23x *dlpc = dev_get_drvdata(dev);
	u32 ms;
	int ret;

	ret = kstrtou32(buf, 10, &ms);
	if (ret)
		return ret;
	if (ms < DLPC23X_MIN_SAMPLE_MS || ms > DLPC23X_MAX_SAMPLE_MS)
		return -ERANGE;

	WRITE_ONCE(dlpc->sampler.interval_ms, ms);
	mod_delayed_work(system_dfl_wq, &dlpc->sampler.work, 0);

	return count;
}
static DEVICE_ATTR_RW(sample_interval_ms);

static struct attribute *dlpc23x_attrs[] = {
	&dev_attr_sample_interval_ms.attr,
	NULL
};

static const struct attribute_group dlpc23x_group = {
	.attrs = dlpc23x_attrs,
};

const struct attribute_group *dlpc23x_groups[] = {
	&dlpc23x_group,
	NULL
};
EXPORT_SYMBOL_GPL(dlpc23x_groups);

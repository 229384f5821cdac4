/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_DUTY_SAMPLER_H
#define DLP_DUTY_SAMPLER_H

#include <linux/workqueue.h>

#include "../format/dlp_format.h"
#include "../format/dlp_sequence.h"
#include "dlp_duty_picture.h"

struct device;
struct dlp_sampler;
struct drm_plane;

typedef void (*dlp_sampler_show_fn)(struct dlp_sampler *sampler, const struct dlp_picture *picture);

/**
 * struct dlp_sampled_video - what a controller does with the video that it is sent
 * @plane: is the source of the video
 * @mode: its size
 * @doubled: the video has half the width and height of @mode, and the controller enlarges it
 * @period_ns: the time of one frame
 * @timing: the light sources' shares of a frame
 * @colors: what each light source shows
 * @srgb: the controller decodes sRGB
 * @shift_left: odd rows of mirrors lie to the left of even rows
 * @reflect_x: the controller swaps left and right
 * @reflect_y: it swaps top and bottom
 */
struct dlp_sampled_video {
	struct drm_plane *plane;
	const struct dlp_mode *mode;
	bool doubled;
	u32 period_ns;
	struct dlp_timing timing;
	const enum dlp_color *colors;
	bool srgb;
	bool shift_left;
	bool reflect_x, reflect_y;
};

/**
 * struct dlp_sampler - makes pictures of a framebuffer, for the landed duty
 * @show: is given each picture
 * @work: takes a sample. All that follows is its own while it is enabled
 * @interval_ms: the user's
 * @hidden: the controller shows something other than the video
 * @plane: the CRTC's primary
 * @doubled: each pixel of @plane stands for four of @job's
 * @job: for the formatter
 * @curve: @job's
 * @scratch: @job's
 * @seq: with no load time, so that it follows the data sheet's formula
 * @damage: the whole array
 * @tiles: the panel has one, and the next sample goes to the other
 * @front: the first of those
 */
struct dlp_sampler {
	dlp_sampler_show_fn show;
	struct delayed_work work;
	u32 interval_ms;
	bool hidden;
	struct drm_plane *plane;
	bool doubled;
	struct dlp_job job;
	struct dlp_curve curve;
	struct dlp_scratch *scratch;
	struct dlp_sequence seq;
	u64 *damage;
	void *tiles[2];
	unsigned int front;
};

int devm_dlp_sampler_init(struct device *dev, struct dlp_sampler *sampler,
			  const struct dlp_part *part, dlp_sampler_show_fn show);
void dlp_sampler_start(struct dlp_sampler *sampler, const struct dlp_sampled_video *video,
		       bool wait);
void dlp_sampler_stop(struct dlp_sampler *sampler);
void dlp_sampler_set_hidden(struct dlp_sampler *sampler, bool hidden);
int dlp_sampler_set_interval(struct dlp_sampler *sampler, u32 ms);

#endif

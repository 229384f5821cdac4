// SPDX-License-Identifier: GPL-2.0-only
/* The limits of a controller's video input. */

#include <linux/array_size.h>
#include <linux/limits.h>

#include "judge/video.h"

static bool sim_judge_timings(struct sim_judge *judge, const struct sim_video *video)
{
	const struct sim_axis *h = &video->h, *v = &video->v;
	u64 frame = (u64)sim_total(h) * sim_total(v);
	const struct {
		const char *what;
		u64 value, min, max;
	} limits[] = {
		{ "clock", video->clock_hz, 58 * frame, 61 * frame },
		{ "vertical blanking", sim_total(v) - v->active, 14, U32_MAX },
		{ "vertical sync", v->sync, 1, U32_MAX },
		{ "vertical sync and back porch", v->sync + v->back, 2, U32_MAX },
		{ "vertical front porch", v->front, 1, U32_MAX },
		{ "horizontal blanking", sim_total(h) - h->active, 64, U32_MAX },
		{ "horizontal sync", h->sync, 8, U32_MAX },
		{ "horizontal sync and back porch", h->sync + h->back, 9, U32_MAX },
		{ "horizontal front porch", h->front, 8, U32_MAX },
		{ "line", sim_total(h), 0, 8191 },
	};

	for (int i = 0; i < ARRAY_SIZE(limits); i++) {
		bool low = limits[i].value < limits[i].min;

		if (!low && limits[i].value <= limits[i].max)
			continue;
		sim_judge_report(judge, "video-timing", "the %s is %llu, and the limit %llu",
				 limits[i].what, limits[i].value,
				 low ? limits[i].min : limits[i].max);
		return false;
	}
	return true;
}

/* The DLPC4420's limits are not known to this simulation. */
static bool sim_judge_native(struct sim_judge *judge, const struct sim_video *video)
{
	if (video->h.active == judge->part->columns && video->v.active == judge->part->rows)
		return true;

	sim_judge_report(judge, "video-size", "the video is %ux%u", video->h.active,
			 video->v.active);
	return false;
}

/* Says whether the controller can take this video. */
bool sim_judge_video(struct sim_judge *judge, const struct sim_video *video)
{
	if (judge->part->video_only)
		return sim_judge_native(judge, video);
	return sim_judge_timings(judge, video);
}

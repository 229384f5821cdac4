// SPDX-License-Identifier: GPL-2.0-only
/* The controller's video input, and its limits. */

#include <linux/export.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>

#include "controller.h"

static u32 sim_total(const struct sim_axis *axis)
{
	return axis->active + axis->front + axis->sync + axis->back;
}

static bool sim_judge_timings(struct sim_board *board, const struct sim_video *video)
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
		sim_violation(board, "video-timing", "the %s is %llu, and the limit %llu",
			      limits[i].what, limits[i].value, low ? limits[i].min : limits[i].max);
		return false;
	}
	return true;
}

/* The DLPC4420's limits are not published. */
static bool sim_judge_native(struct sim_board *board, const struct sim_video *video)
{
	if (video->h.active == board->part->columns && video->v.active == board->part->rows)
		return true;

	sim_violation(board, "video-size", "the video is %ux%u", video->h.active, video->v.active);
	return false;
}

void sim_video_set(struct sim_board *board, const struct sim_video *video)
{
	struct sim_controller *controller = board->controller;
	struct sim_firmware *firmware = &controller->firmware;

	if (!memcmp(video, &controller->video, sizeof(*video)))
		return;

	if (controller->video.clock_hz) {
		sim_record(board, "video-off");
		if (firmware->mode == SIM_DISPLAY && firmware->input == SIM_EXTERNAL) {
			firmware->input = SIM_SPLASH;
			if (!sim_controller_excuses(board))
				sim_violation(board, "video-lost", "the video stops on display");
		}
	}

	firmware->selected = false;
	controller->video = *video;
	controller->video_valid = false;
	if (!video->clock_hz)
		return;

	sim_record(board, "video-on");
	if (firmware->command && firmware->command->code == SIM_OPCODE_BATCH &&
	    !sim_controller_excuses(board))
		sim_violation(board, "video-before-batch", "the video starts during the batch");
	controller->video_valid = controller->video_only ? sim_judge_native(board, video) :
							   sim_judge_timings(board, video);
}

bool sim_video_fits(const struct sim_controller *controller)
{
	return controller->video_valid &&
	       controller->video.h.active == controller->firmware.batch.width &&
	       controller->video.v.active == controller->firmware.batch.height;
}

/* The board cannot be unbound, and the caller's use of this symbol keeps its module. */
struct sim_board *dlp_sim_connect(struct device_node *node, struct sim_source *source)
{
	struct platform_device *pdev = of_find_device_by_node(node);
	struct sim_board *board = NULL;

	if (pdev && READ_ONCE(pdev->dev.links.status) == DL_DEV_DRIVER_BOUND)
		board = platform_get_drvdata(pdev);
	platform_device_put(pdev);
	if (!board)
		return ERR_PTR(-EPROBE_DEFER);

	guard(mutex)(&board->controller->source_lock);
	board->controller->source = source;
	return board;
}
EXPORT_SYMBOL_GPL(dlp_sim_connect);

void dlp_sim_disconnect(struct sim_board *board)
{
	guard(mutex)(&board->controller->source_lock);
	board->controller->source = NULL;
}
EXPORT_SYMBOL_GPL(dlp_sim_disconnect);

void dlp_sim_set_video(struct sim_board *board, const struct sim_video *video)
{
	guard(sim)(board);
	sim_video_set(board, video);
}
EXPORT_SYMBOL_GPL(dlp_sim_set_video);

// SPDX-License-Identifier: GPL-2.0-only
/* The controller's video input. */

#include <linux/export.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>

#include "controller/firmware.h"
#include "controller/video.h"
#include "core/clock.h"
#include "core/record.h"
#include "core/witness.h"

static bool sim_judge_syncs(struct sim_board *board, const struct sim_video *video)
{
	static const char *const words[] = { "absent", "active high", "active low" };
	const struct sim_controller *controller = board->controller;

	if (controller->video_only)
		return true;

	if (video->h.polarity != controller->hsync || video->v.polarity != controller->vsync)
		sim_violation(board, "video-sync", "the horizontal sync is %s, and the vertical %s",
			      words[video->h.polarity], words[video->v.polarity]);
	else if (video->data_enable != controller->data_enable)
		sim_violation(board, "video-sync", "data enable is %s", words[video->data_enable]);
	else if (controller->edge && video->edge != controller->edge)
		sim_violation(board, "video-edge", "the data change as they are sampled");
	else
		return true;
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
			if (!sim_controller_excuses(board) && !controller->cabled)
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
	    !sim_controller_excuses(board) && !controller->cabled)
		sim_violation(board, "video-before-batch", "the video starts during the batch");
	controller->video_valid = sim_judge_video(sim_judge(board), video) &&
				  sim_judge_syncs(board, video);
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

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tells the DMD of each picture that the loader has, so that it counts the landed
 * time of the one before. That takes milliseconds, and cannot start until the
 * picture has arrived. A slow link has no such time to spare between two frames, so
 * there the counting waits until the next frame is on its way. The old picture must
 * be kept meanwhile, which is what a third frame is for.
 */

#include <linux/cleanup.h>
#include <linux/jiffies.h>

#include "../format/dlp_damage.h"
#include "../panel/dlp_panel.h"
#include "dlp_stream_count.h"
#include "dlp_stream_device.h"

#define CREATE_TRACE_POINTS
#include "dlp_stream_trace.h"

struct dlp_picture dlp_count_picture(struct dlp_stream_device *sdev, const struct dlp_frame *frame)
{
	return (struct dlp_picture) {
		.tiles = frame->tiles,
		.seq = &sdev->seq,
		.damage = frame->damage,
		.arrived = frame->arrived,
		.may_sample = !sdev->binary,
	};
}

/* Tells the DMD of the picture that has been kept back, if there is one. */
void dlp_count_catch_up(struct dlp_stream_device *sdev)
{
	struct dlp_picture picture;

	lockdep_assert_held(&sdev->lock);

	if (!sdev->untold)
		return;

	picture = dlp_count_picture(sdev, sdev->untold);
	dlp_panel_show(sdev->panel, &picture);
	if (sdev->told && trace_dlp_count_enabled())
		trace_dlp_count(sdev->dev, dlp_damage_count(picture.damage,
							    dlp_part_bands(sdev->board->part)));

	sdev->told = sdev->untold;
	sdev->untold = NULL;
}

/* The loader has the front frame, and it may be seen. */
void dlp_count_front(struct dlp_stream_device *sdev)
{
	if (sdev->told == sdev->pool.front)
		return;

	sdev->untold = sdev->pool.front;

	/* A DMD that has no picture stays dark until it is told of one. */
	if (sdev->told && sdev->pool.num_frames == DLP_MAX_FRAMES)
		mod_delayed_work(system_dfl_wq, &sdev->count,
				 nsecs_to_jiffies(sdev->seq.period_ns) + 1);
	else
		dlp_count_catch_up(sdev);
}

/* The DMD is about to be blanked or disabled, and then forgets its picture. */
void dlp_count_end(struct dlp_stream_device *sdev)
{
	dlp_count_catch_up(sdev);
	sdev->told = NULL;
}

static void dlp_count_work(struct work_struct *work)
{
	struct dlp_stream_device *sdev = container_of(work, struct dlp_stream_device, count.work);

	guard(mutex)(&sdev->lock);
	dlp_count_catch_up(sdev);
}

void dlp_count_init(struct dlp_stream_device *sdev)
{
	INIT_DELAYED_WORK(&sdev->count, dlp_count_work);
}

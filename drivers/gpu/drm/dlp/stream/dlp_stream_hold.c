// SPDX-License-Identifier: GPL-2.0-only
/* Sends the rebalancing pattern to the loader, and lands the mirrors on it in the dark. */

#include <linux/cleanup.h>
#include <linux/device.h>

#include "../panel/dlp_panel_hold.h"
#include "dlp_stream_device.h"
#include "dlp_stream_frames.h"
#include "dlp_stream_hold.h"

static struct drm_panel *dlp_stream_panel(struct device *dev)
{
	struct dlp_stream_device *sdev = dev_get_drvdata(dev);

	return sdev->panel;
}

static u64 dlp_stream_landed_ns(struct device *dev)
{
	return dlp_panel_landed_ns(dlp_stream_panel(dev));
}

static u64 dlp_stream_held_ns(struct device *dev)
{
	return dlp_panel_held_ns(dlp_stream_panel(dev));
}

static int dlp_stream_plan(struct device *dev, u64 step_ns)
{
	struct dlp_stream_device *sdev = dev_get_drvdata(dev);

	if (!dlp_panel_may_hold(sdev->panel))
		return -EAGAIN;

	return dlp_panel_plan_balance(sdev->panel, dlp_stream_back_tiles(sdev), step_ns);
}

/* The frame has one slot, which lights no source. */
static void dlp_stream_begin_hold(struct device *dev)
{
	struct dlp_stream_device *sdev = dev_get_drvdata(dev);
	struct dlp_sequence *seq = &sdev->seq;

	guard(mutex)(&sdev->lock);

	memset(seq, 0, sizeof(*seq));
	seq->period_ns = NSEC_PER_SEC / DLP_REFRESH_HZ;
	seq->num_planes = DLP_PLANES_PER_SOURCE;
	seq->num_sources = 1;
	seq->num_slots = 1;
	seq->hold_ns[0] = seq->period_ns;
	seq->slots[0].hold_ns = seq->period_ns;
	sdev->binary = true;

	dlp_stream_forgive(sdev);
}

static int dlp_stream_hold(struct device *dev)
{
	struct dlp_stream_device *sdev = dev_get_drvdata(dev);
	struct dlp_picture picture;

	guard(mutex)(&sdev->lock);

	return dlp_stream_send_whole(sdev, &picture) ?: dlp_panel_hold(sdev->panel, &picture);
}

static void dlp_stream_end_hold(struct device *dev)
{
	dlp_panel_release(dlp_stream_panel(dev));
}

const struct dlp_rebalance_ops dlp_stream_hold_ops = {
	.landed_ns = dlp_stream_landed_ns,
	.held_ns = dlp_stream_held_ns,
	.plan = dlp_stream_plan,
	.begin = dlp_stream_begin_hold,
	.hold = dlp_stream_hold,
	.end = dlp_stream_end_hold,
};

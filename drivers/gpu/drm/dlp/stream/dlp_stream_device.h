/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_STREAM_DEVICE_H
#define DLP_STREAM_DEVICE_H

#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "dlp_stream.h"
#include "dlp_stream_pool.h"

/* A piece of a frame that takes this many periods has stalled. */
#define DLP_STALL_FRAMES	2
/* A link's stated rate must leave a margin to that. */
#define DLP_SLOWEST_LINK_NS(period_ns)	((period_ns) / 2 * 3)

/**
 * enum dlp_link - whether frames get through
 * @DLP_LINK_UP: each picture is sent
 * @DLP_LINK_ABORTING: a frame has failed, and the channel has not been stopped yet
 * @DLP_LINK_DOWN: the channel is idle, and only retries use it
 */
enum dlp_link {
	DLP_LINK_UP,
	DLP_LINK_ABORTING,
	DLP_LINK_DOWN,
};

/**
 * struct dlp_stream_device - the stream of frames to one loader, the logic that plays them to a DMD
 * @dev: for messages
 * @panel: the DMD
 * @board: @panel's
 * @link_kbytes_per_s: 0 if the board does not state it
 * @sync_irq: or 0
 * @dma: the channel
 * @abort: stops the channel after a failure. It holds no lock, and no commit waits for it
 * @retry: sends the front frame while the link is down
 * @count: tells the DMD of @untold, if no next frame comes
 * @rebalance: uses the frames while no DRM device does. Its lock is taken over @lock
 * @lock: for all that follows, and held while waiting for a frame to arrive
 * @stream: the DRM device's side, while it is enabled
 * @seq: of every frame until the bridge is disabled
 * @binary: @seq plays binary patterns
 * @pool: the frames. Only whoever makes a picture changes it, and reads it without @lock
 * @told: the frame whose picture the DMD has, or NULL
 * @untold: a newer one that the loader has, or NULL
 * @number: of the last frame sent
 * @opened: when the frame that is on its way was started, or 0 if there is none
 * @link: its state
 * @hidden: the front frame is not to be seen
 * @quiet_until: the loader needs this silence after a failure
 */
struct dlp_stream_device {
	struct device *dev;
	struct drm_panel *panel;
	const struct dlp_board *board;
	u32 link_kbytes_per_s;
	int sync_irq;
	struct dlp_dma dma;
	struct work_struct abort;
	struct delayed_work retry;
	struct delayed_work count;
	struct dlp_rebalance *rebalance;

	struct mutex lock;	/* see above */
	struct dlp_stream *stream;
	struct dlp_sequence seq;
	bool binary;
	struct dlp_pool pool;
	const struct dlp_frame *told;
	const struct dlp_frame *untold;
	u32 number;
	ktime_t opened;
	enum dlp_link link;
	bool hidden;
	ktime_t quiet_until;
};

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The state that the files of the stream driver share.
 *
 * On a board without one of TI's controllers, logic called the "loader" plays frames of
 * bit planes to the micromirror device (DMD). This driver is the DRM bridge that sends
 * it those frames through a DMA channel, and tells the DMD's driver whether they
 * arrive. See Documentation/gpu/dlp/frame-format.rst.
 */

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
 * struct dlp_stream_device - the stream of frames to one loader
 * @dev: for messages
 * @panel: the DMD
 * @board: what the device tree says about @panel
 * @link_kbytes_per_s: the link's rate, or 0 if the board does not state it
 * @sync_irq: the interrupt that marks the start of each pass over a frame, or 0
 * @dma: the DMA channel
 * @abort: stops the channel after a failure. It holds no lock, and no commit waits for it
 * @retry: sends the newest frame again while the link is down
 * @watch: looks for a loader that has been reset, while the display is on
 * @stopped: the loader had stopped by itself when @watch last looked
 * @count: tells @panel of @untold, if no further frame comes to do so
 * @rebalance: evens out the mirrors' wear while the display is off, using the same frames.
 *	Its lock is taken before @lock
 * @lock: protects all that follows, and is held while waiting for a frame to arrive
 * @stream: the DRM device's side, while it is enabled
 * @seq: the list of slots, which is the same for every frame until the bridge is disabled
 * @binary: @seq plays binary patterns
 * @pool: the frame buffers. Only the caller that is making a picture changes it, so that
 *	caller may read it without @lock
 * @told: the frame whose landed time @panel is counting, or NULL
 * @untold: a newer frame that has reached the loader, or NULL
 * @number: the number in the header of the last frame that was sent
 * @opened: when the frame that is on its way was started, or 0 if there is none
 * @link: whether frames are getting through
 * @hidden: the newest frame must not be shown
 * @quiet_until: nothing is sent before this time, so that the loader drops a failed frame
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
	struct delayed_work watch;
	bool stopped;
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

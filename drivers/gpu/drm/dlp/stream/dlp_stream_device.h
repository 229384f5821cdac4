/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_STREAM_DEVICE_H
#define DLP_STREAM_DEVICE_H

#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "dlp_stream.h"
#include "dlp_stream_dma.h"

/* A transfer that takes this many periods has stalled. */
#define DLP_STALL_FRAMES	2
/* A link's stated rate must leave a margin to that. */
#define DLP_SLOWEST_LINK_NS(period_ns)	((period_ns) / 2 * 3)

/**
 * struct dlp_stream_device - the stream of frames to one loader, the logic that plays them to a DMD
 * @dev: for messages
 * @panel: the DMD
 * @board: @panel's
 * @link_kbytes_per_s: 0 if the board does not state it
 * @sync_irq: or 0
 * @dma: the channel
 * @retry: sends the front frame while the link is down
 * @rebalance: uses the frames while no DRM device does. Its lock is taken over @lock
 * @lock: for all that follows, and held throughout a transfer
 * @stream: the DRM device's side, while it is enabled
 * @seq: of every frame until the bridge is disabled
 * @frames: the CPU writes one while the other may be sent and counted
 * @front: the index of the newest whole frame
 * @stale: the tiles in which the other differs from it
 * @number: of the last frame sent
 * @arrived: the loader has the front frame
 * @link_down: the last transfer failed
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
	struct delayed_work retry;
	struct dlp_rebalance *rebalance;

	struct mutex lock;	/* see above */
	struct dlp_stream *stream;
	struct dlp_sequence seq;
	struct dlp_dma_frame frames[2];
	unsigned int front;
	u64 *stale;
	u32 number;
	bool arrived;
	bool link_down;
	bool hidden;
	ktime_t quiet_until;
};

#endif

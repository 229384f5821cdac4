/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_LOADER_H
#define DLP_LOADER_H

#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "dlp_dma.h"
#include "dlp_stream.h"

/* A transfer that takes this many periods has stalled. */
#define DLP_STALL_FRAMES	2
/* A link's stated rate must leave a margin to that. */
#define DLP_SLOWEST_LINK_NS(period_ns)	((period_ns) / 2 * 3)

/**
 * struct dlp_rebalance - evens out the landed duty while the display is off
 * @work: takes a step
 * @display_on: from the start of a modeset until the rails are down again
 * @active: the loader has a pattern, or had one
 * @budget_ns: the landed time that is left
 * @charged_ns: the panel's time in holds, as far as it is out of @budget_ns
 */
struct dlp_rebalance {
	struct delayed_work work;
	bool display_on;
	bool active;
	u64 budget_ns;
	u64 charged_ns;
};

/**
 * struct dlp_loader - the board's logic between a DMA channel and a DMD
 * @dev: for messages
 * @panel: the DMD
 * @board: @panel's
 * @link_kbytes_per_s: 0 if the board does not state it
 * @sync_irq: or 0
 * @dma: the channel
 * @retry: sends the front frame while the link is down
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
 * @rebalance: uses the frames while no DRM device does
 */
struct dlp_loader {
	struct device *dev;
	struct drm_panel *panel;
	const struct dlp_board *board;
	u32 link_kbytes_per_s;
	int sync_irq;
	struct dlp_dma dma;
	struct delayed_work retry;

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
	struct dlp_rebalance rebalance;
};

/* dlp_rebalance.c */
extern const struct attribute_group dlp_rebalance_group;
void dlp_rebalance_init(struct dlp_loader *loader);
void dlp_rebalance_set_display(struct dlp_loader *loader, bool on);
void dlp_rebalance_pause(struct dlp_loader *loader);
void dlp_rebalance_resume(struct dlp_loader *loader);

/* dlp_stream_bridge.c */
int dlp_stream_add_bridge(struct dlp_stream *stream, struct drm_device *drm);
u64 dlp_loader_transfer_ns(const struct dlp_loader *loader, bool binary);

/* dlp_stream_frames.c */
int dlp_loader_init_frames(struct dlp_loader *loader);
void *dlp_loader_back_tiles(struct dlp_loader *loader);
int dlp_loader_send_whole(struct dlp_loader *loader, struct dlp_picture *picture);
void dlp_loader_start(struct dlp_loader *loader, struct dlp_stream *stream);
void dlp_loader_stop(struct dlp_loader *loader);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_STREAM_DMA_H
#define DLP_STREAM_DMA_H

#include <linux/dmaengine.h>
#include <linux/ktime.h>
#include <linux/scatterlist.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

/**
 * struct dlp_dma - the channel to a loader, which takes a frame in one or more pieces
 * @chan: a dmaengine slave
 * @dev: the device that reads the frames
 * @size: of the largest frame
 * @segment: the most bytes in one entry of @sg
 * @wait: for the end of a piece
 * @lock: for all that follows. The channel's callback takes it
 * @sg: with room for the largest frame
 * @frame: the frame that is being sent
 * @ready: how many of its bytes may be sent
 * @issued: how many the channel has been given
 * @sent: how many it has finished with. If that is less, it has one piece in hand
 * @cookie: of the last piece
 * @started: when the last piece was issued
 * @ended: when a piece last ended
 * @error: why no further piece is issued, or 0
 */
struct dlp_dma {
	struct dma_chan *chan;
	struct device *dev;
	size_t size;
	unsigned int segment;
	wait_queue_head_t wait;

	spinlock_t lock;	/* see above */
	struct scatterlist *sg;
	struct dlp_dma_frame *frame;
	size_t ready;
	size_t issued;
	size_t sent;
	dma_cookie_t cookie;
	ktime_t started;
	ktime_t ended;
	int error;
};

struct dlp_dma_chunk {
	struct page *page;
	dma_addr_t addr;
};

/**
 * struct dlp_dma_frame - memory for one frame
 * @dma: its channel
 * @bytes: all chunks, end to end, and cached
 * @chunks: small enough to be had without a reserved pool
 */
struct dlp_dma_frame {
	struct dlp_dma *dma;
	void *bytes;
	struct dlp_dma_chunk *chunks;
};

int devm_dlp_dma_init(struct device *dev, struct dlp_dma *dma, size_t size);
int devm_dlp_dma_frame_init(struct device *dev, struct dlp_dma *dma, struct dlp_dma_frame *frame);
void dlp_dma_flush(struct dlp_dma_frame *frame, size_t offset, size_t size);
bool dlp_dma_takes(struct dlp_dma_frame *frame);
void dlp_dma_open(struct dlp_dma_frame *frame);
void dlp_dma_feed(struct dlp_dma *dma, size_t ready);
int dlp_dma_drain(struct dlp_dma *dma, u32 timeout_ns);
void dlp_dma_abort(struct dlp_dma *dma);

#endif

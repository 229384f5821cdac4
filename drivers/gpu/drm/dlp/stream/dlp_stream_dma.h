/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_STREAM_DMA_H
#define DLP_STREAM_DMA_H

#include <linux/ktime.h>
#include <linux/scatterlist.h>
#include <linux/wait.h>

/**
 * struct dlp_dma - the channel to a loader
 * @chan: a dmaengine slave
 * @dev: the device that reads the frames
 * @size: of the largest frame
 * @segment: the most bytes in one entry of @sg
 * @sg: with room for the largest frame
 * @wait: for @result
 * @result: of the last transfer, or -EINPROGRESS
 * @ended: when it came
 */
struct dlp_dma {
	struct dma_chan *chan;
	struct device *dev;
	size_t size;
	unsigned int segment;
	struct scatterlist *sg;
	wait_queue_head_t wait;
	int result;
	ktime_t ended;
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
int dlp_dma_transfer(struct dlp_dma_frame *frame, size_t size, u32 timeout_ns);
void dlp_dma_abort(struct dlp_dma *dma);

#endif

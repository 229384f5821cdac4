// SPDX-License-Identifier: GPL-2.0-only
/* Frames' memory, and their way through a dmaengine slave channel. */

#include <linux/cleanup.h>
#include <linux/dma-mapping.h>
#include <linux/dmaengine.h>
#include <linux/highmem.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "dlp_stream_dma.h"

#define DLP_CHUNK_BYTES		SZ_256K
/* The frame format keeps everything to this. */
#define DLP_ALIGN_BYTES		64
#define DLP_CALLBACK_NS		(100 * NSEC_PER_MSEC)

static unsigned int dlp_dma_num_chunks(const struct dlp_dma *dma)
{
	return DIV_ROUND_UP(dma->size, DLP_CHUNK_BYTES);
}

static void dlp_dma_release(void *chan)
{
	dma_release_channel(chan);
}

int devm_dlp_dma_init(struct device *dev, struct dlp_dma *dma, size_t size)
{
	struct dma_slave_config config = { .direction = DMA_MEM_TO_DEV };
	unsigned int segment;
	int ret;

	dma->chan = dma_request_chan(dev, "tx");
	if (IS_ERR(dma->chan))
		return dev_err_probe(dev, PTR_ERR(dma->chan), "dmas: cannot get the tx channel\n");

	ret = devm_add_action_or_reset(dev, dlp_dma_release, dma->chan);
	if (ret)
		return ret;

	if (!dma->chan->device->device_prep_slave_sg)
		return dev_err_probe(dev, -EINVAL, "dmas: tx is not a slave channel\n");

	/* A stream has no address or width to set, and some channels take no settings. */
	if (dma->chan->device->device_config) {
		ret = dmaengine_slave_config(dma->chan, &config);
		if (ret)
			return dev_err_probe(dev, ret, "dmas: tx cannot send to a device\n");
	}

	dma->dev = dmaengine_get_dma_device(dma->chan);
	segment = min_t(unsigned int, dma_get_max_seg_size(dma->dev), DLP_CHUNK_BYTES);
	if (segment < DLP_ALIGN_BYTES)
		return dev_err_probe(dev, -EINVAL, "dmas: tx has segments of %u bytes, below %d\n",
				     segment, DLP_ALIGN_BYTES);

	dma->size = size;
	dma->segment = rounddown_pow_of_two(segment);
	dma->sg = devm_kcalloc(dev, DIV_ROUND_UP(size, dma->segment), sizeof(*dma->sg), GFP_KERNEL);
	init_waitqueue_head(&dma->wait);

	return dma->sg ? 0 : -ENOMEM;
}

static void dlp_dma_frame_free(void *data)
{
	struct dlp_dma_frame *frame = data;
	unsigned int i;

	vunmap(frame->bytes);
	for (i = 0; i < dlp_dma_num_chunks(frame->dma) && frame->chunks[i].page; i++)
		dma_free_pages(frame->dma->dev, DLP_CHUNK_BYTES, frame->chunks[i].page,
			       frame->chunks[i].addr, DMA_TO_DEVICE);
}

int devm_dlp_dma_frame_init(struct device *dev, struct dlp_dma *dma, struct dlp_dma_frame *frame)
{
	const unsigned int chunk_pages = DLP_CHUNK_BYTES / PAGE_SIZE;
	unsigned int i, num_pages = dlp_dma_num_chunks(dma) * chunk_pages;
	struct page **pages __free(kfree) = kcalloc(num_pages, sizeof(*pages), GFP_KERNEL);
	int ret;

	frame->dma = dma;
	frame->chunks = devm_kcalloc(dev, dlp_dma_num_chunks(dma), sizeof(*frame->chunks),
				     GFP_KERNEL);
	if (!pages || !frame->chunks)
		return -ENOMEM;

	ret = devm_add_action_or_reset(dev, dlp_dma_frame_free, frame);
	if (ret)
		return ret;

	for (i = 0; i < num_pages; i++) {
		struct dlp_dma_chunk *chunk = &frame->chunks[i / chunk_pages];

		if (!chunk->page)
			chunk->page = dma_alloc_pages(dma->dev, DLP_CHUNK_BYTES, &chunk->addr,
						      DMA_TO_DEVICE, GFP_KERNEL);
		if (!chunk->page)
			return -ENOMEM;

		pages[i] = pfn_to_page(page_to_pfn(chunk->page) + i % chunk_pages);
	}

	frame->bytes = vmap(pages, num_pages, VM_MAP, PAGE_KERNEL);

	return frame->bytes ? 0 : -ENOMEM;
}

/* Makes what the CPU has written to a part of the frame visible to the channel. */
void dlp_dma_flush(struct dlp_dma_frame *frame, size_t offset, size_t size)
{
	flush_kernel_vmap_range(frame->bytes + offset, size);

	while (size) {
		size_t skip = offset % DLP_CHUNK_BYTES;
		size_t step = min_t(size_t, size, DLP_CHUNK_BYTES - skip);

		dma_sync_single_range_for_device(frame->dma->dev,
						 frame->chunks[offset / DLP_CHUNK_BYTES].addr,
						 skip, step, DMA_TO_DEVICE);
		offset += step;
		size -= step;
	}
}

static unsigned int dlp_dma_describe(struct dlp_dma_frame *frame, size_t size)
{
	struct dlp_dma *dma = frame->dma;
	unsigned int i, count = DIV_ROUND_UP(size, dma->segment);

	sg_init_table(dma->sg, count);

	for (i = 0; i < count; i++) {
		size_t offset = (size_t)i * dma->segment;
		const struct dlp_dma_chunk *chunk = &frame->chunks[offset / DLP_CHUNK_BYTES];
		unsigned int length = min_t(size_t, size - offset, dma->segment);

		sg_set_page(&dma->sg[i], chunk->page, length, offset % DLP_CHUNK_BYTES);
		sg_dma_address(&dma->sg[i]) = chunk->addr + offset % DLP_CHUNK_BYTES;
		sg_dma_len(&dma->sg[i]) = length;
	}

	return count;
}

static void dlp_dma_callback(void *data, const struct dmaengine_result *result)
{
	struct dlp_dma *dma = data;

	dma->ended = ktime_get();
	/* Publishes the time to dlp_dma_finished(). */
	smp_store_release(&dma->result, result && result->result != DMA_TRANS_NOERROR ? -EIO : 0);
	wake_up(&dma->wait);
}

static bool dlp_dma_finished(struct dlp_dma *dma)
{
	/* Pairs with dlp_dma_callback(). */
	return smp_load_acquire(&dma->result) != -EINPROGRESS;
}

/* A frame is a few jiffies, or less than one. */
static bool dlp_dma_wait(struct dlp_dma *dma, u32 timeout_ns)
{
	return !wait_event_hrtimeout(dma->wait, dlp_dma_finished(dma), ns_to_ktime(timeout_ns));
}

/* After an error, dlp_dma_abort() must come before the frame is touched again. */
int dlp_dma_transfer(struct dlp_dma_frame *frame, size_t size, u32 timeout_ns)
{
	struct dlp_dma *dma = frame->dma;
	struct dma_async_tx_descriptor *tx;
	dma_cookie_t cookie;

	tx = dmaengine_prep_slave_sg(dma->chan, dma->sg, dlp_dma_describe(frame, size),
				     DMA_MEM_TO_DEV, DMA_PREP_INTERRUPT | DMA_CTRL_ACK);
	if (!tx)
		return -EBUSY;

	WRITE_ONCE(dma->result, -EINPROGRESS);
	tx->callback_result = dlp_dma_callback;
	tx->callback_param = dma;
	cookie = dmaengine_submit(tx);
	if (dma_submit_error(cookie))
		return -EBUSY;

	dma_async_issue_pending(dma->chan);
	if (dlp_dma_wait(dma, timeout_ns))
		return dma->result;

	/* On a busy CPU, the callback of a transfer that has ended may be late. */
	if (dmaengine_tx_status(dma->chan, cookie, NULL) == DMA_COMPLETE &&
	    dlp_dma_wait(dma, DLP_CALLBACK_NS))
		return dma->result;

	return -ETIMEDOUT;
}

void dlp_dma_abort(struct dlp_dma *dma)
{
	dmaengine_terminate_sync(dma->chan);
}

// SPDX-License-Identifier: GPL-2.0-only
/* Frames' memory, and their way through a dmaengine slave channel. */

#include <linux/cleanup.h>
#include <linux/dma-mapping.h>
#include <linux/dmaengine.h>
#include <linux/highmem.h>
#include <linux/sched.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "dlp_stream_channel.h"
#include "dlp_stream_dma.h"

#define DLP_CHUNK_BYTES		SZ_256K
#define DLP_CALLBACK_NS		(100 * NSEC_PER_MSEC)
/* From the start of one piece to the next. A loader drops a frame that pauses for 50 ms. */
#define DLP_MAX_GAP_MS		30

static unsigned int dlp_dma_num_chunks(const struct dlp_dma *dma)
{
	return DIV_ROUND_UP(dma->size, DLP_CHUNK_BYTES);
}

/* The index of the segment at @offset. The last segment of each chunk may be short. */
static unsigned int dlp_dma_segment_at(const struct dlp_dma *dma, size_t offset)
{
	return offset / DLP_CHUNK_BYTES * DIV_ROUND_UP(DLP_CHUNK_BYTES, dma->segment) +
	       offset % DLP_CHUNK_BYTES / dma->segment;
}

int devm_dlp_dma_init(struct device *dev, struct dlp_dma *dma, size_t size)
{
	dma->chan = devm_dlp_channel_get(dev);
	if (IS_ERR(dma->chan))
		return PTR_ERR(dma->chan);

	dma->dev = dmaengine_get_dma_device(dma->chan);
	dma->size = size;
	dma->segment = min_t(unsigned int, dlp_channel_segment(dma->chan), DLP_CHUNK_BYTES);
	dma->sg = devm_kcalloc(dev, dlp_dma_segment_at(dma, size - 1) + 1, sizeof(*dma->sg),
			       GFP_KERNEL);
	init_waitqueue_head(&dma->wait);
	spin_lock_init(&dma->lock);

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
		cond_resched();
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

/* Makes a descriptor for the frame's bytes from @offset up to @end. */
static struct dma_async_tx_descriptor *dlp_dma_prepare(struct dlp_dma_frame *frame, size_t offset,
						       size_t end)
{
	struct dlp_dma *dma = frame->dma;
	unsigned int count = dlp_dma_segment_at(dma, end - 1) - dlp_dma_segment_at(dma, offset) + 1;

	sg_init_table(dma->sg, count);

	for (unsigned int i = 0; i < count; i++) {
		const struct dlp_dma_chunk *chunk = &frame->chunks[offset / DLP_CHUNK_BYTES];
		size_t skip = offset % DLP_CHUNK_BYTES;
		size_t length = min3(end - offset, dma->segment - skip % dma->segment,
				     DLP_CHUNK_BYTES - skip);

		sg_set_page(&dma->sg[i], chunk->page, length, skip);
		sg_dma_address(&dma->sg[i]) = chunk->addr + skip;
		sg_dma_len(&dma->sg[i]) = length;
		offset += length;
	}

	return dmaengine_prep_slave_sg(dma->chan, dma->sg, count, DMA_MEM_TO_DEV,
				       DMA_PREP_INTERRUPT | DMA_CTRL_ACK);
}

/*
 * Whether the idle channel accepts the largest frame, which is not sent. No
 * capability tells how many descriptors a channel has.
 */
bool dlp_dma_takes(struct dlp_dma_frame *frame)
{
	struct dma_async_tx_descriptor *tx = dlp_dma_prepare(frame, 0, frame->dma->size);
	bool taken;

	if (!tx)
		return false;

	/* Only a descriptor that has been submitted is freed by terminating. */
	taken = !dma_submit_error(dmaengine_submit(tx));
	dlp_dma_abort(frame->dma);

	return taken;
}

static bool dlp_dma_overdue(struct dlp_dma *dma)
{
	return dma->sent && ktime_ms_delta(ktime_get(), dma->started) >= DLP_MAX_GAP_MS;
}

static void dlp_dma_callback(void *data, const struct dmaengine_result *result);

/*
 * Gives an idle channel all that is ready, as one piece. No second piece is
 * queued behind it: drivers differ in whether they would start that by themselves,
 * and in whether they go on with it after the first has failed.
 */
static void dlp_dma_issue(struct dlp_dma *dma)
{
	struct dma_async_tx_descriptor *tx;
	ktime_t now = ktime_get();

	if (dma->error || dma->sent != dma->issued || dma->issued == dma->ready)
		return;

	if (dlp_dma_overdue(dma)) {
		dma->error = -EAGAIN;
		return;
	}

	tx = dlp_dma_prepare(dma->frame, dma->issued, dma->ready);
	if (tx) {
		tx->callback_result = dlp_dma_callback;
		tx->callback_param = dma;
		dma->cookie = dmaengine_submit(tx);
	}
	if (!tx || dma_submit_error(dma->cookie)) {
		dma->error = -EBUSY;
		return;
	}

	dma->issued = dma->ready;
	dma_async_issue_pending(dma->chan);

	/* Where spinlocks can be preempted, the delay may have come since the first check. */
	if (dlp_dma_overdue(dma))
		dma->error = -EAGAIN;
	dma->started = now;
}

static void dlp_dma_callback(void *data, const struct dmaengine_result *result)
{
	struct dlp_dma *dma = data;

	guard(spinlock_irqsave)(&dma->lock);

	dma->ended = ktime_get();
	WRITE_ONCE(dma->sent, dma->issued);
	if (result && result->result != DMA_TRANS_NOERROR)
		dma->error = -EIO;

	dlp_dma_issue(dma);
	wake_up(&dma->wait);
}

/* Makes @frame the one to send. The channel has been drained, or aborted after an error. */
void dlp_dma_open(struct dlp_dma_frame *frame)
{
	struct dlp_dma *dma = frame->dma;

	guard(spinlock_irqsave)(&dma->lock);

	dma->frame = frame;
	dma->ready = 0;
	dma->issued = 0;
	dma->sent = 0;
	dma->error = 0;
}

/* The frame's first @ready bytes are final and flushed. This does not wait. */
void dlp_dma_feed(struct dlp_dma *dma, size_t ready)
{
	guard(spinlock_irqsave)(&dma->lock);

	dma->ready = ready;
	dlp_dma_issue(dma);
}

/* A frame is a few jiffies, or less than one. */
static bool dlp_dma_wait(struct dlp_dma *dma, size_t end, s64 timeout_ns)
{
	return !wait_event_hrtimeout(dma->wait, READ_ONCE(dma->sent) >= end,
				     ns_to_ktime(max_t(s64, timeout_ns, 0)));
}

/**
 * dlp_dma_drain() - wait until all that was fed has been sent
 * @dma: the channel
 * @timeout_ns: a piece that takes longer has stalled
 *
 * Return: 0, or -EAGAIN if the CPU was so late with a piece that the loader may
 * have dropped the frame. After any other error, dlp_dma_abort() must follow.
 */
int dlp_dma_drain(struct dlp_dma *dma, u32 timeout_ns)
{
	dma_cookie_t cookie;
	ktime_t deadline;
	size_t end;

	for (;;) {
		scoped_guard(spinlock_irqsave, &dma->lock) {
			if (dma->sent == dma->issued)
				return dma->error;

			cookie = dma->cookie;
			deadline = ktime_add_ns(dma->started, timeout_ns);
			end = dma->issued;
		}

		if (dlp_dma_wait(dma, end, ktime_to_ns(ktime_sub(deadline, ktime_get()))))
			continue;

		/* On a busy CPU, the callback of a piece that has ended may be late. */
		if (dmaengine_tx_status(dma->chan, cookie, NULL) != DMA_COMPLETE ||
		    !dlp_dma_wait(dma, end, DLP_CALLBACK_NS))
			break;
	}

	guard(spinlock_irqsave)(&dma->lock);
	dma->error = -ETIMEDOUT;

	return dma->error;
}

/* This can take long: xilinx_dma spins for a second on a stream that has stalled. */
void dlp_dma_abort(struct dlp_dma *dma)
{
	dmaengine_terminate_sync(dma->chan);
}

// SPDX-License-Identifier: GPL-2.0-only
/* debugfs "send": a client of the DMA channel, for tests that load no driver. */

#include <linux/completion.h>
#include <linux/dma-mapping.h>
#include <linux/dmaengine.h>
#include <linux/fs.h>
#include <linux/mm.h>
#include <linux/module.h>

#include "board/send.h"
#include "core/sim.h"

#define SIM_SEND_TIMEOUT_MS	50

struct sim_send {
	struct completion done;
	int error;
};

static void sim_send_done(void *data, const struct dmaengine_result *result)
{
	struct sim_send *send = data;

	send->error = result->result == DMA_TRANS_NOERROR ? 0 : -EIO;
	complete(&send->done);
}

static int sim_send_table(struct dma_chan *chan, struct sg_table *table)
{
	struct sim_send send = { .error = -ETIMEDOUT };
	struct dma_async_tx_descriptor *tx;

	tx = dmaengine_prep_slave_sg(chan, table->sgl, table->nents, DMA_MEM_TO_DEV,
				     DMA_PREP_INTERRUPT);
	if (!tx)
		return -ENOSPC;

	init_completion(&send.done);
	tx->callback_result = sim_send_done;
	tx->callback_param = &send;
	dmaengine_submit(tx);
	dma_async_issue_pending(chan);
	wait_for_completion_timeout(&send.done, msecs_to_jiffies(SIM_SEND_TIMEOUT_MS));
	dmaengine_terminate_sync(chan);
	return send.error;
}

static int sim_send_pages(struct dma_chan *chan, struct page **pages, int count,
			  unsigned int offset, size_t size)
{
	struct device *dev = chan->device->dev;
	struct sg_table table;
	int ret;

	ret = sg_alloc_table_from_pages(&table, pages, count, offset, size, GFP_KERNEL);
	if (ret)
		return ret;

	ret = dma_map_sgtable(dev, &table, DMA_TO_DEVICE, 0);
	if (!ret) {
		ret = sim_send_table(chan, &table);
		dma_unmap_sgtable(dev, &table, DMA_TO_DEVICE, 0);
	}
	sg_free_table(&table);
	return ret;
}

/* One write is one transfer, straight from the writer's pages. */
static ssize_t sim_send_write(struct file *file, const char __user *from, size_t size,
			      loff_t *position)
{
	unsigned long start = (unsigned long)from;
	int count = DIV_ROUND_UP(offset_in_page(start) + size, PAGE_SIZE), pinned, ret = -EFAULT;
	struct page **pages;

	if (!size)
		return 0;

	pages = kvcalloc(count, sizeof(*pages), GFP_KERNEL);
	if (!pages)
		return -ENOMEM;

	pinned = pin_user_pages_fast(start & PAGE_MASK, count, 0, pages);
	if (pinned == count)
		ret = sim_send_pages(file->private_data, pages, count, offset_in_page(start), size);
	unpin_user_pages(pages, max(pinned, 0));
	kvfree(pages);
	return ret ?: (ssize_t)size;
}

static bool sim_send_filter(struct dma_chan *chan, void *wanted)
{
	return chan == wanted;
}

static int sim_send_open(struct inode *inode, struct file *file)
{
	struct sim_board *board = inode->i_private;

	file->private_data = dma_request_channel(board->chan->device->cap_mask, sim_send_filter,
						 board->chan);
	if (!file->private_data)
		return -EBUSY;

	/* A user's pages are scattered and unaligned, so the channel's limits are lifted. */
	board->chan->private = file;
	return 0;
}

static int sim_send_release(struct inode *inode, struct file *file)
{
	struct dma_chan *chan = file->private_data;

	chan->private = NULL;
	dma_release_channel(chan);
	return 0;
}

const struct file_operations sim_send_fops = {
	.owner = THIS_MODULE,
	.open = sim_send_open,
	.write = sim_send_write,
	.release = sim_send_release,
};

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The DMA channel to the loader. A transfer copies its buffer when it starts,
 * and compares it with the copy when the link's time for it has passed.
 *
 * That takes milliseconds, which a real channel does not take from a CPU. So in
 * instruction time it is done from the timer, one segment at a time, and is put off
 * for as long as a task waits for the CPU or one of the drivers' threads has it.
 */

#include <linux/delay.h>
#include <linux/dma-direct.h>
#include <linux/dma-mapping.h>
#include <linux/dmaengine.h>
#include <linux/of_dma.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "board/dma.h"
#include "board/hogs.h"
#include "board/loader.h"
#include "core/clock.h"
#include "core/record.h"
#include "core/resource.h"
#include "core/witness.h"

#define SIM_GIVE_WAY_NS	(100 * NSEC_PER_USEC)

struct sim_transfer {
	struct dma_async_tx_descriptor tx;
	struct list_head node;
	size_t size;
	u8 *store;
	u64 start_ns, end_ns;
	bool stalled, changed;
	unsigned int count, copied, compared;
	struct {
		const void *bytes;
		size_t offset, size;
	} pieces[] __counted_by(count);
};

struct sim_dma {
	struct sim_board *board;
	struct dma_device device;
	struct dma_chan chan;
	struct hrtimer timer;
	u32 kbytes_per_second;
	/* Guards what follows and the cookies. Taken before the board's lock. */
	spinlock_t lock;
	struct list_head prepared, submitted, issued;
	struct sim_transfer *active;
	dma_cookie_t failed;
};

static struct sim_dma *to_sim_dma(struct dma_chan *chan)
{
	return container_of(chan, struct sim_dma, chan);
}

static void sim_dma_copy_piece(struct sim_transfer *transfer)
{
	typeof(*transfer->pieces) *piece = &transfer->pieces[transfer->copied++];

	memcpy(transfer->store + piece->offset, piece->bytes, piece->size);
}

static void sim_dma_compare_piece(struct sim_transfer *transfer)
{
	typeof(*transfer->pieces) *piece = &transfer->pieces[transfer->compared++];

	if (memcmp(transfer->store + piece->offset, piece->bytes, piece->size))
		transfer->changed = true;
}

static void sim_dma_start(struct sim_dma *dma)
{
	struct sim_board *board = dma->board;
	struct sim_transfer *transfer;

	transfer = list_first_entry_or_null(&dma->issued, struct sim_transfer, node);
	if (dma->active || !transfer)
		return;

	list_del(&transfer->node);
	dma->active = transfer;
	scoped_guard(sim, board) {
		transfer->start_ns = board->now_ns;
		transfer->store = sim_loader_begin(board, transfer->size);
	}

	transfer->end_ns = transfer->start_ns +
			   div_u64((u64)transfer->size * USEC_PER_SEC, dma->kbytes_per_second);
	while (!sim_instruction_time && transfer->copied < transfer->count)
		sim_dma_copy_piece(transfer);
	hrtimer_start(&dma->timer, sim_instruction_time ? transfer->start_ns : transfer->end_ns,
		      HRTIMER_MODE_ABS_SOFT);
}

/* Copies or compares one piece. Returns false if there is none to do now. */
static bool sim_dma_step(struct sim_dma *dma)
{
	struct sim_transfer *transfer;
	u64 now_ns = ktime_get_ns();

	guard(spinlock_irqsave)(&dma->lock);
	transfer = dma->active;
	if (!transfer || transfer->compared == transfer->count)
		return false;

	if (sim_instruction_time &&
	    (need_resched() || current->rt_priority > SIM_STARVE_PRIORITY)) {
		hrtimer_start(&dma->timer, now_ns + SIM_GIVE_WAY_NS, HRTIMER_MODE_ABS_SOFT);
		return false;
	}

	if (transfer->copied < transfer->count) {
		sim_dma_copy_piece(transfer);
	} else if (now_ns >= transfer->end_ns) {
		sim_dma_compare_piece(transfer);
	} else {
		hrtimer_start(&dma->timer, transfer->end_ns, HRTIMER_MODE_ABS_SOFT);
		return false;
	}
	return true;
}

/* Ends the active transfer, unless it stalls. */
static bool sim_dma_finish(struct sim_dma *dma, struct dmaengine_result *result)
{
	struct sim_transfer *transfer = dma->active;
	struct sim_board *board = dma->board;

	guard(sim)(board);
	if (sim_fault(board, SIM_DMA_STALL)) {
		transfer->stalled = true;
		sim_record(board, "dma-stalled");
		return false;
	}

	if (transfer->changed)
		sim_violation(board, "frame-changed", "a buffer was written during its transfer");

	if (!sim_fault(board, SIM_DMA_ERROR)) {
		/* A write to debugfs "send" is always one whole frame. */
		sim_loader_end(board, transfer->size, dma->chan.private);
		return true;
	}

	sim_record(board, "dma-failed");
	sim_loader_break(board, board->now_ns, true);
	result->result = DMA_TRANS_WRITE_FAILED;
	result->residue = transfer->size / 2;
	dma->failed = transfer->tx.cookie;
	return true;
}

static enum hrtimer_restart sim_dma_complete(struct hrtimer *timer)
{
	struct sim_dma *dma = container_of(timer, struct sim_dma, timer);
	struct dmaengine_result result = { .result = DMA_TRANS_NOERROR };
	struct sim_transfer *transfer;

	while (sim_dma_step(dma))
		;

	scoped_guard(spinlock_irqsave, &dma->lock) {
		transfer = dma->active;
		if (!transfer || transfer->compared < transfer->count ||
		    !sim_dma_finish(dma, &result))
			return HRTIMER_NORESTART;

		dma->chan.completed_cookie = transfer->tx.cookie;
		dma->active = NULL;
		sim_dma_start(dma);
	}

	if (transfer->tx.callback_result)
		transfer->tx.callback_result(transfer->tx.callback_param, &result);
	else if (transfer->tx.callback)
		transfer->tx.callback(transfer->tx.callback_param);
	kfree(transfer);
	return HRTIMER_NORESTART;
}

static dma_cookie_t sim_dma_submit(struct dma_async_tx_descriptor *tx)
{
	struct sim_transfer *transfer = container_of(tx, struct sim_transfer, tx);
	struct sim_dma *dma = to_sim_dma(tx->chan);

	guard(spinlock_irqsave)(&dma->lock);
	tx->cookie = dma->chan.cookie == INT_MAX ? DMA_MIN_COOKIE : dma->chan.cookie + 1;
	dma->chan.cookie = tx->cookie;
	list_move_tail(&transfer->node, &dma->submitted);
	return tx->cookie;
}

static bool sim_dma_refuses(struct sim_board *board, size_t size)
{
	guard(sim)(board);
	if (size > sim_frame_size(board->part, SIM_MAX_PLANES))
		sim_violation(board, "bad-frame", "%zu bytes are more than a frame", size);
	else if (!sim_fault(board, SIM_DMA_REFUSE))
		return false;

	sim_record(board, "dma-refused");
	return true;
}

/*
 * The limits of the strictest channels in the kernel: Xilinx's ring of
 * descriptors with its 14-bit lengths, and Analog Devices' widest bus that a
 * frame suits, with its 32-bit addresses.
 */
static bool sim_dma_takes(struct scatterlist *list, unsigned int count)
{
	const unsigned int ring = 512, length = 16383, alignment = 64;
	unsigned int i, descriptors = 0;
	struct scatterlist *sg;

	for_each_sg(list, sg, count, i) {
		if (!sg_dma_len(sg) || (sg_dma_address(sg) | sg_dma_len(sg)) & (alignment - 1) ||
		    sg_dma_len(sg) > SZ_64K ||
		    sg_dma_address(sg) > DMA_BIT_MASK(32) - (sg_dma_len(sg) - 1))
			return false;

		descriptors += DIV_ROUND_UP(sg_dma_len(sg), length);
	}

	return count && descriptors <= ring;
}

static struct dma_async_tx_descriptor *
sim_dma_prep(struct dma_chan *chan, struct scatterlist *list, unsigned int count,
	     enum dma_transfer_direction direction, unsigned long flags, void *context)
{
	struct sim_dma *dma = to_sim_dma(chan);
	struct sim_transfer *transfer;
	struct scatterlist *sg;
	unsigned int i;

	if (direction != DMA_MEM_TO_DEV || (!chan->private && !sim_dma_takes(list, count)))
		return NULL;

	transfer = kzalloc(struct_size(transfer, pieces, count), GFP_ATOMIC);
	if (!transfer)
		return NULL;

	/* Neither test machine has an IOMMU or high memory. */
	transfer->count = count;
	for_each_sg(list, sg, count, i) {
		transfer->pieces[i].bytes =
			phys_to_virt(dma_to_phys(dma->board->dev, sg_dma_address(sg)));
		transfer->pieces[i].offset = transfer->size;
		transfer->pieces[i].size = sg_dma_len(sg);
		transfer->size += sg_dma_len(sg);
	}
	if (sim_dma_refuses(dma->board, transfer->size)) {
		kfree(transfer);
		return NULL;
	}

	dma_async_tx_descriptor_init(&transfer->tx, chan);
	transfer->tx.flags = flags;
	transfer->tx.tx_submit = sim_dma_submit;
	scoped_guard(spinlock_irqsave, &dma->lock)
		list_add_tail(&transfer->node, &dma->prepared);
	return &transfer->tx;
}

static void sim_dma_issue_pending(struct dma_chan *chan)
{
	struct sim_dma *dma = to_sim_dma(chan);

	guard(spinlock_irqsave)(&dma->lock);
	list_splice_tail_init(&dma->submitted, &dma->issued);
	sim_dma_start(dma);
}

static enum dma_status sim_dma_tx_status(struct dma_chan *chan, dma_cookie_t cookie,
					 struct dma_tx_state *state)
{
	struct sim_dma *dma = to_sim_dma(chan);

	guard(spinlock_irqsave)(&dma->lock);
	if (state)
		*state = (struct dma_tx_state){ chan->completed_cookie, chan->cookie };
	if (cookie == dma->failed)
		return DMA_ERROR;
	return dma_async_is_complete(cookie, chan->completed_cookie, chan->cookie);
}

static void sim_dma_abort(struct sim_board *board, const struct sim_transfer *transfer)
{
	guard(sim)(board);
	sim_record(board, "dma-aborted");
	sim_loader_break(board, transfer->stalled ? transfer->start_ns : board->now_ns,
			 transfer->stalled);
}

static int sim_dma_terminate_all(struct dma_chan *chan)
{
	struct sim_dma *dma = to_sim_dma(chan);
	struct sim_transfer *transfer, *next;

	guard(spinlock_irqsave)(&dma->lock);
	hrtimer_try_to_cancel(&dma->timer);
	if (dma->active)
		sim_dma_abort(dma->board, dma->active);
	kfree(dma->active);
	dma->active = NULL;

	list_splice_init(&dma->prepared, &dma->issued);
	list_splice_init(&dma->submitted, &dma->issued);
	list_for_each_entry_safe(transfer, next, &dma->issued, node)
		kfree(transfer);
	INIT_LIST_HEAD(&dma->issued);
	return 0;
}

static void sim_dma_synchronize(struct dma_chan *chan)
{
	struct hrtimer *timer = &to_sim_dma(chan)->timer;

	/* With PREEMPT_RT, the callback may need this CPU to finish. */
	while (hrtimer_active(timer) && !hrtimer_is_queued(timer))
		fsleep(100);
}

static void sim_dma_free_chan(struct dma_chan *chan)
{
	sim_dma_terminate_all(chan);
	hrtimer_cancel(&to_sim_dma(chan)->timer);
}

static int sim_dma_config(struct dma_chan *chan, struct dma_slave_config *config)
{
	return 0;
}

static void sim_dma_remove_provider(void *node)
{
	of_dma_controller_free(node);
}

int sim_dma_register(struct sim_board *board)
{
	struct device *dev = board->dev;
	struct sim_dma *dma;

	dma = devm_kzalloc(dev, sizeof(*dma), GFP_KERNEL);
	if (!dma)
		return -ENOMEM;

	dma->board = board;
	board->chan = &dma->chan;
	dma->kbytes_per_second = max(sim_property(board, "link-kbytes-per-second", 1000000), 1U);
	spin_lock_init(&dma->lock);
	INIT_LIST_HEAD(&dma->prepared);
	INIT_LIST_HEAD(&dma->submitted);
	INIT_LIST_HEAD(&dma->issued);
	hrtimer_setup(&dma->timer, sim_dma_complete, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_SOFT);

	dma->device = (struct dma_device){
		.dev = dev,
		.directions = BIT(DMA_MEM_TO_DEV),
		.dst_addr_widths = BIT(DMA_SLAVE_BUSWIDTH_4_BYTES) |
				   BIT(DMA_SLAVE_BUSWIDTH_8_BYTES),
		.residue_granularity = DMA_RESIDUE_GRANULARITY_DESCRIPTOR,
		.device_config = sim_dma_config,
		.device_prep_slave_sg = sim_dma_prep,
		.device_issue_pending = sim_dma_issue_pending,
		.device_tx_status = sim_dma_tx_status,
		.device_terminate_all = sim_dma_terminate_all,
		.device_synchronize = sim_dma_synchronize,
		.device_free_chan_resources = sim_dma_free_chan,
	};
	dma_cap_set(DMA_SLAVE, dma->device.cap_mask);
	dma_cap_set(DMA_PRIVATE, dma->device.cap_mask);
	INIT_LIST_HEAD(&dma->device.channels);
	dma->chan.device = &dma->device;
	dma->chan.cookie = DMA_MIN_COOKIE;
	dma->chan.completed_cookie = DMA_MIN_COOKIE;
	list_add_tail(&dma->chan.device_node, &dma->device.channels);

	dma_set_max_seg_size(dev, sim_property(board, "dma-segment-bytes", SZ_64K));

	return dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(32)) ?:
	       dmaenginem_async_device_register(&dma->device) ?:
	       of_dma_controller_register(dev->of_node, of_dma_xlate_by_chan_id, &dma->device) ?:
	       devm_add_action_or_reset(dev, sim_dma_remove_provider, dev->of_node);
}

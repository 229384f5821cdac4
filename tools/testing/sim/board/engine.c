// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the models of DMA engines share: moving bytes from memory to the loader, at
 * the link's rate and with the board's faults. A move copies its bytes when it
 * starts, and compares them with the copy when it ends.
 */

#include <linux/io.h>
#include <linux/irq.h>
#include <linux/mm.h>

#include "board/engine.h"
#include "board/loader.h"
#include "core/clock.h"
#include "core/record.h"
#include "core/resource.h"
#include "core/witness.h"

/* Returns NULL if no memory is there. UML's bus addresses are its physical ones. */
void *sim_engine_memory(u64 address, size_t size)
{
	return size && pfn_valid(PHYS_PFN(address)) && pfn_valid(PHYS_PFN(address + size - 1)) ?
	       phys_to_virt(address) : NULL;
}

/* Starts a move. Unless it stalls or is canceled, the model's moved() follows. */
void sim_engine_move(struct sim_engine *engine, u64 address, size_t size)
{
	struct sim_board *board = engine->board;

	engine->source = sim_engine_memory(address, size);
	if (!engine->source || size > sim_frame_size(board->part, SIM_MAX_PLANES)) {
		sim_violation(board, "bad-dma", "%zu bytes at %#llx are no part of a frame", size,
			      address);
		return;
	}

	engine->size = size;
	engine->start_ns = board->now_ns;
	engine->store = memcpy(sim_loader_begin(board, size), engine->source, size);
	hrtimer_start(&engine->timer,
		      board->now_ns + div_u64((u64)size * USEC_PER_SEC, engine->kbytes_per_second),
		      HRTIMER_MODE_ABS_HARD);
}

void sim_engine_cancel(struct sim_engine *engine)
{
	struct sim_board *board = engine->board;

	if (!engine->size)
		return;

	hrtimer_try_to_cancel(&engine->timer);
	sim_record(board, "dma-aborted");
	sim_loader_break(board, engine->stalled ? engine->start_ns : board->now_ns,
			 engine->stalled);
	engine->size = 0;
	engine->stalled = false;
}

/* Returns whether to interrupt. */
static bool sim_engine_finish(struct sim_engine *engine)
{
	struct sim_board *board = engine->board;
	size_t size;
	bool failed;

	guard(sim)(board);
	if (!engine->size)
		return false;

	if (sim_fault(board, SIM_DMA_STALL)) {
		engine->stalled = true;
		sim_record(board, "dma-stalled");
		return false;
	}

	size = engine->size;
	engine->size = 0;
	if (memcmp(engine->store, engine->source, size))
		sim_violation(board, "frame-changed", "a buffer was written during its transfer");

	failed = sim_fault(board, SIM_DMA_ERROR);
	if (failed) {
		sim_record(board, "dma-failed");
		sim_loader_break(board, board->now_ns, true);
	} else {
		sim_loader_end(board, size, false);
	}
	return engine->ops->moved(engine, failed);
}

static enum hrtimer_restart sim_engine_tick(struct hrtimer *timer)
{
	struct sim_engine *engine = container_of(timer, struct sim_engine, timer);

	if (sim_engine_finish(engine))
		generic_handle_domain_irq(engine->irqs, 0);
	return HRTIMER_NORESTART;
}

struct sim_engine *sim_engine_create(struct sim_board *board, const struct sim_engine_ops *ops,
				     struct irq_domain *irqs)
{
	struct sim_engine *engine = devm_kzalloc(board->dev, ops->size, GFP_KERNEL);

	if (!engine)
		return NULL;

	engine->board = board;
	engine->ops = ops;
	engine->irqs = irqs;
	engine->kbytes_per_second = max(sim_property(board, "link-kbytes-per-second", 1000000), 1U);
	hrtimer_setup(&engine->timer, sim_engine_tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	return engine;
}

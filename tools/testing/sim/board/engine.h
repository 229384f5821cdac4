/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_ENGINE_H
#define DLP_SIM_BOARD_ENGINE_H

#include "core/sim.h"

struct sim_engine;

/* A kind of DMA engine. All but read() run under the board's lock. */
struct sim_engine_ops {
	/* Of a structure that begins with struct sim_engine. All zeros is the state after reset. */
	size_t size;
	u32 (*read)(struct sim_engine *engine, unsigned int offset);
	void (*write)(struct sim_engine *engine, unsigned int offset, u32 value);
	/* A move has ended, or has met a bus error. Returns whether to interrupt. */
	bool (*moved)(struct sim_engine *engine, bool failed);
};

struct sim_engine {
	struct sim_board *board;
	const struct sim_engine_ops *ops;
	struct irq_domain *irqs;
	struct hrtimer timer;
	u32 kbytes_per_second;
	/* The move in hand, if size is not zero. */
	const void *source;
	u8 *store;
	size_t size;
	u64 start_ns;
	bool stalled;
};

struct sim_engine *sim_engine_create(struct sim_board *board, const struct sim_engine_ops *ops,
				     struct irq_domain *irqs);
void *sim_engine_memory(u64 address, size_t size);
void sim_engine_move(struct sim_engine *engine, u64 address, size_t size);
void sim_engine_cancel(struct sim_engine *engine);

#endif

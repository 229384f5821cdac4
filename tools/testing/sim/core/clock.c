// SPDX-License-Identifier: GPL-2.0-only
/*
 * The board's lock and clock.
 *
 * Between two events every voltage is a straight line, and each limit that a
 * rail crosses is an event. So judging at the events judges every instant.
 * Whoever takes the lock first replays the events that have come due, each at
 * its own time, so a late timer changes no verdict.
 */

#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/moduleparam.h>

#include "core/clock.h"
#include "core/record.h"

bool sim_instruction_time;
module_param_named(instruction_time, sim_instruction_time, bool, 0444);
MODULE_PARM_DESC(instruction_time, "The clock counts instructions, as with QEMU's -icount");

void sim_settle(struct sim_board *board)
{
	do {
		for (unsigned int i = 0; i < board->model_count; i++)
			if (board->models[i]->update)
				board->models[i]->update(board);
	} while (sim_run_armed(board));
}

static u64 sim_next_ns(const struct sim_board *board)
{
	u64 next_ns = sim_armed_next_ns(board);

	for (unsigned int i = 0; i < board->model_count; i++)
		if (board->models[i]->next_ns)
			next_ns = min(next_ns, board->models[i]->next_ns(board));
	return next_ns;
}

static void sim_move(struct sim_board *board, u64 ns)
{
	board->now_ns = max(board->now_ns, ns);
	for (unsigned int i = 0; i < board->model_count; i++)
		if (board->models[i]->move)
			board->models[i]->move(board);
}

/* Lets the board run until @ns, which only a panic may put in the future. */
void sim_run_until(struct sim_board *board, u64 ns)
{
	u64 next_ns;

	while ((next_ns = sim_next_ns(board)) <= ns) {
		sim_move(board, next_ns);
		sim_settle(board);
	}
	sim_move(board, ns);
}

void sim_lock(struct sim_board *board)
{
	unsigned long flags;

	if (!board->panicking) {
		raw_spin_lock_irqsave(&board->lock, flags);
		board->irq_flags = flags;
	}
	sim_run_until(board, ktime_get_ns());
}

void sim_unlock(struct sim_board *board)
{
	u64 next_ns;

	sim_settle(board);
	if (board->panicking)
		return;

	next_ns = board->irq_pending ? board->now_ns : sim_next_ns(board);
	if (next_ns < board->timer_ns) {
		board->timer_ns = next_ns;
		hrtimer_start(&board->timer, next_ns, HRTIMER_MODE_ABS_HARD);
	}
	raw_spin_unlock_irqrestore(&board->lock, board->irq_flags);
}

static enum hrtimer_restart sim_tick(struct hrtimer *timer)
{
	struct sim_board *board = container_of(timer, struct sim_board, timer);
	unsigned long pending;
	unsigned int line;

	sim_lock(board);
	board->timer_ns = SIM_NEVER;
	pending = board->irq_pending;
	board->irq_pending = 0;
	sim_unlock(board);

	for_each_set_bit(line, &pending, SIM_LINES)
		generic_handle_domain_irq(board->irqs, line);

	return HRTIMER_NORESTART;
}

static void sim_remove_last_model(void *data)
{
	struct sim_board *board = data;

	guard(raw_spinlock_irqsave)(&board->lock);
	board->model_count--;
}

/* Models are updated in the order in which they were added. Adding one starts no timer. */
int sim_add_model(struct sim_board *board, const struct sim_model *model)
{
	if (board->model_count == SIM_MAX_MODELS)
		return -ENOSPC;

	scoped_guard(raw_spinlock_irqsave, &board->lock)
		board->models[board->model_count++] = model;
	return devm_add_action_or_reset(board->dev, sim_remove_last_model, board);
}

void sim_clock_init(struct sim_board *board)
{
	board->timer_ns = SIM_NEVER;
	raw_spin_lock_init(&board->lock);
	hrtimer_setup(&board->timer, sim_tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
}

// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the board working through a kernel panic, and then asks for the judge's last word. */

#include <linux/notifier.h>
#include <linux/panic_notifier.h>

#include "core/clock.h"
#include "core/witness.h"
#include "judge/power.h"
#include "panic.h"

struct sim_panic {
	struct sim_board *board;
	struct notifier_block first, last;
};

static int sim_panic_begins(struct notifier_block *notifier, unsigned long event, void *text)
{
	container_of(notifier, struct sim_panic, first)->board->panicking = true;
	return NOTIFY_DONE;
}

/* The loader lives on. It misses the heartbeat, and finishes parking. */
static int sim_panic_ends(struct notifier_block *notifier, unsigned long event, void *text)
{
	struct sim_board *board = container_of(notifier, struct sim_panic, last)->board;

	guard(sim)(board);
	sim_run_until(board, board->now_ns + board->heartbeat.timeout_ns + board->loader.park_ns);
	sim_judge_panic(sim_judge(board), board->index);
	return NOTIFY_DONE;
}

/*
 * UML ends its process from a notifier near the head of the chain, so that the
 * drivers' own would never run as they do on a SoC. This moves it to the tail.
 */
static void sim_postpone_uml_exit(void)
{
	struct notifier_block *exit;

	scoped_guard(rcu) {
		exit = rcu_dereference(panic_notifier_list.head);
		while (exit && exit->priority != INT_MAX - 1)
			exit = rcu_dereference(exit->next);
	}
	if (!exit)
		return;

	atomic_notifier_chain_unregister(&panic_notifier_list, exit);
	exit->priority = INT_MIN;
	atomic_notifier_chain_register(&panic_notifier_list, exit);
}

static void sim_panic_remove(void *notifier)
{
	atomic_notifier_chain_unregister(&panic_notifier_list, notifier);
}

static int sim_panic_add(struct device *dev, struct notifier_block *notifier, notifier_fn_t call,
			 int priority)
{
	notifier->notifier_call = call;
	notifier->priority = priority;
	return atomic_notifier_chain_register(&panic_notifier_list, notifier) ?:
	       devm_add_action_or_reset(dev, sim_panic_remove, notifier);
}

int sim_panic_register(struct sim_board *board)
{
	struct sim_panic *panic = devm_kzalloc(board->dev, sizeof(*panic), GFP_KERNEL);

	if (!panic)
		return -ENOMEM;

	if (IS_ENABLED(CONFIG_UML))
		sim_postpone_uml_exit();
	panic->board = board;
	return sim_panic_add(board->dev, &panic->first, sim_panic_begins, INT_MAX) ?:
	       sim_panic_add(board->dev, &panic->last, sim_panic_ends, INT_MIN + 1);
}

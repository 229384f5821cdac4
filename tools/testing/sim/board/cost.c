// SPDX-License-Identifier: GPL-2.0-only
/*
 * Computing takes no virtual time. This makes formatting and counting take what
 * they would on a real CPU, by spinning in the tracepoints that follow them.
 */

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/tracepoint.h>

#include "board/cost.h"
#include "core/resource.h"

/* Interrupts are taken between the steps. */
#define SIM_COST_STEP_US	20

struct sim_cost {
	struct notifier_block notifier;
	u32 format_ns_per_tile, count_ns_per_tile;
};

static void sim_cost_spin(u64 ns)
{
	u64 until_ns = ktime_get_ns() + ns;

	while (ktime_get_ns() < until_ns)
		udelay(SIM_COST_STEP_US);
}

static void sim_cost_slice(void *data, struct device *dev, unsigned int first, unsigned int end,
			   unsigned int tiles)
{
	sim_cost_spin((u64)tiles * ((struct sim_cost *)data)->format_ns_per_tile);
}

static void sim_cost_count(void *data, struct device *dev, unsigned int tiles)
{
	sim_cost_spin((u64)tiles * ((struct sim_cost *)data)->count_ns_per_tile);
}

/* The drivers' modules come and go, and this one does not link against them. */
static int sim_cost_notify(struct notifier_block *notifier, unsigned long state, void *data)
{
	struct sim_cost *cost = container_of(notifier, struct sim_cost, notifier);
	struct module *module = ((struct tp_module *)data)->mod;

	for (unsigned int i = 0; i < module->num_tracepoints; i++) {
		struct tracepoint *point = tracepoint_ptr_deref(&module->tracepoints_ptrs[i]);
		void *probe = !strcmp(point->name, "dlp_slice") ? (void *)sim_cost_slice :
			      !strcmp(point->name, "dlp_count") ? (void *)sim_cost_count : NULL;

		if (!probe)
			continue;
		if (state == MODULE_STATE_COMING)
			WARN_ON(tracepoint_probe_register(point, probe, cost));
		else
			tracepoint_probe_unregister(point, probe, cost);
	}
	return NOTIFY_OK;
}

static void sim_cost_unregister(void *notifier)
{
	unregister_tracepoint_module_notifier(notifier);
	tracepoint_synchronize_unregister();
}

int sim_cost_register(struct sim_board *board)
{
	u32 format_ns_per_tile = sim_property(board, "format-ns-per-tile", 0);
	struct sim_cost *cost;

	if (!format_ns_per_tile)
		return 0;

	cost = devm_kzalloc(board->dev, sizeof(*cost), GFP_KERNEL);
	if (!cost)
		return -ENOMEM;

	cost->format_ns_per_tile = format_ns_per_tile;
	cost->count_ns_per_tile = sim_property(board, "count-ns-per-tile", 0);
	cost->notifier.notifier_call = sim_cost_notify;
	return register_tracepoint_module_notifier(&cost->notifier) ?:
	       devm_add_action_or_reset(board->dev, sim_cost_unregister, &cost->notifier);
}

// SPDX-License-Identifier: GPL-2.0-only
/* A board's memory, and its properties in the device tree. */

#include <linux/of.h>
#include <linux/vmalloc.h>

#include "core/resource.h"

static void sim_free(void *memory)
{
	vfree(memory);
}

/* Zeroed memory, of any size, that lasts as long as the board. */
void *sim_alloc(struct sim_board *board, size_t size)
{
	void *memory = vzalloc(size);

	return memory && !devm_add_action_or_reset(board->dev, sim_free, memory) ? memory : NULL;
}

u32 sim_property(struct sim_board *board, const char *name, u32 fallback)
{
	of_property_read_u32(board->dev->of_node, name, &fallback);
	return fallback;
}

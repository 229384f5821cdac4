// SPDX-License-Identifier: GPL-2.0-only
/*
 * The board's node "soc": a bus and an interrupt controller with one DMA engine on
 * them. The kernel's own driver for that engine finds a model behind its registers.
 */

#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/logic_iomem.h>
#include <linux/module.h>
#include <linux/of_address.h>
#include <linux/of_platform.h>
#include <linux/sched.h>

#include "board/axi_dma.h"
#include "board/pl330.h"
#include "board/soc.h"
#include "core/clock.h"

/* A region of I/O memory has no context, and can never be removed. */
static struct sim_engine *sim_soc_engine;
static struct resource sim_soc_registers;

static const struct of_device_id sim_soc_engines[] = {
	{ .compatible = "xlnx,axi-dma-1.00.a", .data = &sim_axi_dma_ops },
	{ .compatible = "arm,pl330", .data = &sim_pl330_ops },
	{ }
};

static unsigned long sim_soc_read(void *data, unsigned int offset, int size)
{
	struct sim_engine *engine = data;

	/* UML has one CPU and no preemption. On a SoC, other tasks run while a driver polls. */
	if (preemptible() && !rcu_preempt_depth())
		cond_resched();

	/* The board's lock would make a second of polling slow to simulate. */
	guard(irqsave)();
	return engine->ops->read(engine, offset);
}

static void sim_soc_write(void *data, unsigned int offset, int size, unsigned long value)
{
	struct sim_engine *engine = data;

	guard(sim)(engine->board);
	engine->ops->write(engine, offset, value);
}

static const struct logic_iomem_ops sim_soc_iomem_ops = {
	.read = sim_soc_read,
	.write = sim_soc_write,
};

static long sim_soc_map(unsigned long offset, size_t size, const struct logic_iomem_ops **ops,
			void **data)
{
	*ops = &sim_soc_iomem_ops;
	*data = sim_soc_engine;
	return offset;
}

static const struct logic_iomem_region_ops sim_soc_region_ops = {
	.map = sim_soc_map,
};

static int sim_soc_map_irq(struct irq_domain *domain, unsigned int irq, irq_hw_number_t line)
{
	irq_set_chip_and_handler(irq, &dummy_irq_chip, handle_simple_irq);
	return 0;
}

/* There is one line, whatever number the engine's node gives it. */
static int sim_soc_find_irq(struct irq_domain *domain, struct device_node *node, const u32 *cells,
			    unsigned int count, unsigned long *line, unsigned int *type)
{
	*line = 0;
	*type = IRQ_TYPE_NONE;
	return 0;
}

static const struct irq_domain_ops sim_soc_irq_ops = {
	.map = sim_soc_map_irq,
	.xlate = sim_soc_find_irq,
};

int sim_soc_register(struct sim_board *board)
{
	struct device_node *soc __free(device_node) = of_get_child_by_name(board->dev->of_node,
									   "soc");
	struct device_node *node __free(device_node) = of_get_next_child(soc, NULL);
	const struct of_device_id *match = of_match_node(sim_soc_engines, node);
	struct irq_domain *irqs;
	int ret;

	if (!soc)
		return 0;
	if (!match || sim_soc_engine || of_address_to_resource(node, 0, &sim_soc_registers))
		return dev_err_probe(board->dev, -EINVAL, "soc: one known DMA engine is needed\n");

	irqs = irq_domain_create_linear(of_fwnode_handle(soc), 1, &sim_soc_irq_ops, NULL);
	sim_soc_engine = irqs ? sim_engine_create(board, match->data, irqs) : NULL;
	if (!sim_soc_engine)
		return -ENOMEM;

	ret = logic_iomem_add_region(&sim_soc_registers, &sim_soc_region_ops);
	if (ret)
		return ret;

	__module_get(THIS_MODULE);
	/* An AMBA device claims its addresses for itself. */
	return release_resource(&sim_soc_registers) ?:
	       of_platform_populate(soc, NULL, NULL, board->dev);
}

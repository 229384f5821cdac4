// SPDX-License-Identifier: GPL-2.0-only
/*
 * The memory-to-stream half of a Xilinx AXI DMA, with scatter-gather and addresses
 * of more than 32 bits. The registers and descriptors are those that the kernel's
 * xilinx_dma.c uses. The delay timer and cyclic mode are left out.
 */

#include <linux/bitfield.h>

#include "board/axi_dma.h"
#include "core/witness.h"

#define AXI_CONTROL		0x00
#define AXI_RUN			BIT(0)
#define AXI_RESET		BIT(2)
#define AXI_THRESHOLD		GENMASK(23, 16)

#define AXI_STATUS		0x04
#define AXI_HALTED		BIT(0)
#define AXI_IDLE		BIT(1)
#define AXI_HAS_SG		BIT(3)
#define AXI_SLAVE_ERROR		BIT(5)

/* These are enables in the control register, and flags in the status register. */
#define AXI_IRQ_DONE		BIT(12)
#define AXI_IRQ_ERROR		BIT(14)
#define AXI_IRQS		(AXI_IRQ_DONE | AXI_IRQ_ERROR)

#define AXI_HEAD		0x08
#define AXI_HEAD_HIGH		0x0c
#define AXI_TAIL		0x10
#define AXI_TAIL_HIGH		0x14

#define AXI_LENGTH		GENMASK(25, 0)
#define AXI_END_OF_PACKET	BIT(26)
#define AXI_COMPLETE		BIT(31)

struct axi_descriptor {
	__le64 next;
	__le64 buffer;
	__le32 reserved[2];
	__le32 control;
	__le32 status;
};

struct sim_axi_dma {
	struct sim_engine engine;
	/* A reset clears all that follows. */
	u32 control, status;
	u64 head, tail;
	/* Packets since the last interrupt. */
	unsigned int packets;
	/* The descriptor at head is finished, and the next has not been fetched. */
	bool idle;
};

static struct sim_axi_dma *to_axi_dma(struct sim_engine *engine)
{
	return container_of(engine, struct sim_axi_dma, engine);
}

/* The engine halts only once its stream has taken all that it has read. */
static bool axi_halted(const struct sim_axi_dma *axi)
{
	return !(axi->control & AXI_RUN) && !axi->engine.size;
}

static struct axi_descriptor *axi_descriptor(const struct sim_axi_dma *axi)
{
	return sim_engine_memory(axi->head, sizeof(struct axi_descriptor));
}

/* It follows the descriptors' own links, whatever order the driver believes them to be in. */
static void axi_fetch(struct sim_axi_dma *axi)
{
	struct axi_descriptor *descriptor;

	if (axi->idle)
		axi->head = le64_to_cpu(axi_descriptor(axi)->next);
	axi->idle = false;

	descriptor = axi_descriptor(axi);
	if (!descriptor || le32_to_cpu(descriptor->status) & AXI_COMPLETE) {
		sim_violation(axi->engine.board, "bad-dma", "no fresh descriptor is at %#llx",
			      axi->head);
		return;
	}

	sim_engine_move(&axi->engine, le64_to_cpu(descriptor->buffer),
			le32_to_cpu(descriptor->control) & AXI_LENGTH);
}

static bool axi_moved(struct sim_engine *engine, bool failed)
{
	struct sim_axi_dma *axi = to_axi_dma(engine);
	struct axi_descriptor *descriptor = axi_descriptor(axi);
	u32 control = le32_to_cpu(descriptor->control);

	if (failed) {
		axi->control &= ~AXI_RUN;
		axi->status |= AXI_SLAVE_ERROR | AXI_IRQ_ERROR;
		return axi->control & AXI_IRQ_ERROR;
	}

	descriptor->status = cpu_to_le32(AXI_COMPLETE | (control & AXI_LENGTH));
	if (control & AXI_END_OF_PACKET &&
	    ++axi->packets >= FIELD_GET(AXI_THRESHOLD, axi->control)) {
		axi->packets = 0;
		axi->status |= AXI_IRQ_DONE;
	}

	axi->idle = true;
	if (axi->control & AXI_RUN && axi->head != axi->tail)
		axi_fetch(axi);
	return axi->control & axi->status & AXI_IRQS;
}

static u32 axi_read(struct sim_engine *engine, unsigned int offset)
{
	struct sim_axi_dma *axi = to_axi_dma(engine);

	switch (offset) {
	case AXI_CONTROL:
		return axi->control;
	case AXI_STATUS:
		return axi->status | AXI_HAS_SG |
		       (axi_halted(axi) ? AXI_HALTED : axi->idle ? AXI_IDLE : 0);
	case AXI_HEAD:
		return lower_32_bits(axi->head);
	case AXI_TAIL:
		return lower_32_bits(axi->tail);
	default:
		return 0;
	}
}

static void axi_write(struct sim_engine *engine, unsigned int offset, u32 value)
{
	struct sim_axi_dma *axi = to_axi_dma(engine);

	switch (offset) {
	case AXI_CONTROL:
		axi->control = value;
		if (value & AXI_RESET) {
			sim_engine_cancel(engine);
			memset_after(axi, 0, engine);
		}
		break;
	case AXI_STATUS:
		axi->status &= ~(value & AXI_IRQS);
		break;
	case AXI_HEAD:
	case AXI_HEAD_HIGH:
		/* A running engine keeps its own place. */
		if (!axi_halted(axi))
			break;
		axi->head = offset == AXI_HEAD ? value : (u64)value << 32 | (u32)axi->head;
		axi->idle = false;
		break;
	case AXI_TAIL:
		axi->tail = value;
		break;
	case AXI_TAIL_HIGH:
		axi->tail |= (u64)value << 32;
		if (axi->control & AXI_RUN && !engine->size)
			axi_fetch(axi);
		break;
	}
}

const struct sim_engine_ops sim_axi_dma_ops = {
	.size = sizeof(struct sim_axi_dma),
	.read = axi_read,
	.write = axi_write,
	.moved = axi_moved,
};

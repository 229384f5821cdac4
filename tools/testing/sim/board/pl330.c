// SPDX-License-Identifier: GPL-2.0-only
/*
 * An Arm PL330 whose request line 0 belongs to the loader's FIFO. The engine runs
 * small programs, which the kernel's pl330.c writes. The registers and instructions
 * here are those that it uses from memory to a device. One thread runs at a time.
 */

#include <linux/bitfield.h>
#include <linux/unaligned.h>

#include "board/pl330.h"
#include "core/resource.h"
#include "core/witness.h"

#define PL330_IRQ_ENABLE	0x020
#define PL330_EVENTS		0x024
#define PL330_IRQ_CLEAR		0x02c
#define PL330_FAULTS		0x034
#define PL330_STATE(thread)	(0x100 + 8 * (thread))
#define PL330_DEBUG_COMMAND	0xd04
#define PL330_DEBUG_LOW		0xd08
#define PL330_DEBUG_HIGH	0xd0c
#define PL330_CONFIG		0xe00
#define PL330_BUS_CONFIG	0xe14
#define PL330_IDS		0xfe0

/* Eight each of threads, request lines and events; a bus of 64 bits with 128 words of buffer. */
#define PL330_CONFIG_VALUE	(BIT(0) | 7 << 4 | 7 << 12 | 7 << 17)
#define PL330_BUS_CONFIG_VALUE	(3 | 127 << 20)

enum { PL330_STOPPED = 0x0, PL330_WAITING = 0x7, PL330_FAULTING = 0xf };

enum {
	PL330_END = 0x00,
	PL330_KILL = 0x01,
	PL330_LOAD_SINGLE = 0x05,
	PL330_LOAD_BURST = 0x07,
	PL330_LOOP_0 = 0x20,
	PL330_LOOP_1 = 0x22,
	PL330_STORE_SINGLE = 0x29,
	PL330_STORE_BURST = 0x2b,
	PL330_WAIT_SINGLE = 0x30,
	PL330_WAIT_BURST = 0x32,
	PL330_SEND_EVENT = 0x34,
	PL330_FLUSH = 0x35,
	PL330_LOOP_END_0 = 0x38,
	PL330_LOOP_END_1 = 0x3c,
	PL330_GO = 0xa0,
	PL330_MOVE = 0xbc,
};

/* The targets of PL330_MOVE. */
enum { PL330_SOURCE, PL330_CONTROL, PL330_DESTINATION, PL330_TARGETS };

#define PL330_SOURCE_STEPS	BIT(0)
#define PL330_SOURCE_SHAPE	GENMASK(7, 1)
#define PL330_DESTINATION_STEPS	BIT(14)
#define PL330_DESTINATION_SHAPE	GENMASK(21, 15)
/* Within a shape: the logarithm of a word's bytes, and the words in a burst less one. */
#define PL330_WIDTH		GENMASK(2, 0)
#define PL330_BURST		GENMASK(6, 3)

#define PL330_PROGRAM_BYTES	256

struct sim_pl330 {
	struct sim_engine engine;
	u32 irq_enable, events, debug_low, debug_high;
	unsigned int thread, state;
	/* What the running program sends once its bytes have been moved. */
	u32 final_events;
};

/* What a program does, when it is run to its end. */
struct pl330_run {
	u32 registers[PL330_TARGETS];
	u8 loops[2];
	size_t loaded, stored;
	u32 events;
	u32 fifo_address, fifo_width, fifo_burst;
};

static struct sim_pl330 *to_pl330(struct sim_engine *engine)
{
	return container_of(engine, struct sim_pl330, engine);
}

static size_t pl330_bytes(u32 shape)
{
	return (FIELD_GET(PL330_BURST, shape) + 1) << FIELD_GET(PL330_WIDTH, shape);
}

/* Each returns what is wrong, or NULL. */
static const char *pl330_store(struct pl330_run *run)
{
	u32 control = run->registers[PL330_CONTROL];
	u32 shape = FIELD_GET(PL330_DESTINATION_SHAPE, control);

	if (run->registers[PL330_DESTINATION] != run->fifo_address ||
	    control & PL330_DESTINATION_STEPS)
		return "a write misses the FIFO";
	if (BIT(FIELD_GET(PL330_WIDTH, shape)) != run->fifo_width)
		return "a write is not as wide as the FIFO";
	if (FIELD_GET(PL330_BURST, shape) + 1 != run->fifo_burst)
		return "a burst is not the one that the FIFO asks for";

	run->stored += pl330_bytes(shape);
	return NULL;
}

static const char *pl330_interpret(struct pl330_run *run, const u8 *program)
{
	const char *wrong = NULL;
	unsigned int at = 0;

	while (!wrong && at <= PL330_PROGRAM_BYTES - 6) {
		u32 control = run->registers[PL330_CONTROL];
		u8 code = program[at], operand = program[at + 1];

		switch (code) {
		case PL330_END:
			return run->loaded == run->stored ? NULL : "loads and stores differ";
		case PL330_MOVE:
			if (operand >= PL330_TARGETS || (operand == PL330_SOURCE && run->loaded))
				return "a move that is not modeled";
			run->registers[operand] = get_unaligned_le32(program + at + 2);
			at += 6;
			break;
		case PL330_LOOP_0:
		case PL330_LOOP_1:
			run->loops[code == PL330_LOOP_1] = operand;
			at += 2;
			break;
		case PL330_LOOP_END_0:
		case PL330_LOOP_END_1:
			at += run->loops[code == PL330_LOOP_END_1]-- ? -operand : 2;
			break;
		case PL330_LOAD_SINGLE:
		case PL330_LOAD_BURST:
			if (!(control & PL330_SOURCE_STEPS))
				return "the source does not advance";
			run->loaded += pl330_bytes(FIELD_GET(PL330_SOURCE_SHAPE, control));
			at++;
			break;
		case PL330_STORE_SINGLE:
		case PL330_STORE_BURST:
			wrong = pl330_store(run);
			fallthrough;
		case PL330_WAIT_SINGLE:
		case PL330_WAIT_BURST:
		case PL330_FLUSH:
			if (operand)
				return "the request line is not the FIFO's";
			at += 2;
			break;
		case PL330_SEND_EVENT:
			run->events |= BIT(operand >> 3);
			at += 2;
			break;
		default:
			return "an instruction that is not modeled";
		}
	}
	return wrong ?: "the program has no end";
}

static void pl330_go(struct sim_pl330 *pl330, unsigned int thread, u32 address)
{
	const u8 *program = sim_engine_memory(address, PL330_PROGRAM_BYTES);
	struct sim_board *board = pl330->engine.board;
	struct pl330_run run = {
		.fifo_address = sim_property(board, "fifo-address", 0),
		.fifo_width = sim_property(board, "fifo-width", 4),
		.fifo_burst = sim_property(board, "fifo-burst-words", 1),
	};
	const char *wrong = pl330->state != PL330_STOPPED ? "a thread is running already" :
			    program ? pl330_interpret(&run, program) : "there is no program";

	if (wrong) {
		sim_violation(board, "bad-dma", "%s", wrong);
		return;
	}

	pl330->thread = thread;
	pl330->state = PL330_WAITING;
	pl330->final_events = run.events;
	sim_engine_move(&pl330->engine, run.registers[PL330_SOURCE], run.stored);
}

/* The driver starts and stops threads by handing single instructions to the debug registers. */
static void pl330_debug(struct sim_pl330 *pl330)
{
	u8 code = pl330->debug_low >> 16;

	if (code == PL330_GO) {
		pl330_go(pl330, pl330->debug_low >> 24, pl330->debug_high);
	} else if (code == PL330_KILL && (u8)(pl330->debug_low >> 8) == pl330->thread) {
		sim_engine_cancel(&pl330->engine);
		pl330->state = PL330_STOPPED;
	}
}

static bool pl330_moved(struct sim_engine *engine, bool failed)
{
	struct sim_pl330 *pl330 = to_pl330(engine);

	pl330->state = failed ? PL330_FAULTING : PL330_STOPPED;
	if (!failed)
		pl330->events |= pl330->final_events;
	return failed || pl330->events & pl330->irq_enable;
}

static u32 pl330_read(struct sim_engine *engine, unsigned int offset)
{
	static const u8 ids[] = { 0x30, 0x13, 0x04, 0x00, 0x0d, 0xf0, 0x05, 0xb1 };
	struct sim_pl330 *pl330 = to_pl330(engine);

	switch (offset) {
	case PL330_IRQ_ENABLE:
		return pl330->irq_enable;
	case PL330_EVENTS:
		return pl330->events;
	case PL330_FAULTS:
		return pl330->state == PL330_FAULTING ? BIT(pl330->thread) : 0;
	case PL330_CONFIG:
		return PL330_CONFIG_VALUE;
	case PL330_BUS_CONFIG:
		return PL330_BUS_CONFIG_VALUE;
	case PL330_IDS ... PL330_IDS + 4 * sizeof(ids) - 1:
		return ids[(offset - PL330_IDS) / 4];
	default:
		return offset == PL330_STATE(pl330->thread) ? pl330->state : 0;
	}
}

static void pl330_write(struct sim_engine *engine, unsigned int offset, u32 value)
{
	struct sim_pl330 *pl330 = to_pl330(engine);

	switch (offset) {
	case PL330_IRQ_ENABLE:
		pl330->irq_enable = value;
		break;
	case PL330_IRQ_CLEAR:
		pl330->events &= ~value;
		break;
	case PL330_DEBUG_LOW:
		pl330->debug_low = value;
		break;
	case PL330_DEBUG_HIGH:
		pl330->debug_high = value;
		break;
	case PL330_DEBUG_COMMAND:
		pl330_debug(pl330);
		break;
	}
}

const struct sim_engine_ops sim_pl330_ops = {
	.size = sizeof(struct sim_pl330),
	.read = pl330_read,
	.write = pl330_write,
	.moved = pl330_moved,
};

// SPDX-License-Identifier: GPL-2.0-only
/* The loader: receives frames, plays them pass after pass, and parks the mirrors. */

#include <linux/math64.h>
#include <linux/unaligned.h>

#include "board/loader.h"
#include "core/clock.h"
#include "core/lines.h"
#include "core/record.h"
#include "core/resource.h"
#include "core/witness.h"
#include "judge/power.h"

#define SIM_RESYNC_NS	(50 * NSEC_PER_MSEC)
#define SIM_SILENCE_NS	(100 * NSEC_PER_MSEC)
#define SIM_SIZE_OFFSET	8

/* Brings the landed times up to now. */
void sim_loader_count(struct sim_board *board)
{
	struct sim_loader *loader = &board->loader;
	u64 ns = board->now_ns - loader->counted_ns;

	loader->counted_ns = board->now_ns;
	if (!ns || !loader->on_ns || !loader->showing || !loader->playing.size)
		return;

	loader->landed_ns += ns;
	sim_frame_land(board->part, &loader->playing, ns, loader->on_ns);
}

static bool sim_sync_wanted(const struct sim_board *board)
{
	return test_bit(SIM_LINE_SYNC, &board->irq_rising) && !sim_fault(board, SIM_SYNC_LOST);
}

static bool sim_loader_playing(const struct sim_loader *loader)
{
	return loader->released && loader->showing && loader->playing.size;
}

static void sim_begin_pass(struct sim_board *board)
{
	struct sim_loader *loader = &board->loader;

	loader->pass_ns = board->now_ns;
	if (loader->waiting.size) {
		sim_loader_count(board);
		swap(loader->playing, loader->waiting);
		loader->waiting.size = 0;
		loader->shown++;
		sim_record(board, "frame-shown");
	}
	if (sim_sync_wanted(board))
		__set_bit(SIM_LINE_SYNC, &board->irq_pending);
}

static void sim_set_showing(struct sim_board *board, bool showing)
{
	if (showing == board->loader.showing)
		return;

	sim_loader_count(board);
	board->loader.showing = showing;
	sim_record(board, showing ? "showing" : "parked");
}

static void sim_follow_request(struct sim_board *board)
{
	struct sim_loader *loader = &board->loader;
	bool released = sim_line(board, SIM_LINE_PARKZ) && !board->heartbeat.lost;

	/* A reset empties the stores and puts the sources out, and then the loader parks. */
	if (test_and_clear_bit(SIM_LOADER_RESET, &board->faults)) {
		sim_set_showing(board, false);
		loader->playing.size = 0;
		loader->waiting.size = 0;
	}

	if (released != loader->released) {
		loader->released = released;
		loader->answer_ns = board->now_ns + loader->park_ns;
		sim_judge_park_request(sim_judge(board), !released);
		if (released) {
			sim_set_showing(board, true);
			sim_begin_pass(board);
		}
	}

	if (board->now_ns < loader->answer_ns)
		return;
	if (released && loader->waiting.size)
		sim_set_showing(board, true);
	if (!released && !sim_fault(board, SIM_PARK_STUCK))
		sim_set_showing(board, false);
	if (!sim_fault(board, SIM_PARK_SILENT))
		sim_set_line(board, SIM_LINE_PARKED, !loader->showing);
}

static void sim_loader_update(struct sim_board *board)
{
	struct sim_loader *loader = &board->loader;

	sim_follow_request(board);
	if (sim_loader_playing(loader)) {
		u32 into_ns;

		/* Passes that change nothing are no events, so several may have gone by. */
		if (!div_u64_rem(board->now_ns - loader->pass_ns, loader->playing.period_ns,
				 &into_ns))
			return;
		loader->pass_ns = board->now_ns - into_ns;
		if (!into_ns)
			sim_begin_pass(board);
	} else if (loader->released && loader->waiting.size) {
		sim_begin_pass(board);
	}
}

static u64 sim_loader_next_ns(const struct sim_board *board)
{
	const struct sim_loader *loader = &board->loader;
	u64 next_ns = loader->answer_ns > board->now_ns ? loader->answer_ns : SIM_NEVER;

	if (sim_loader_playing(loader) && (loader->waiting.size || sim_sync_wanted(board)))
		next_ns = min(next_ns, loader->pass_ns + loader->playing.period_ns);
	return next_ns;
}

static void sim_loader_describe(const struct sim_board *board, struct sim_view *view)
{
	view->landed = board->loader.showing;
	view->has_frame = board->loader.playing.size || board->loader.waiting.size;
}

static const struct sim_model sim_loader_model = {
	.update = sim_loader_update,
	.next_ns = sim_loader_next_ns,
	.describe = sim_loader_describe,
};

static void sim_loader_drop(struct sim_board *board)
{
	board->loader.filled = 0;
	board->loader.dropped++;
	sim_record(board, "frame-dropped");
}

/* The size that the arriving frame's header states, or 0 if it has no such header. */
static size_t sim_loader_expected(const struct sim_board *board)
{
	const u8 *header = board->loader.receiving.bytes;
	size_t size = get_unaligned_le32(header + SIM_SIZE_OFFSET);

	return memcmp(header, "DLPF", 4) || size > sim_frame_size(board->part, SIM_MAX_PLANES) ?
	       0 : size;
}

/*
 * A piece of a frame begins, of at most a frame's size. Returns where to put it: that
 * memory is the caller's until sim_loader_end() or sim_loader_break().
 */
u8 *sim_loader_begin(struct sim_board *board, size_t size)
{
	struct sim_loader *loader = &board->loader;

	if (loader->filled && board->now_ns - loader->data_ns >= SIM_RESYNC_NS)
		sim_loader_drop(board);

	if (loader->filled && loader->filled + size > sim_loader_expected(board)) {
		sim_violation(board, "bad-frame", "a piece runs past the end of its frame");
		sim_loader_drop(board);
	}

	if (loader->filled)
		return loader->receiving.bytes + loader->filled;

	loader->garbled = board->now_ns < loader->resync_ns;
	if (board->now_ns < loader->silence_ns)
		sim_violation(board, "no-silence", "a transfer follows a broken one %llu ns early",
			      loader->silence_ns - board->now_ns);
	sim_record(board, "dma-start");
	return loader->receiving.bytes;
}

/* The piece has arrived. If it is said to be the @last, the frame ends whatever its header says. */
void sim_loader_end(struct sim_board *board, size_t size, bool last)
{
	struct sim_loader *loader = &board->loader;
	const struct sim_frame *newest = loader->waiting.size ? &loader->waiting : &loader->playing;

	loader->filled += size;
	loader->data_ns = board->now_ns;
	if (!last && loader->filled < sim_loader_expected(board))
		return;

	if (loader->garbled) {
		sim_loader_break(board, board->now_ns, false);
		return;
	}

	if (sim_frame_parse(sim_judge(board), &loader->receiving, loader->filled, newest,
			    loader->load_ns, loader->settle_ns)) {
		loader->filled = 0;
		swap(loader->waiting, loader->receiving);
		loader->received++;
		sim_record(board, "frame-received");
	} else {
		sim_loader_drop(board);
	}
}

/* A transfer stops short, because it @failed or because Linux ended it. */
void sim_loader_break(struct sim_board *board, u64 last_data_ns, bool failed)
{
	struct sim_loader *loader = &board->loader;

	loader->resync_ns = last_data_ns + SIM_RESYNC_NS;
	loader->silence_ns = last_data_ns + (failed ? SIM_SILENCE_NS : SIM_RESYNC_NS);
	sim_loader_drop(board);
}

int sim_loader_init(struct sim_board *board)
{
	size_t size = sim_frame_size(board->part, SIM_MAX_PLANES);
	struct sim_loader *loader = &board->loader;
	u8 *stores = sim_alloc(board, 3 * size);

	if (!stores)
		return -ENOMEM;

	loader->playing.bytes = stores;
	loader->waiting.bytes = stores + size;
	loader->receiving.bytes = stores + 2 * size;
	loader->load_ns = sim_property(board, "load-time-ns", 100000);
	loader->settle_ns = sim_property(board, "settle-time-ns", 0);
	loader->park_ns = sim_property(board, "park-time-us", 500) * NSEC_PER_USEC;
	board->lines |= BIT(SIM_LINE_PARKED);
	return sim_add_model(board, &sim_loader_model);
}

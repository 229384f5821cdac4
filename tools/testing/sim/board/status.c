// SPDX-License-Identifier: GPL-2.0-only
/* What a stream board's files in debugfs hold. */

#include <linux/seq_buf.h>
#include <linux/slab.h>

#include "board/loader.h"
#include "board/rails.h"
#include "board/status.h"
#include "board/tmp411.h"
#include "core/clock.h"
#include "core/lines.h"

int sim_print_state(struct sim_board *board, struct seq_buf *out)
{
	guard(sim)(board);
	seq_buf_printf(out, "%s\n", board->loader.showing ? "showing" :
		       sim_rails_off(board) ? "off" : "parked");
	return 0;
}

int sim_print_status(struct sim_board *board, struct seq_buf *out)
{
	const struct sim_loader *loader = &board->loader;

	guard(sim)(board);
	seq_buf_printf(out, "now_ns %llu\ncolumns %u\nrows %u\n", board->now_ns,
		       board->part->columns, board->part->rows);
	seq_buf_printf(out, "light %u\nlit %d\n", board->light,
		       board->shining && loader->released && loader->showing);
	seq_buf_printf(out, "frames_received %llu\nframes_shown %llu\nframes_dropped %llu\n",
		       loader->received, loader->shown, loader->dropped);
	for (int id = 0; id < SIM_RAILS; id++)
		seq_buf_printf(out, "%s_uv %d\n", sim_rail_names[id],
			       sim_signed_uv(id, board->rail[id].uv));
	sim_tmp411_print_pins(board, out);
	seq_buf_printf(out, "vdd-en %d\n", board->vdd_on);
	for (int line = 0; line < SIM_LINE_SYNC; line++)
		seq_buf_printf(out, "%s %d\n", sim_line_names[line], sim_line(board, line));
	seq_buf_printf(out, "light-kill %d\nheartbeat %d\nheartbeats %llu\n",
		       sim_line(board, SIM_LINE_LIGHT_KILL), sim_line(board, SIM_LINE_HEARTBEAT),
		       board->heartbeat.edges);
	seq_buf_printf(out, "expander_transfers %llu\nadc_readings %llu\n",
		       board->expander_transfers, board->adc_readings);
	return 0;
}

int sim_print_limits(struct sim_board *board, struct seq_buf *out)
{
	const struct sim_part *part = board->part;

	for (int id = 0; id < SIM_RAILS; id++)
		seq_buf_printf(out, "%s_min_uv %d\n%s_max_uv %d\n", sim_rail_names[id],
			       id == SIM_VRESET ? -part->rail[id].max_uv : part->rail[id].min_uv,
			       sim_rail_names[id],
			       id == SIM_VRESET ? -part->rail[id].min_uv : part->rail[id].max_uv);
	seq_buf_printf(out, "voffset_gap_uv %d\nvreset_gap_uv %d\n", part->offset_gap_uv,
		       part->reset_gap_uv);
	return 0;
}

static void sim_append(struct seq_buf *out, const void *bytes, size_t size)
{
	memcpy(out->buffer + out->len, bytes, size);
	seq_buf_commit(out, size);
}

int sim_print_frame(struct sim_board *board, struct seq_buf *out)
{
	guard(sim)(board);
	sim_append(out, board->loader.playing.bytes, board->loader.playing.size);
	return 0;
}

int sim_print_mirrors(struct sim_board *board, struct seq_buf *out)
{
	const struct sim_part *part = board->part;
	u8 *copy = kvmalloc(sim_frame_size(part, SIM_MAX_PLANES), GFP_KERNEL);
	struct sim_frame frame = { };

	if (!copy)
		return -ENOMEM;

	scoped_guard(sim, board) {
		if (board->loader.showing) {
			frame = board->loader.playing;
			frame.bytes = memcpy(copy, frame.bytes, frame.size);
		}
	}

	seq_buf_printf(out, "P6\n%u %u\n255\n", part->columns, part->rows);
	if (frame.size)
		sim_frame_light(part, &frame, (u8 *)out->buffer + out->len);
	seq_buf_commit(out, 3 * part->columns * part->rows);
	kvfree(copy);
	return 0;
}

int sim_print_landed(struct sim_board *board, struct seq_buf *out)
{
	struct sim_loader *loader = &board->loader;

	guard(sim)(board);
	if (!loader->on_ns)
		return -ENODATA;

	sim_loader_count(board);
	sim_append(out, &loader->landed_ns, sizeof(u64));
	sim_append(out, loader->on_ns, board->part->columns * board->part->rows * sizeof(u64));
	return 0;
}

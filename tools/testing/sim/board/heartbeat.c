// SPDX-License-Identifier: GPL-2.0-only
/* The loader's watch on the heartbeat line. Until the first edge, the heartbeat is lost. */

#include "board/heartbeat.h"
#include "core/clock.h"
#include "core/record.h"
#include "core/resource.h"

static u64 sim_heartbeat_next_ns(const struct sim_board *board)
{
	const struct sim_heartbeat *heartbeat = &board->heartbeat;

	if (!heartbeat->timeout_ns || heartbeat->lost)
		return SIM_NEVER;
	return heartbeat->edge_ns + heartbeat->timeout_ns;
}

static void sim_heartbeat_update(struct sim_board *board)
{
	struct sim_heartbeat *heartbeat = &board->heartbeat;

	if (heartbeat->high != sim_line(board, SIM_LINE_HEARTBEAT)) {
		heartbeat->high = !heartbeat->high;
		heartbeat->edge_ns = board->now_ns;
		heartbeat->edges++;
		if (heartbeat->lost)
			sim_record(board, "heartbeat-back");
		heartbeat->lost = false;
	} else if (board->now_ns >= sim_heartbeat_next_ns(board)) {
		heartbeat->lost = true;
		sim_record(board, "heartbeat-lost");
	}
}

static const struct sim_model sim_heartbeat_model = {
	.update = sim_heartbeat_update,
	.next_ns = sim_heartbeat_next_ns,
};

int sim_heartbeat_init(struct sim_board *board)
{
	u64 timeout_us = sim_property(board, "heartbeat-timeout-us", 0);

	board->heartbeat.timeout_ns = timeout_us * NSEC_PER_USEC;
	board->heartbeat.lost = timeout_us;
	return sim_add_model(board, &sim_heartbeat_model);
}

// SPDX-License-Identifier: GPL-2.0-only
/* Shows the board to the judge. */

#include "core/record.h"
#include "core/witness.h"

/* Returns the judge, with its view brought up to date. The caller has the board's lock. */
struct sim_judge *sim_judge(struct sim_board *board)
{
	board->view.now_ns = board->now_ns;
	board->view.light = board->shining;
	board->view.power_fail = sim_line(board, SIM_LINE_POWER_FAIL);
	board->view.resetz = sim_line(board, SIM_LINE_RESETZ);
	board->view.oez = sim_line(board, SIM_LINE_OEZ);
	for (unsigned int i = 0; i < board->model_count; i++)
		if (board->models[i]->describe)
			board->models[i]->describe(board, &board->view);
	return &board->judge;
}

static void sim_record_violation(struct sim_judge *judge)
{
	sim_record(container_of(judge, struct sim_board, judge), "violation");
}

void sim_witness_init(struct sim_board *board)
{
	board->judge.dev = board->dev;
	board->judge.part = board->part;
	board->judge.view = &board->view;
	board->judge.notify = sim_record_violation;
}

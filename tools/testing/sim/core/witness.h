/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_CORE_WITNESS_H
#define DLP_SIM_CORE_WITNESS_H

#include "core/sim.h"

void sim_witness_init(struct sim_board *board);
struct sim_judge *sim_judge(struct sim_board *board);

/* For a part that is itself misused, as by a bad command on its bus. */
#define sim_violation(board, rule, ...)	sim_judge_report(sim_judge(board), rule, __VA_ARGS__)

#endif

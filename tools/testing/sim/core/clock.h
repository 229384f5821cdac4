/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_CORE_CLOCK_H
#define DLP_SIM_CORE_CLOCK_H

#include <linux/cleanup.h>

#include "core/sim.h"

void sim_clock_init(struct sim_board *board);
int sim_add_model(struct sim_board *board, const struct sim_model *model);
void sim_lock(struct sim_board *board);
void sim_unlock(struct sim_board *board);
DEFINE_GUARD(sim, struct sim_board *, sim_lock(_T), sim_unlock(_T))
extern bool sim_instruction_time;

void sim_settle(struct sim_board *board);
void sim_run_until(struct sim_board *board, u64 ns);

#endif

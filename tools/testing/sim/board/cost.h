/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_COST_H
#define DLP_SIM_BOARD_COST_H

#include "core/sim.h"

#ifdef CONFIG_TRACEPOINTS
int sim_cost_register(struct sim_board *board);
#else
static inline int sim_cost_register(struct sim_board *board)
{
	return 0;
}
#endif

#endif

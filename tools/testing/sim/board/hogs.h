/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_HOGS_H
#define DLP_SIM_BOARD_HOGS_H

#include "core/sim.h"

/* SCHED_FIFO priorities: below that of interrupt threads, and above all. */
#define SIM_STARVE_PRIORITY	40
#define SIM_LOCK_UP_PRIORITY	99

int sim_hogs_init(struct sim_board *board);
void sim_hogs_run(struct sim_board *board, int priority, int ms);

#endif

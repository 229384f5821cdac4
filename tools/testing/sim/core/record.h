/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_CORE_RECORD_H
#define DLP_SIM_CORE_RECORD_H

#include "core/sim.h"

__printf(2, 3) void sim_record(struct sim_board *board, const char *format, ...);
int sim_arm(struct sim_board *board, const char *event, u64 delay_ns,
	    const struct sim_command *command);
u64 sim_armed_next_ns(const struct sim_board *board);
void sim_disarm(struct sim_board *board);
bool sim_run_armed(struct sim_board *board);

#endif

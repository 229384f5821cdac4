/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_CORE_RECORD_H
#define DLP_SIM_CORE_RECORD_H

#include "core/sim.h"

__printf(2, 3) void sim_record(struct sim_board *board, const char *format, ...);
int sim_arm(struct sim_board *board, const char *event, const struct sim_command *command);
void sim_disarm(struct sim_board *board);
bool sim_run_armed(struct sim_board *board);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_CORE_FAULTS_H
#define DLP_SIM_CORE_FAULTS_H

#include "core/sim.h"

extern const char *const sim_fault_names[SIM_FAULTS];

void sim_set_fault(struct sim_board *board, enum sim_fault fault, bool on, u32 times);
bool sim_strikes(struct sim_board *board, enum sim_fault fault);
int sim_hang(struct sim_board *board, enum sim_fault fault);

#endif

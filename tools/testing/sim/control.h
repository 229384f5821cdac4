/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_CONTROL_H
#define DLP_SIM_CONTROL_H

#include "core/sim.h"

int sim_control(struct sim_board *board, char *text);

#endif

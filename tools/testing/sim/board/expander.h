/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_EXPANDER_H
#define DLP_SIM_BOARD_EXPANDER_H

#include "core/sim.h"

int sim_expander_register(struct sim_board *board);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_TMP411_H
#define DLP_SIM_BOARD_TMP411_H

#include "core/sim.h"

int sim_tmp411_register(struct sim_board *board);

#endif

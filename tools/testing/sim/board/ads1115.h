/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_ADS1115_H
#define DLP_SIM_BOARD_ADS1115_H

#include "core/sim.h"

int sim_ads1115_register(struct sim_board *board);

#endif

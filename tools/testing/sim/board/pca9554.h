/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_PCA9554_H
#define DLP_SIM_BOARD_PCA9554_H

#include "core/sim.h"

int sim_pca9554_register(struct sim_board *board);

#endif

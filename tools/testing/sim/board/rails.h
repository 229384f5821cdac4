/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_RAILS_H
#define DLP_SIM_BOARD_RAILS_H

#include "core/sim.h"

int sim_rails_init(struct sim_board *board);
int sim_vdd_register(struct sim_board *board);
bool sim_rails_off(const struct sim_board *board);

#endif

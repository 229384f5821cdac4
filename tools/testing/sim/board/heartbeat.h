/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_HEARTBEAT_H
#define DLP_SIM_BOARD_HEARTBEAT_H

#include "core/sim.h"

int sim_heartbeat_init(struct sim_board *board);

#endif

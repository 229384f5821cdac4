/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_THERMOMETER_H
#define DLP_SIM_BOARD_THERMOMETER_H

#include "core/sim.h"

int sim_sensor_access(struct sim_board *board);
int sim_thermometer_register(struct sim_board *board);

#endif

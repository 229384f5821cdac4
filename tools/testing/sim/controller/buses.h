/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_CONTROLLER_BUSES_H
#define DLP_SIM_CONTROLLER_BUSES_H

#include "controller/controller.h"

int sim_buses_register(struct sim_board *board);

#endif

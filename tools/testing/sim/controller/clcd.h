/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_CONTROLLER_CLCD_H
#define DLP_SIM_CONTROLLER_CLCD_H

#include "controller/controller.h"

int sim_clcd_register(struct sim_board *board);
void sim_clcd_sample(struct sim_board *board);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_GPIO_H
#define DLP_SIM_BOARD_GPIO_H

#include "core/sim.h"

int sim_gpio_register(struct sim_board *board);

#endif

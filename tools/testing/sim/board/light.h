/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_LIGHT_H
#define DLP_SIM_BOARD_LIGHT_H

#include <linux/platform_device.h>

#include "core/sim.h"

extern struct platform_driver sim_light_driver;

int sim_light_init(struct sim_board *board);
int sim_light_access(struct sim_board *board);
void sim_light_drive(struct sim_board *board, u32 level);

#endif

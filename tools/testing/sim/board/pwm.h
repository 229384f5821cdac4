/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_PWM_H
#define DLP_SIM_BOARD_PWM_H

#include <linux/platform_device.h>

#include "core/sim.h"

extern struct platform_driver sim_pwm_driver;

int sim_pwm_init(struct sim_board *board);

#endif

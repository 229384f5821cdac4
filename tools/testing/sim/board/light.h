/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_LIGHT_H
#define DLP_SIM_BOARD_LIGHT_H

#include <linux/platform_device.h>

extern struct platform_driver sim_light_driver;

#endif

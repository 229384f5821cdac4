/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_CONTROLLER_READS_H
#define DLP_SIM_CONTROLLER_READS_H

#include "controller/controller.h"

int sim_read(const struct sim_board *board, u8 opcode, u8 parameter, u8 *data);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_CONTROLLER_COMMANDS_H
#define DLP_SIM_CONTROLLER_COMMANDS_H

#include "controller/controller.h"

const struct sim_opcode *sim_find_opcode(const struct sim_controller *controller, u8 code);
const char *sim_command_name(const struct sim_opcode *opcode, u64 value);
void sim_command_finish(struct sim_board *board);

#endif

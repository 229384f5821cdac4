/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_CONTROLLER_CHIPSET_H
#define DLP_SIM_CONTROLLER_CHIPSET_H

#include "controller/controller.h"

struct seq_buf;

int sim_controller_init(struct sim_board *board);
void sim_controller_update(struct sim_board *board);
int sim_controller_print_state(struct sim_board *board, struct seq_buf *out);
int sim_controller_print_status(struct sim_board *board, struct seq_buf *out);

#endif

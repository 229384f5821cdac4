/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_STATUS_H
#define DLP_SIM_BOARD_STATUS_H

#include "core/sim.h"

struct seq_buf;

int sim_print_state(struct sim_board *board, struct seq_buf *out);
int sim_print_status(struct sim_board *board, struct seq_buf *out);
int sim_print_limits(struct sim_board *board, struct seq_buf *out);
int sim_print_frame(struct sim_board *board, struct seq_buf *out);
int sim_print_mirrors(struct sim_board *board, struct seq_buf *out);
int sim_print_landed(struct sim_board *board, struct seq_buf *out);

#endif

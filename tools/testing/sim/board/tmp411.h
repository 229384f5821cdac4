/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_TMP411_H
#define DLP_SIM_BOARD_TMP411_H

#include <linux/seq_buf.h>

#include "core/sim.h"

int sim_tmp411_register(struct sim_board *board);
void sim_tmp411_print_pins(const struct sim_board *board, struct seq_buf *out);

#endif

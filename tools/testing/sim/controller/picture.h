/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_CONTROLLER_PICTURE_H
#define DLP_SIM_CONTROLLER_PICTURE_H

#include "controller/controller.h"

struct seq_buf;

int sim_picture_print_frame(struct sim_board *board, struct seq_buf *out);
int sim_picture_print_mirrors(struct sim_board *board, struct seq_buf *out);

#endif

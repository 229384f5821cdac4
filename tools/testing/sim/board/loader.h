/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_LOADER_H
#define DLP_SIM_BOARD_LOADER_H

#include "core/sim.h"

int sim_loader_init(struct sim_board *board);
void sim_loader_count(struct sim_board *board);
u8 *sim_loader_begin(struct sim_board *board, size_t size);
void sim_loader_end(struct sim_board *board, size_t size, bool last);
void sim_loader_break(struct sim_board *board, u64 last_data_ns, bool failed);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_CORE_LINES_H
#define DLP_SIM_CORE_LINES_H

#include "core/sim.h"

extern const char *const sim_line_names[SIM_LINES];

void sim_set_line(struct sim_board *board, enum sim_line line, bool high);

#endif

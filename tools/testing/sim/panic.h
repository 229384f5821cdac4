/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_PANIC_H
#define DLP_SIM_PANIC_H

#include "core/sim.h"

int sim_panic_register(struct sim_board *board);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_CORE_RESOURCE_H
#define DLP_SIM_CORE_RESOURCE_H

#include "core/sim.h"

void *sim_alloc(struct sim_board *board, size_t size);
u32 sim_property(struct sim_board *board, const char *name, u32 fallback);

#endif

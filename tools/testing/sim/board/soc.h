/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_SOC_H
#define DLP_SIM_BOARD_SOC_H

#include "core/sim.h"

#ifdef CONFIG_INDIRECT_IOMEM
int sim_soc_register(struct sim_board *board);
#else
static inline int sim_soc_register(struct sim_board *board)
{
	return 0;
}
#endif

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_AXI_DMA_H
#define DLP_SIM_BOARD_AXI_DMA_H

#include "board/engine.h"

extern const struct sim_engine_ops sim_axi_dma_ops;

#endif

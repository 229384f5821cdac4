/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_PL330_H
#define DLP_SIM_BOARD_PL330_H

#include "board/engine.h"

extern const struct sim_engine_ops sim_pl330_ops;

#endif

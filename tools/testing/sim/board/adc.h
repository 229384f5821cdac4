/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_ADC_H
#define DLP_SIM_BOARD_ADC_H

#include "core/sim.h"

int sim_adc_register(struct sim_board *board);
int sim_adc_access(struct sim_board *board);
s32 sim_adc_result(struct sim_board *board, enum sim_rail_id id, s32 uv);

#endif

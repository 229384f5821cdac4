/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_CONTROLLER_FIRMWARE_H
#define DLP_SIM_CONTROLLER_FIRMWARE_H

#include "controller/controller.h"

const struct sim_batch *sim_find_batch(const struct sim_controller *controller, u32 index);
void sim_controller_set_mode(struct sim_board *board, enum sim_mode mode);
void sim_controller_feed_watchdog(struct sim_board *board);
void sim_controller_error(struct sim_board *board, u16 error);
void sim_controller_garbled(struct sim_board *board);
bool sim_controller_hears(const struct sim_board *board);
bool sim_controller_excuses(const struct sim_board *board);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_CONTROLLER_PROTOCOL_H
#define DLP_SIM_CONTROLLER_PROTOCOL_H

#include "controller/controller.h"

int sim_protocol_frame(struct sim_board *board, const u8 *frame, size_t size, u8 *reply);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_COMMANDS_H
#define DLPC23X_COMMANDS_H

#include <linux/types.h>

#include "dlpc23x_board.h"

struct dlpc23x;

int dlpc23x_send_dimming(struct dlpc23x *dlpc);
int dlpc23x_send_bezel(struct dlpc23x *dlpc);
int dlpc23x_send_setup(struct dlpc23x *dlpc, u8 batch, u8 orientation);
int dlpc23x_go_standby(struct dlpc23x *dlpc);
int dlpc23x_go_display(struct dlpc23x *dlpc);
int dlpc23x_read_given(struct dlpc23x *dlpc, enum dlpc23x_given read, u8 *data);
int dlpc23x_note_errors(struct dlpc23x *dlpc);
s64 dlpc23x_keep_alive_in_ms(struct dlpc23x *dlpc);
int dlpc23x_tend(struct dlpc23x *dlpc);

#endif

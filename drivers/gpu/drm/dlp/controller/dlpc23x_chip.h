/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_CHIP_H
#define DLPC23X_CHIP_H

#include "dlpc23x_device.h"

int dlpc23x_chip_init(struct dlpc23x *dlpc, int irq);
void dlpc23x_take_over(struct dlpc23x *dlpc);
void dlpc23x_power_on(struct dlpc23x *dlpc);
void dlpc23x_await_boot(struct dlpc23x *dlpc);
enum dlpc23x_state dlpc23x_revive(struct dlpc23x *dlpc);
void dlpc23x_set_up(struct dlpc23x *dlpc, const struct dlpc23x_mode *mode);
int dlpc23x_set_source(struct dlpc23x *dlpc, u8 source);
int dlpc23x_set_bezel(struct dlpc23x *dlpc, s32 x, s32 y);
void dlpc23x_power_off(struct dlpc23x *dlpc);
int dlpc23x_quiesce(struct dlpc23x *dlpc);
void dlpc23x_close(void *data);

#endif

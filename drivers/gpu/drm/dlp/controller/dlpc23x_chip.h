/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_CHIP_H
#define DLPC23X_CHIP_H

#include <linux/types.h>

struct dlpc23x;

int dlpc23x_chip_init(struct dlpc23x *dlpc, int irq);
void dlpc23x_power_on(struct dlpc23x *dlpc, u8 batch, u8 orientation);
void dlpc23x_power_off(struct dlpc23x *dlpc);
int dlpc23x_quiesce(struct dlpc23x *dlpc);
void dlpc23x_close(void *data);

#endif

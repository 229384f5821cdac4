/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_THERMOMETER_H
#define DLPC23X_THERMOMETER_H

struct dlpc23x;

int dlpc23x_thermometer_init(struct dlpc23x *dlpc);
void dlpc23x_thermometer_set(struct dlpc23x *dlpc, int mc);
void dlpc23x_thermometer_sleep(struct dlpc23x *dlpc);

#endif

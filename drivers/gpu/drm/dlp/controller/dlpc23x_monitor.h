/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_MONITOR_H
#define DLPC23X_MONITOR_H

struct dlpc23x;

int dlpc23x_monitor_start(struct dlpc23x *dlpc, int irq);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_BRIDGE_H
#define DLPC23X_BRIDGE_H

struct dlpc23x;

int dlpc23x_bridge_add(struct dlpc23x *dlpc);

#endif

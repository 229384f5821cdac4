/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_FOLLOWER_H
#define DLPC23X_FOLLOWER_H

struct dlpc23x;

int dlpc23x_follower_add(struct dlpc23x *dlpc);

#endif

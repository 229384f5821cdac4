/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_DEBUGFS_H
#define DLPC23X_DEBUGFS_H

struct dlpc23x;

int dlpc23x_debugfs_init(struct dlpc23x *dlpc);

#endif

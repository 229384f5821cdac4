/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_SYSFS_H
#define DLPC23X_SYSFS_H

struct attribute_group;

extern const struct attribute_group *dlpc23x_groups[];

#endif

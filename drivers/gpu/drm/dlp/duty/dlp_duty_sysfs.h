/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_DUTY_SYSFS_H
#define DLP_DUTY_SYSFS_H

#include <linux/sysfs.h>

extern const struct attribute_group dlp_duty_group;

#endif

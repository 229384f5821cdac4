/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PANEL_SYSFS_H
#define DLP_PANEL_SYSFS_H

#include <linux/sysfs.h>

extern const struct attribute_group dlp_panel_group;

#endif

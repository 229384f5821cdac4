/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SHIM_LINUX_LIMITS_H
#define DLP_SHIM_LINUX_LIMITS_H

#include_next <linux/limits.h>

#define U16_MAX	0xffff

#endif

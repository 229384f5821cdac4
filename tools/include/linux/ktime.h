/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SHIM_LINUX_KTIME_H
#define DLP_SHIM_LINUX_KTIME_H

#include <linux/types.h>

#define USEC_PER_MSEC	1000L
#define NSEC_PER_USEC	1000L
#define NSEC_PER_SEC	1000000000L
#define KTIME_MAX	__LONG_LONG_MAX__

typedef __s64 ktime_t;

static inline ktime_t ktime_add_us(ktime_t time, u64 us)
{
	return time + us * NSEC_PER_USEC;
}

#endif

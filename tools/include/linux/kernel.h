/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SHIM_LINUX_KERNEL_H
#define DLP_SHIM_LINUX_KERNEL_H

#include_next <linux/kernel.h>
#include <limits.h>
#include <linux/array_size.h>
#include <linux/minmax.h>

#define container_of(pointer, type, member) \
	((type *)((char *)(pointer) - offsetof(type, member)))

#endif

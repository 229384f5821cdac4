/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SHIM_LINUX_VMALLOC_H
#define DLP_SHIM_LINUX_VMALLOC_H

#include <stdlib.h>

#define vzalloc(size)	calloc(1, size)
#define vfree(memory)	free((void *)(memory))

#endif

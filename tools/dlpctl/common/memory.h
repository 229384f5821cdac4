/* SPDX-License-Identifier: GPL-2.0-only */
/* Allocates memory. */

#ifndef DLPCTL_COMMON_MEMORY_H
#define DLPCTL_COMMON_MEMORY_H

#include <stddef.h>

/* Zeroed and aligned to 64 bytes. Exits if memory is short. */
void *allocate(size_t bytes);

#endif

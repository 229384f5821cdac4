/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SHIM_LINUX_STRING_H
#define DLP_SHIM_LINUX_STRING_H

#include <linux/types.h>
#include <string.h>

static inline void memset64(u64 *words, u64 value, size_t count)
{
	while (count--)
		*words++ = value;
}

#endif

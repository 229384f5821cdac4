/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SHIM_LINUX_BITOPS_H
#define DLP_SHIM_LINUX_BITOPS_H

#include <linux/bits.h>

#define __ffs(x)	((unsigned int)__builtin_ctzl(x))
#define __ffs64(x)	((unsigned int)__builtin_ctzll(x))
#define hweight64(x)	((unsigned int)__builtin_popcountll(x))

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SHIM_LINUX_BITS_H
#define DLP_SHIM_LINUX_BITS_H

#define BITS_PER_TYPE(type)	(8 * sizeof(type))
#define BIT(n)			(1UL << (n))
#define BIT_ULL(n)		(1ULL << (n))
#define GENMASK(high, low)	((unsigned long)GENMASK_ULL(high, low))
#define GENMASK_ULL(high, low)	(~0ULL << (low) & ~0ULL >> (63 - (high)))

#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_NEON_H
#define DLP_NEON_H

#include <linux/types.h>

struct dlp_impl;

/* Returns NULL if the CPU or the kernel has no NEON. */
#if defined(CONFIG_KERNEL_MODE_NEON) && !defined(CONFIG_CPU_BIG_ENDIAN)
const struct dlp_impl *dlp_impl_neon(void);
#else
static inline const struct dlp_impl *dlp_impl_neon(void)
{
	return NULL;
}
#endif

#endif

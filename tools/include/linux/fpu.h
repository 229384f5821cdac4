/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SHIM_LINUX_FPU_H
#define DLP_SHIM_LINUX_FPU_H

#include <linux/types.h>
#include <sys/auxv.h>

static inline bool kernel_fpu_available(void)
{
#ifdef __arm__
	return getauxval(AT_HWCAP) & HWCAP_ARM_NEON;
#else
	return true;
#endif
}

/* A process may use the SIMD registers at any time. */
static inline void kernel_fpu_begin(void) { }
static inline void kernel_fpu_end(void) { }

#endif

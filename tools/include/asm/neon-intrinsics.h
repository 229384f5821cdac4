/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SHIM_ASM_NEON_INTRINSICS_H
#define DLP_SHIM_ASM_NEON_INTRINSICS_H

#include <arm_neon.h>

#endif

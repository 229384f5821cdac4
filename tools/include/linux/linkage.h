/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SHIM_LINUX_LINKAGE_H
#define DLP_SHIM_LINUX_LINKAGE_H

/* For AArch64. The hint is BTI C. */
#define SYM_FUNC_START(name)	.globl name; .balign 8; name: hint 34
#define SYM_FUNC_END(name)	.type name, %function; .size name, . - name

#endif

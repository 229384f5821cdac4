/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Included by the AArch64 loops.
 *
 * The order suits an in-order core such as the Cortex-A53: other work lies between
 * a vector's making or loading and its use.
 */

#include <linux/linkage.h>

/* dlp_format() also runs in user space, whose callers keep values in these. */
.macro enter
	stp	d8, d9, [sp, #-64]!
	stp	d10, d11, [sp, #16]
	stp	d12, d13, [sp, #32]
	stp	d14, d15, [sp, #48]
.endm

.macro leave
	ldp	d14, d15, [sp, #48]
	ldp	d12, d13, [sp, #32]
	ldp	d10, d11, [sp, #16]
	ldp	d8, d9, [sp], #64
	ret
.endm

.macro load4 from, a, b, c, d
	ld1	{\a\().16b, \b\().16b, \c\().16b, \d\().16b}, [\from]
.endm

.macro store4 to, a, b, c, d
	st1	{\a\().16b, \b\().16b, \c\().16b, \d\().16b}, [\to]
.endm

.macro advance by, pointers:vararg
	.irp	pointer, \pointers
	add	\pointer, \pointer, \by
	.endr
.endm

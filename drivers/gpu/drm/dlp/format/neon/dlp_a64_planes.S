/* SPDX-License-Identifier: GPL-2.0-only */
/* AArch64: from 32-bit pixels to planes. dlp_neon_planes.c explains the transpose. */

#include "dlp_a64_macros.S"

/* The bits that stay in place when blocks of one or of two bits are swapped. */
#define KEEP_1		v30
#define KEEP_2		v31

	.text

.macro set_masks
	movi	KEEP_1.16b, #0x55
	movi	KEEP_2.16b, #0x33
.endm

/* Each of these takes one step of a round, for any number of pairs of vectors. */

.macro nibbles_save a, b, spare, more:vararg
	mov	v\spare\().16b, v\a\().16b
	.ifnb	\more
	nibbles_save \more
	.endif
.endm

.macro nibbles_left a, b, spare, more:vararg
	sli	v\a\().16b, v\b\().16b, #4
	.ifnb	\more
	nibbles_left \more
	.endif
.endm

.macro nibbles_right a, b, spare, more:vararg
	sri	v\b\().16b, v\spare\().16b, #4
	.ifnb	\more
	nibbles_right \more
	.endif
.endm

.macro blocks_move size, a, b, from_a, from_b, more:vararg
	ushr	v\from_a\().16b, v\a\().16b, #\size
	shl	v\from_b\().16b, v\b\().16b, #\size
	.ifnb	\more
	blocks_move \size, \more
	.endif
.endm

.macro blocks_merge keep, a, b, from_a, from_b, more:vararg
	bit	v\b\().16b, v\from_a\().16b, \keep\().16b
	bif	v\a\().16b, v\from_b\().16b, \keep\().16b
	.ifnb	\more
	blocks_merge \keep, \more
	.endif
.endm

.macro swap_blocks size, pairs:vararg
	blocks_move \size, \pairs
	.if	\size == 1
	blocks_merge KEEP_1, \pairs
	.else
	blocks_merge KEEP_2, \pairs
	.endif
.endm

/*
 * A whole tile of pixels fits in the registers, since each load overwrites the
 * unused fourth byte of the one before. U0 is the three channels of the upper
 * row's first 16 pixels, and L3 those of the lower row's last.
 */
#define U0		0, 1, 2
#define L0		3, 4, 5
#define U1		6, 7, 8
#define L1		9, 10, 11
#define U2		12, 13, 14
#define L2		15, 16, 17
#define U3		18, 19, 20
#define L3		21, 22, 23

.macro pixel_nibbles step, a0, a1, a2, b0, b1, b2
	nibbles_\step \a0, \b0, 27, \a1, \b1, 28, \a2, \b2, 29
.endm

.macro pixel_blocks size, a0, a1, a2, b0, b1, b2
	swap_blocks \size, \a0, \b0, 24, 25, \a1, \b1, 26, 27, \a2, \b2, 28, 29
.endm

.macro reverse a, more:vararg
	tbl	v\a\().16b, {v\a\().16b}, v24.16b
	.ifnb	\more
	reverse	\more
	.endif
.endm

.macro put_planes at, a0, a1, a2, b0, b1, b2
	stp	q\a0, q\b0, [x2, #\at]
	stp	q\a1, q\b1, [x3, #\at]
	stp	q\a2, q\b2, [x4, #\at]
.endm

.macro pack reversed
	enter
	.if	\reversed
	adrp	x14, .Lbackwards
	add	x14, x14, :lo12:.Lbackwards
	mov	x15, #-64
	.else
	mov	x15, #64
	.endif
	set_masks

1:	ld4	{v0.16b - v3.16b}, [x0], x15
	ld4	{v3.16b - v6.16b}, [x1], x15
	pixel_nibbles save, U0, L0
	ld4	{v6.16b - v9.16b}, [x0], x15
	pixel_nibbles left, U0, L0
	ld4	{v9.16b - v12.16b}, [x1], x15
	pixel_nibbles right, U0, L0
	ld4	{v12.16b - v15.16b}, [x0], x15
	pixel_nibbles save, U1, L1
	pixel_nibbles left, U1, L1
	ld4	{v15.16b - v18.16b}, [x1], x15
	pixel_nibbles right, U1, L1
	ld4	{v18.16b - v21.16b}, [x0], x15
	pixel_blocks 1, U0, U1
	ld4	{v21.16b - v24.16b}, [x1], x15
	.irp	step, save, left, right
	pixel_nibbles \step, U2, L2
	.endr
	.irp	step, save, left, right
	pixel_nibbles \step, U3, L3
	.endr
	pixel_blocks 1, L0, L1
	pixel_blocks 1, U2, U3
	pixel_blocks 1, L2, L3
	pixel_blocks 2, U0, U2
	pixel_blocks 2, U1, U3
	pixel_blocks 2, L0, L2
	pixel_blocks 2, L1, L3
	.if	\reversed
	ld1	{v24.16b}, [x14]
	reverse	U0, U1, U2, U3, L0, L1, L2, L3
	.endif
	put_planes 0, U0, U1
	put_planes 32, U2, U3
	subs	x5, x5, #1
	put_planes 64, L0, L1
	put_planes 96, L2, L3
	advance	384, x2, x3, x4
	b.ne	1b
	leave
.endm

SYM_FUNC_START(dlp_a64_pack)
	pack	0
SYM_FUNC_END(dlp_a64_pack)

SYM_FUNC_START(dlp_a64_pack_reversed)
	pack	1
SYM_FUNC_END(dlp_a64_pack_reversed)

	.section .rodata
	.balign	16
.Lbackwards:
	.byte	15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0

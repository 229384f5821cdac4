/* SPDX-License-Identifier: GPL-2.0-only */
/* AArch64: from pixels or light to planes. dlp_neon_planes.c explains the transpose. */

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

/* Points at each 16 pixels of a row's first tile. */
.macro spread row, a, b, c, d
	mov	\a, \row
	add	\b, \row, #64
	add	\c, \row, #128
	add	\d, \row, #192
.endm

.macro pack reversed
	enter
	.if	\reversed
	spread	x0, x9, x8, x7, x6
	spread	x1, x13, x12, x11, x10
	adrp	x14, .Lbackwards
	add	x14, x14, :lo12:.Lbackwards
	mov	x15, #-384
	.else
	spread	x0, x6, x7, x8, x9
	spread	x1, x10, x11, x12, x13
	mov	x15, #384
	.endif
	set_masks

1:	ld4	{v0.16b - v3.16b}, [x6]
	ld4	{v3.16b - v6.16b}, [x10]
	pixel_nibbles save, U0, L0
	ld4	{v6.16b - v9.16b}, [x7]
	pixel_nibbles left, U0, L0
	ld4	{v9.16b - v12.16b}, [x11]
	pixel_nibbles right, U0, L0
	ld4	{v12.16b - v15.16b}, [x8]
	pixel_nibbles save, U1, L1
	pixel_nibbles left, U1, L1
	ld4	{v15.16b - v18.16b}, [x12]
	pixel_nibbles right, U1, L1
	ld4	{v18.16b - v21.16b}, [x9]
	pixel_blocks 1, U0, U1
	ld4	{v21.16b - v24.16b}, [x13]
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
	advance	256, x6, x7, x8, x9, x10, x11, x12, x13
	put_planes 64, L0, L1
	put_planes 96, L2, L3
	advance	x15, x2, x3, x4
	b.ne	1b
	leave
.endm

SYM_FUNC_START(dlp_a64_pack)
	pack	0
SYM_FUNC_END(dlp_a64_pack)

SYM_FUNC_START(dlp_a64_pack_reversed)
	pack	1
SYM_FUNC_END(dlp_a64_pack_reversed)

/*
 * The filters take 32 columns of both rows at a time, in five groups of
 * registers. As soon as a group is free, it is loaded for the next 32 columns.
 * v20 to v27 collect the tile's levels.
 */
#define A		v0, v1, v2, v3
#define B		v4, v5, v6, v7
#define C		v8, v9, v10, v11
#define D		v12, v13, v14, v15
#define E		v16, v17, v18, v19
#define UPPER_DITHER	v28.8h
#define LOWER_DITHER	v29.8h

/* The lines of struct dlp_window, in its order. */
#define MIDDLE_0	x6
#define MIDDLE_1	x7
#define SIDE_0		x8
#define SIDE_1		x9
#define OUTER_0		x10
#define OUTER_1		x11
#define INNER_0		x12
#define INNER_1		x13

.macro add4 a0, a1, a2, a3, b0, b1, b2, b3
	add	\a0\().8h, \a0\().8h, \b0\().8h
	add	\a1\().8h, \a1\().8h, \b1\().8h
	add	\a2\().8h, \a2\().8h, \b2\().8h
	add	\a3\().8h, \a3\().8h, \b3\().8h
.endm

/* Adds the middle pixels, times the weight that stands in for a mask meanwhile. */
.macro weigh4 a0, a1, a2, a3, b0, b1, b2, b3
	mla	\a0\().8h, \b0\().8h, KEEP_1.8h
	mla	\a1\().8h, \b1\().8h, KEEP_1.8h
	mla	\a2\().8h, \b2\().8h, KEEP_1.8h
	mla	\a3\().8h, \b3\().8h, KEEP_1.8h
.endm

/* From the upper row's sums in C, and the lower row's in E. */
.macro dither upper0, upper1, lower0, lower1
	addhn	\upper0\().8b, v8.8h, UPPER_DITHER
	addhn	\upper1\().8b, v10.8h, UPPER_DITHER
	addhn	\lower0\().8b, v16.8h, LOWER_DITHER
	addhn	\lower1\().8b, v18.8h, LOWER_DITHER
	addhn2	\upper0\().16b, v9.8h, UPPER_DITHER
	addhn2	\upper1\().16b, v11.8h, UPPER_DITHER
	addhn2	\lower0\().16b, v17.8h, LOWER_DITHER
	addhn2	\lower1\().16b, v19.8h, LOWER_DITHER
.endm

.macro half_start
	load4	MIDDLE_0, D
	load4	OUTER_0, A
	load4	OUTER_1, B
.endm

.macro half_sums
	load4	SIDE_0, C
	weigh4	A, D
	load4	SIDE_1, E
	weigh4	B, D
	advance	64, MIDDLE_0, SIDE_0, SIDE_1, OUTER_0, OUTER_1
	load4	MIDDLE_0, D
	add4	C, A
	load4	OUTER_0, A
	add4	E, B
	load4	OUTER_1, B
.endm

.macro quincunx_start
	load4	INNER_0, A
	load4	INNER_1, B
	load4	MIDDLE_0, D
.endm

/* Each row's inner neighbor is also beside the other row's middle. */
.macro quincunx_sums
	load4	SIDE_0, C
	add4	A, B
	load4	SIDE_1, E
	load4	MIDDLE_1, B
	weigh4	C, D
	load4	OUTER_0, D
	add4	E, A
	add4	C, A
	load4	OUTER_1, A
	weigh4	E, B
	advance	64, INNER_0, INNER_1, MIDDLE_0, MIDDLE_1, SIDE_0, SIDE_1, OUTER_0, OUTER_1
	load4	INNER_1, B
	add4	C, D
	load4	MIDDLE_0, D
	add4	E, A
	load4	INNER_0, A
.endm

#define NIBBLE_PAIRS	20, 24, 8, 21, 25, 9, 22, 26, 10, 23, 27, 11

.macro filter name, weight
	enter
	ldp	MIDDLE_0, MIDDLE_1, [x0]
	ldp	SIDE_0, SIDE_1, [x0, #16]
	ldp	OUTER_0, OUTER_1, [x0, #32]
	ldp	INNER_0, INNER_1, [x0, #48]
	ldr	x0, [x0, #64]
	advance	x1, MIDDLE_0, MIDDLE_1, SIDE_0, SIDE_1, OUTER_0, OUTER_1, INNER_0, INNER_1
	add	x5, x2, #64
	ld1	{UPPER_DITHER, LOWER_DITHER}, [x0]
	movi	KEEP_1.8h, #\weight
	movi	KEEP_2.16b, #0x33
	\name\()_start

1:	\name\()_sums
	dither	v20, v21, v24, v25
	\name\()_sums
	dither	v22, v23, v26, v27
	movi	KEEP_1.16b, #0x55
	nibbles_save NIBBLE_PAIRS
	nibbles_left NIBBLE_PAIRS
	nibbles_right NIBBLE_PAIRS
	swap_blocks 1, 20, 21, 8, 9, 22, 23, 10, 11, 24, 25, 16, 17, 26, 27, 18, 19
	swap_blocks 2, 20, 22, 8, 9, 21, 23, 10, 11, 24, 26, 16, 17, 25, 27, 18, 19
	movi	KEEP_1.8h, #\weight
	store4	x2, v20, v21, v22, v23
	store4	x5, v24, v25, v26, v27
	subs	x4, x4, #1
	advance	x3, x2, x5
	b.ne	1b
	leave
.endm

SYM_FUNC_START(dlp_a64_filter_half)
	filter	half, 6
SYM_FUNC_END(dlp_a64_filter_half)

SYM_FUNC_START(dlp_a64_filter_quincunx)
	filter	quincunx, 4
SYM_FUNC_END(dlp_a64_filter_quincunx)

	.section .rodata
	.balign	16
.Lbackwards:
	.byte	15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0

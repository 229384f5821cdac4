/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * AArch64: from planes to landed counts, by the method of dlp_neon_landed.c.
 *
 * Making a group's nibbles is a chain of steps that each wait for the last. The
 * look-ups of the group before fill those waits, and the planes of the group
 * after are loaded meanwhile.
 */

#include "dlp_a64_macros.S"
#include "../dlp_loops.h"

#define PLANES		v0, v1, v2, v3
#define LOW_DIGITS	v4
#define HIGH_DIGITS	v5
#define LOW_SUMS	v12, v13, v14, v15
#define HIGH_SUMS	v16, v17, v18, v19
#define LOW_FOUND	v20, v21, v22, v23
#define HIGH_FOUND	v24, v25, v26, v27
#define KEEP_1		v28.16b
#define KEEP_2		v29.16b
#define KEEP_4		v30.16b
#define FACTOR		v31

	digits0	.req	x0
	planes0	.req	x1
	stamps	.req	x2
	now	.req	w3
	counts0	.req	x4
	left	.req	x5
	counts1	.req	x6
	counts2	.req	x7
	counts3	.req	x8
	planes1	.req	x9
	planes2	.req	x10
	planes3	.req	x11
	planes4	.req	x12
	planes5	.req	x13
	digits1	.req	x14
	digits2	.req	x15
	digits3	.req	x16
	digits4	.req	x17
	digits5	.req	x19
	frames	.req	w20
	stride	.req	x21
	next	.req	x22

	.text

/* The chain, from PLANES through v6 and v7 to the nibbles in v8 to v11. */

.macro move_bits odd
	.if	\odd
	ushr	v6.16b, v0.16b, #1
	ushr	v7.16b, v2.16b, #1
	.else
	shl	v6.16b, v1.16b, #1
	shl	v7.16b, v3.16b, #1
	.endif
.endm

.macro merge_bits odd
	.if	\odd
	bif	v6.16b, v1.16b, KEEP_1
	bif	v7.16b, v3.16b, KEEP_1
	.else
	bit	v6.16b, v0.16b, KEEP_1
	bit	v7.16b, v2.16b, KEEP_1
	.endif
.endm

.macro move_pairs
	ushr	v9.16b, v6.16b, #2
	shl	v8.16b, v7.16b, #2
.endm

.macro merge_pairs
	bif	v9.16b, v7.16b, KEEP_2
	bit	v8.16b, v6.16b, KEEP_2
.endm

.macro split_nibbles
	ushr	v11.16b, v9.16b, #4
	ushr	v10.16b, v8.16b, #4
	and	v9.16b, v9.16b, KEEP_4
	and	v8.16b, v8.16b, KEEP_4
.endm

.macro look_up digits, a, b, c, d
	tbl	\d\().16b, {\digits\().16b}, v11.16b
	tbl	\c\().16b, {\digits\().16b}, v10.16b
	tbl	\b\().16b, {\digits\().16b}, v9.16b
	tbl	\a\().16b, {\digits\().16b}, v8.16b
.endm

.macro add4 a0, a1, a2, a3, b0, b1, b2, b3
	add	\a3\().16b, \a3\().16b, \b3\().16b
	add	\a2\().16b, \a2\().16b, \b2\().16b
	add	\a1\().16b, \a1\().16b, \b1\().16b
	add	\a0\().16b, \a0\().16b, \b0\().16b
.endm

.macro load_digits from
	ld1	{v4.16b, v5.16b}, [\from]
.endm

/*
 * Each of these counts the group whose nibbles are ready. It makes the next
 * group's from its even or @odd bits, and loads its @digits. It also loads the
 * @planes of the group after that.
 */
.macro first_group odd, digits, planes
	move_bits \odd
	look_up	HIGH_DIGITS, HIGH_SUMS
	merge_bits \odd
	load4	\planes, PLANES
	look_up	LOW_DIGITS, LOW_SUMS
	move_pairs
	load_digits \digits
	movi	FACTOR.16b, #DLP_SHARE_RADIX
	merge_pairs
	split_nibbles
.endm

.macro next_group odd, digits, planes
	move_bits \odd
	look_up	HIGH_DIGITS, HIGH_FOUND
	merge_bits \odd
	load4	\planes, PLANES
	look_up	LOW_DIGITS, LOW_FOUND
	move_pairs
	add4	HIGH_SUMS, HIGH_FOUND
	merge_pairs
	.ifnb	\digits
	load_digits \digits
	.endif
	add4	LOW_SUMS, LOW_FOUND
	split_nibbles
.endm

.macro times_radix digits, first, second
	umull	\first\().8h, \digits\().8b, FACTOR.8b
	umull2	\second\().8h, \digits\().16b, FACTOR.16b
.endm

.macro plus_digit digits, first, second
	uaddw	\first\().8h, \first\().8h, \digits\().8b
	uaddw2	\second\().8h, \second\().8h, \digits\().16b
.endm

.macro times_frames first, second, a, b, c, d
	umlal	\a\().4s, \first\().4h, FACTOR.4h
	umlal2	\b\().4s, \first\().8h, FACTOR.8h
	umlal	\c\().4s, \second\().4h, FACTOR.4h
	umlal2	\d\().4s, \second\().8h, FACTOR.8h
.endm

/* The counts pass through each register as it falls free. The first 16 are in PLANES. */
.macro add_counts
	load4	counts1, v4, v5, v6, v7
	times_radix v16, v20, v21
	times_radix v17, v22, v23
	times_radix v18, v24, v25
	times_radix v19, v26, v27
	load4	counts2, HIGH_SUMS
	dup	FACTOR.8h, frames
	plus_digit v12, v20, v21
	plus_digit v13, v22, v23
	plus_digit v14, v24, v25
	plus_digit v15, v26, v27
	load4	counts3, LOW_SUMS
	times_frames v20, v21, PLANES
	times_frames v22, v23, v4, v5, v6, v7
	times_frames v24, v25, HIGH_SUMS
	store4	counts0, PLANES
	umlal	v12.4s, v26.4h, FACTOR.4h
	umlal2	v13.4s, v26.8h, FACTOR.8h
	store4	counts1, v4, v5, v6, v7
	umlal	v14.4s, v27.4h, FACTOR.4h
	umlal2	v15.4s, v27.8h, FACTOR.8h
	load4	planes1, PLANES
.endm

/* Stores the other 32 counts, whose pointers have moved on by @moved bytes. */
.macro finish_counts moved
	load_digits digits0
	stp	q16, q17, [counts2, #-\moved]
	stp	q18, q19, [counts2, #32 - \moved]
	stp	q12, q13, [counts3, #-\moved]
	stp	q14, q15, [counts3, #32 - \moved]
.endm

.macro half_tile groups, odd
	.if	\groups == 2
	first_group \odd, digits1, planes0
	.else
	first_group \odd, digits1, planes2
	next_group \odd, digits2, planes3
	.if	\groups == 4
	next_group \odd, digits3, planes0
	.else
	next_group \odd, digits3, planes4
	next_group \odd, digits4, planes5
	next_group \odd, digits5, planes0
	.endif
	.endif
	next_group (1-\odd), , counts0
	add_counts
.endm

/*
 * The start of a tile is loaded during the tile before. The last tile loads its
 * own again, with a stride of 0.
 */
.macro tiles groups
	mov	stride, #64 * \groups

1:	half_tile \groups, 0
	subs	left, left, #1
	add	next, stamps, #2
	advance	64, counts2, counts3, counts0, counts1
	csel	stride, stride, xzr, ne
	strh	now, [stamps]
	csel	stamps, next, stamps, ne
	finish_counts 64
	advance	stride, planes0, planes1

	half_tile \groups, 1
	ldrh	frames, [stamps]
	advance	448, counts2, counts3
	advance	stride, planes2, planes3, planes4, planes5
	advance	448, counts0, counts1
	sub	frames, now, frames
	finish_counts 448
	b.ne	1b
	b	.Ldone
.endm

SYM_FUNC_START(dlp_a64_accumulate)
	enter
	stp	x19, x20, [sp, #-32]!
	stp	x21, x22, [sp, #16]
	load4	planes0, PLANES
	movi	KEEP_1, #0x55
	movi	KEEP_2, #0x33
	movi	KEEP_4, #0x0f
	load_digits digits0
	ldrh	frames, [stamps]
	move_bits 0
	.irp	n, 1, 2, 3, 4, 5
	add	planes\n, planes0, #64 * \n
	add	digits\n, digits0, #32 * \n
	.endr
	merge_bits 0
	load4	planes1, PLANES
	move_pairs
	sub	frames, now, frames
	cmp	w6, #4
	.irp	n, 1, 2, 3
	add	counts\n, counts0, #128 * \n
	.endr
	merge_pairs
	split_nibbles
	b.lo	2f
	b.eq	4f

	tiles	6
4:	tiles	4
2:	tiles	2

.Ldone:	ldp	x21, x22, [sp, #16]
	ldp	x19, x20, [sp], #32
	leave
SYM_FUNC_END(dlp_a64_accumulate)

/* SPDX-License-Identifier: GPL-2.0-only */
/* AArch64: from 32-bit pixels to lines of light, by a curve's segments. */

#include "dlp_a64_macros.S"

#define SLOPES		v16.16b - v19.16b
#define OFFSETS_LOW	v20.16b - v23.16b
#define OFFSETS_HIGH	v24.16b - v27.16b
#define ORDER		v28.16b

	.text

/* Runs a step for each channel: its pixels, bytes, segments, and three more registers. */
.macro each_channel step
	\step	v0, v4, v7, v8, v11, v14
	\step	v1, v5, v29, v9, v12, v15
	\step	v2, v6, v30, v10, v13, v31
.endm

.macro arrange pixels, bytes, segment, second, high, first
	tbl	\bytes\().16b, {\pixels\().16b}, ORDER
.endm

.macro find_segment pixels, bytes, segment, second, high, first
	ushr	\segment\().16b, \bytes\().16b, #2
.endm

.macro find_offset pixels, bytes, segment, second, high, first
	tbl	\second\().16b, {OFFSETS_LOW}, \segment\().16b
	tbl	\high\().16b, {OFFSETS_HIGH}, \segment\().16b
.endm

.macro find_slope pixels, bytes, segment, second, high, first
	tbl	\segment\().16b, {SLOPES}, \segment\().16b
.endm

.macro widen_offset pixels, bytes, segment, second, high, first
	zip1	\first\().16b, \second\().16b, \high\().16b
	zip2	\second\().16b, \second\().16b, \high\().16b
.endm

.macro climb pixels, bytes, segment, second, high, first
	umlal	\first\().8h, \segment\().8b, \bytes\().8b
	umlal2	\second\().8h, \segment\().16b, \bytes\().16b
.endm

.macro halve pixels, bytes, segment, second, high, first
	ushr	\first\().8h, \first\().8h, #1
	ushr	\second\().8h, \second\().8h, #1
.endm

/* Finishes 16 pixels, and begins the next 16 if there are @more. */
.macro chunk more
	.if	\more
	ld4	{v0.16b - v3.16b}, [x1]
	.endif
	each_channel find_offset
	each_channel find_slope
	each_channel widen_offset
	each_channel climb
	.if	\more
	each_channel arrange
	.endif
	each_channel halve
	.if	\more
	each_channel find_segment
	.endif
	str	q14, [x4, x7]
	str	q8, [x5, x7]
	str	q15, [x4]
	str	q9, [x5]
	str	q31, [x4, x8]
	str	q10, [x5, x8]
.endm

SYM_FUNC_START(dlp_a64_light)
	enter
	add	x9, x0, #64
	add	x10, x0, #128
	neg	x8, x7
	ld4	{v0.16b - v3.16b}, [x1], #64
	ld1	{ORDER}, [x3]
	ld1	{OFFSETS_LOW}, [x9]
	ld1	{OFFSETS_HIGH}, [x10]
	each_channel arrange
	ld1	{SLOPES}, [x0]
	each_channel find_segment
	subs	x2, x2, #1
	b.eq	2f

1:	chunk	1
	subs	x2, x2, #1
	add	x1, x1, #64
	advance	x6, x4, x5
	b.ne	1b

2:	chunk	0
	leave
SYM_FUNC_END(dlp_a64_light)

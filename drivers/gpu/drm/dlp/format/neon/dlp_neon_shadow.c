// SPDX-License-Identifier: GPL-2.0-only
/* NEON: comparing and copying lines of pixels. */

#include <linux/string.h>

#include "dlp_neon_ops.h"

#define STEP_VECTORS	4
#define STEP_BYTES	(STEP_VECTORS * VECTOR_BYTES)

/* Each bit in which two blocks differ sets a bit of the result. */
static __always_inline uint8x16_t difference(const u8 *a, const u8 *b)
{
	uint8x16_t v[STEP_VECTORS], sums[2];

#pragma GCC unroll 4
	for (int at = 0; at < DLP_BLOCK_BYTES; at += STEP_BYTES) {
#pragma GCC unroll 4
		for (int i = 0; i < STEP_VECTORS; i++)
			v[i] = vld1q_u8(a + at + i * VECTOR_BYTES) ^
			       vld1q_u8(b + at + i * VECTOR_BYTES);
#pragma GCC unroll 4
		for (int i = 0; i < STEP_VECTORS; i++)
			sums[i % 2] = at || i > 1 ? sums[i % 2] | v[i] : v[i];
	}

	return sums[0] | sums[1];
}

/* The mask is made in a vector, since a move to a general register stalls a small core. */
u32 dlp_neon_differ(const u8 *a, const u8 *b, unsigned int blocks)
{
	uint32x4_t mask = vdupq_n_u32(0), bit = vdupq_n_u32(1);
	uint32x2_t half;

	for (; blocks; blocks--, a += DLP_BLOCK_BYTES, b += DLP_BLOCK_BYTES) {
		uint32x4_t bits = vreinterpretq_u32_u8(difference(a, b));

		mask |= vtstq_u32(bits, bits) & bit;
		bit += bit;
	}

	half = vget_low_u32(mask) | vget_high_u32(mask);

	return vget_lane_u32(half, 0) | vget_lane_u32(half, 1);
}

void dlp_neon_fetch(u8 *to, const u8 *from, size_t bytes)
{
	uint8x16_t v[STEP_VECTORS];

	for (; bytes >= STEP_BYTES; bytes -= STEP_BYTES, to += STEP_BYTES, from += STEP_BYTES) {
#pragma GCC unroll 4
		for (int i = 0; i < STEP_VECTORS; i++)
			v[i] = vld1q_u8(from + i * VECTOR_BYTES);
#pragma GCC unroll 4
		for (int i = 0; i < STEP_VECTORS; i++)
			vst1q_u8(to + i * VECTOR_BYTES, v[i]);
	}

	if (bytes)
		memcpy(to, from, bytes);
}

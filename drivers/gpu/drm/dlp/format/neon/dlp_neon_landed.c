// SPDX-License-Identifier: GPL-2.0-only
/*
 * 32-bit NEON: from planes to landed counts.
 *
 * Two rounds of the transpose turn four planes into a nibble for each mirror,
 * which indexes the two digits of its share. Half of a tile is taken at a time,
 * since the sums of a whole one would leave too few registers.
 */

#include "dlp_neon_ops.h"

/* The four planes' bits @odd, @odd + 2, @odd + 4 and @odd + 6, each as a nibble. */
static __always_inline void gather_nibbles(const u8 *planes, bool odd, uint8x16_t *nibbles)
{
	const uint8x16_t bits = vdupq_n_u8(0x55), pairs = vdupq_n_u8(0x33);
	uint8x16x4_t v = load4(planes);
	uint8x16_t two[2], four[2];

#pragma GCC unroll 2
	for (int i = 0; i < 2; i++)
		two[i] = odd ? vbslq_u8(bits, v.val[2 * i] >> 1, v.val[2 * i + 1]) :
			       vbslq_u8(bits, v.val[2 * i], v.val[2 * i + 1] << 1);

	four[0] = vbslq_u8(pairs, two[0], two[1] << 2);
	four[1] = vbslq_u8(pairs, two[0] >> 2, two[1]);

#pragma GCC unroll 2
	for (int i = 0; i < 2; i++) {
		nibbles[i] = four[i] & 0x0f;
		nibbles[i + 2] = four[i] >> 4;
	}
}

static __always_inline void add_counts(uint8x16_t low, uint8x16_t high, uint16x8_t frames,
				       u32 *counts)
{
	const uint8x8_t radix = vdup_n_u8(DLP_SHARE_RADIX);
	const uint16x8_t shares[] = {
		vaddw_u8(vmull_u8(vget_low_u8(high), radix), vget_low_u8(low)),
		vaddw_u8(vmull_u8(vget_high_u8(high), radix), vget_high_u8(low)),
	};

#pragma GCC unroll 4
	for (int i = 0; i < 4; i++) {
		uint16x4_t share = i % 2 ? vget_high_u16(shares[i / 2]) :
					   vget_low_u16(shares[i / 2]);

		vst1q_u32(counts + 4 * i,
			  vmlal_u16(vld1q_u32(counts + 4 * i), share, vget_low_u16(frames)));
	}
}

static __always_inline void accumulate_half(const struct dlp_shares *shares, const u8 *tile,
					    uint16x8_t frames, u32 *counts, bool odd)
{
	uint8x16_t nibbles[4], sums[2][4];
	unsigned int group;

#pragma GCC unroll 8
	for (int i = 0; i < 8; i++)
		sums[i / 4][i % 4] = vdupq_n_u8(0);

	for (group = 0; group < shares->num_nibbles; group++, tile += DLP_GROUP_BYTES / 2) {
		gather_nibbles(tile, odd, nibbles);
#pragma GCC unroll 2
		for (int digit = 0; digit < 2; digit++) {
			uint8x16_t digits = vld1q_u8(shares->digits[group][digit]);

#pragma GCC unroll 4
			for (int i = 0; i < 4; i++)
				sums[digit][i] += look_up16(digits, nibbles[i]);
		}
	}

#pragma GCC unroll 4
	for (int i = 0; i < 4; i++)
		add_counts(sums[0][i], sums[1][i], frames, counts + (2 * i + odd) * VECTOR_BYTES);
}

void dlp_neon_accumulate(const struct dlp_shares *shares, const u8 *tiles, u16 *stamps, u16 now,
			 u32 *counts, unsigned int num_tiles)
{
	for (; num_tiles; num_tiles--) {
		uint16x8_t frames = vdupq_n_u16(now - *stamps);

		*stamps++ = now;
		accumulate_half(shares, tiles, frames, counts, false);
		accumulate_half(shares, tiles, frames, counts, true);
		tiles += shares->num_nibbles * DLP_GROUP_BYTES / 2;
		counts += DLP_TILE_MIRRORS;
	}
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * NEON: from planes to landed counts.
 *
 * Two rounds of the transpose turn four planes into a nibble for each mirror,
 * which indexes the two digits of its share. Half of a tile is taken at a time,
 * since the sums of a whole one would leave too few registers.
 */

#include "dlp_neon_ops.h"

/*
 * Takes the even or the @odd bits of one color's planes. For its lower and
 * upper four planes, @index gets the nibbles of bits odd, odd + 2, odd + 4 and
 * odd + 6.
 */
static __always_inline void gather_nibbles(const u8 *planes, bool odd, uint8x16_t index[2][4])
{
	const uint8x16_t bits = vdupq_n_u8(0x55), pairs = vdupq_n_u8(0x33);
	uint8x16_t v[8], moved[4], two[4], four[4];

	for_each_vector(n, 2) {
		uint8x16x4_t loaded = load4(planes + n * 4 * DLP_TILE_PLANE_BYTES);

		for_each_vector(i, 4)
			v[4 * n + i] = loaded.val[i];
	}

	for_each_vector(i, 4)
		moved[i] = odd ? v[2 * i] >> 1 : v[2 * i + 1] << 1;
	for_each_vector(i, 4)
		two[i] = odd ? vbslq_u8(bits, moved[i], v[2 * i + 1]) :
			       vbslq_u8(bits, v[2 * i], moved[i]);
	for_each_vector(i, 4)
		moved[i] = i & 1 ? two[i] << 2 : two[i] >> 2;
	for_each_vector(i, 4)
		four[i] = i & 1 ? vbslq_u8(pairs, moved[i - 1], two[i]) :
				  vbslq_u8(pairs, two[i], moved[i + 1]);
	for_each_vector(i, 4) {
		index[i / 2][i % 2 + 2] = four[i] >> 4;
		index[i / 2][i % 2] = four[i] & 0x0f;
	}
}

static __always_inline void add_counts(uint8x16_t sums[2][4], uint16x8_t frames, u32 *counts)
{
	const uint8x16_t radix = vdupq_n_u8(DLP_SHARE_RADIX);
	uint16x8_t share[8];
	uint32x4_t count[16];

	for_each_vector(i, 4) {
		share[2 * i] = vmull_u8(vget_low_u8(sums[1][i]), vget_low_u8(radix));
		share[2 * i + 1] = vmull_u8(vget_high_u8(sums[1][i]), vget_high_u8(radix));
	}
	for_each_vector(i, 4) {
		share[2 * i] = vaddw_u8(share[2 * i], vget_low_u8(sums[0][i]));
		share[2 * i + 1] = vaddw_u8(share[2 * i + 1], vget_high_u8(sums[0][i]));
	}
	for_each_vector(i, 16)
		count[i] = vld1q_u32(counts + i / 4 * 32 + i % 4 * 4);
	for_each_vector(i, 8) {
		count[2 * i] = vmlal_u16(count[2 * i], vget_low_u16(share[i]),
					 vget_low_u16(frames));
		count[2 * i + 1] = vmlal_u16(count[2 * i + 1], vget_high_u16(share[i]),
					     vget_high_u16(frames));
	}
	for_each_vector(i, 16)
		vst1q_u32(counts + i / 4 * 32 + i % 4 * 4, count[i]);
}

static __always_inline void accumulate_half(const struct dlp_shares *shares, const u8 *tile,
					    uint16x8_t frames, u32 *counts, int colors, bool odd)
{
	uint8x16_t index[2][4], sums[2][4], found[2][4];

	for_each_vector(color, colors) {
		uint8x16x4_t digits = load4((const u8 *)shares->digits[2 * color]);

		gather_nibbles(tile + color * DLP_GROUP_BYTES, odd, index);

		for_each_vector(n, 2) {
			for_each_vector(i, 8)
				found[i % 2][i / 2] = look_up16(digits.val[2 * n + i % 2],
								index[n][i / 2]);
			for_each_vector(i, 8)
				sums[i % 2][i / 2] = color || n ?
					sums[i % 2][i / 2] + found[i % 2][i / 2] :
					found[i % 2][i / 2];
		}
	}

	add_counts(sums, frames, counts + odd * VECTOR_BYTES);
}

static __always_inline void accumulate(const struct dlp_shares *shares, const u8 *tiles,
				       const u16 *frames, u32 *counts, size_t num_tiles, int colors)
{
	do {
		uint16x8_t times = vld1q_dup_u16(frames++);

		accumulate_half(shares, tiles, times, counts, colors, false);
		accumulate_half(shares, tiles, times, counts, colors, true);
		tiles += colors * DLP_GROUP_BYTES;
		counts += DLP_TILE_MIRRORS;
	} while (--num_tiles);
}

void dlp_neon_accumulate(const struct dlp_shares *shares, const u8 *tiles, const u16 *frames,
			 u32 *counts, unsigned int num_tiles)
{
	if (shares->num_nibbles == 6)
		accumulate(shares, tiles, frames, counts, num_tiles, 3);
	else if (shares->num_nibbles == 4)
		accumulate(shares, tiles, frames, counts, num_tiles, 2);
	else
		accumulate(shares, tiles, frames, counts, num_tiles, 1);
}

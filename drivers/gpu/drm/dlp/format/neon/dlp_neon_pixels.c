// SPDX-License-Identifier: GPL-2.0-only
/* NEON: from pixels to lines of light, for any format and curve. */

#include "../dlp_portable.h"
#include "dlp_neon_ops.h"

static __always_inline uint8x16x3_t load_rgb565(const u8 *pixels)
{
	uint8x16x2_t v = vld2q_u8(pixels);
	uint8x16_t green = vshlq_n_u8(v.val[1], 5);
	uint8x16_t blue = vshlq_n_u8(v.val[0], 3);
	uint8x16_t red = vsriq_n_u8(v.val[1], v.val[1], 5);

	green = vsriq_n_u8(green, v.val[0], 3);
	blue = vsriq_n_u8(blue, blue, 5);

	return (uint8x16x3_t){ { red, vsriq_n_u8(green, green, 6), blue } };
}

static __always_inline uint8x16_t load_r1(const u8 *bytes, unsigned int skip)
{
	static const u8 bit[] = { 128, 64, 32, 16, 8, 4, 2, 1, 128, 64, 32, 16, 8, 4, 2, 1 };
	/* Without a skip, the third byte may lie beyond the image. */
	u32 bits = (bytes[0] << 16 | bytes[1] << 8 | bytes[skip ? 2 : 1]) << skip;

	return vtstq_u8(vcombine_u8(vdup_n_u8(bits >> 16), vdup_n_u8(bits >> 8)), vld1q_u8(bit));
}

static __always_inline uint8x16x3_t load_chunk(const u8 *pixels, unsigned int skip,
					       enum dlp_pixel_format format)
{
	uint8x16x4_t four;
	uint8x16x3_t three;
	uint8x16_t grey;

	switch (format) {
	case DLP_PIXEL_XRGB8888:
		four = vld4q_u8(pixels);
		return (uint8x16x3_t){ { four.val[2], four.val[1], four.val[0] } };
	case DLP_PIXEL_XBGR8888:
		four = vld4q_u8(pixels);
		return (uint8x16x3_t){ { four.val[0], four.val[1], four.val[2] } };
	case DLP_PIXEL_RGB888:
		three = vld3q_u8(pixels);
		return (uint8x16x3_t){ { three.val[2], three.val[1], three.val[0] } };
	case DLP_PIXEL_RGB565:
		return load_rgb565(pixels);
	case DLP_PIXEL_R8:
		grey = vld1q_u8(pixels);
		break;
	default:
		grey = load_r1(pixels, skip);
		break;
	}

	return (uint8x16x3_t){ { grey, grey, grey } };
}

static __always_inline void unpack_chunks(const struct dlp_span *span, u8 *bytes,
					  enum dlp_pixel_format format, bool reorder)
{
	const u8 *pixels = span->line + (size_t)span->x * dlp_pixel_bits(format) / 8;
	unsigned int chunks = span->count / DLP_CHUNK, skip = span->x % 8;
	const struct dlp_route route = dlp_span_route(span);
	const uint8x16_t index = vld1q_u8(route.order);

	for (bytes += route.start; chunks; chunks--, bytes += route.step) {
		uint8x16x3_t rgb = load_chunk(pixels, skip, format);

		pixels += DLP_CHUNK / 8 * dlp_pixel_bits(format);
#pragma GCC unroll 3
		for (int c = 0; c < 3; c++) {
			u8 *to = bytes + c * DLP_LINE_STRIDE;

			if (reorder) {
				uint8x16_t v = look_up16(rgb.val[c], index);

				vst1_u8(to, vget_low_u8(v));
				vst1_u8(to + route.second, vget_high_u8(v));
			} else {
				vst1q_u8(to, rgb.val[c]);
			}
		}
	}
}

static __always_inline void unpack_as(const struct dlp_span *span, u8 *bytes,
				      enum dlp_pixel_format format)
{
	if (span->reverse || span->split)
		unpack_chunks(span, bytes, format, true);
	else
		unpack_chunks(span, bytes, format, false);
}

void dlp_neon_unpack(const struct dlp_span *span, u8 *bytes)
{
	switch (span->format) {
	case DLP_PIXEL_XRGB8888:
		unpack_as(span, bytes, DLP_PIXEL_XRGB8888);
		break;
	case DLP_PIXEL_XBGR8888:
		unpack_as(span, bytes, DLP_PIXEL_XBGR8888);
		break;
	case DLP_PIXEL_RGB888:
		unpack_as(span, bytes, DLP_PIXEL_RGB888);
		break;
	case DLP_PIXEL_RGB565:
		unpack_as(span, bytes, DLP_PIXEL_RGB565);
		break;
	case DLP_PIXEL_R8:
		unpack_as(span, bytes, DLP_PIXEL_R8);
		break;
	default:
		unpack_as(span, bytes, DLP_PIXEL_R1);
		break;
	}
}

static void decode_identity(const u8 *bytes, u16 *light, const u8 *end)
{
	for (; bytes < end; bytes += 4 * VECTOR_BYTES, light += 4 * VECTOR_BYTES) {
		uint8x16x4_t v = load4(bytes);
		uint16x8_t wide[8];

#pragma GCC unroll 4
		for (int i = 0; i < 4; i++) {
			wide[2 * i] = vshll_n_u8(vget_low_u8(v.val[i]), 5);
			wide[2 * i + 1] = vshll_n_u8(vget_high_u8(v.val[i]), 5);
		}
#pragma GCC unroll 8
		for (int i = 0; i < 8; i++)
			vst1q_u16(light + 8 * i, wide[i]);
	}
}

#ifdef CONFIG_ARM64

/* TBL reaches 64 entries. TBX leaves a lane alone whose index is beyond them. */
static __always_inline void look_up256(const uint8x16x4_t *table, uint8x16x4_t *v)
{
	const uint8x16_t step = vdupq_n_u8(64);
	uint8x16x4_t index = *v, next;

#pragma GCC unroll 4
	for (int quarter = 0; quarter < 4; quarter++) {
#pragma GCC unroll 4
		for (int i = 0; i < 4; i++)
			next.val[i] = vsubq_u8(index.val[i], step);
#pragma GCC unroll 4
		for (int i = 0; i < 4; i++)
			v->val[i] = quarter ? vqtbx4q_u8(v->val[i], table[quarter], index.val[i]) :
					      vqtbl4q_u8(table[0], index.val[i]);
		index = next;
	}
}

/*
 * A table of bytes fills half of the registers, so each half of the light takes
 * a pass. In between, the low bytes of 64 pixels wait where their light will go.
 */
static void decode_table(const struct dlp_curve *curve, unsigned int channel, const u8 *bytes,
			 u16 *light, const u8 *end)
{
	uint8x16x4_t table[4], low, high;
	const u8 *in;
	u8 *out;

#pragma GCC unroll 4
	for (int i = 0; i < 4; i++)
		table[i] = load4(curve->low[channel] + 64 * i);

	for (in = bytes, out = (u8 *)light; in < end; in += 64, out += 128) {
		low = load4(in);
		look_up256(table, &low);
		vst1q_u8_x4(out, low);
	}

#pragma GCC unroll 4
	for (int i = 0; i < 4; i++)
		table[i] = load4(curve->high[channel] + 64 * i);

	for (in = bytes, out = (u8 *)light; in < end; in += 64, out += 128) {
		high = load4(in);
		look_up256(table, &high);
		low = load4(out);
#pragma GCC unroll 4
		for (int i = 0; i < 4; i++)
			vst2q_u8(out + 32 * i, (uint8x16x2_t){ { low.val[i], high.val[i] } });
	}
}

#else

/* VTBL reaches only 32 entries, for 8 lanes. Scalar loads are faster. */
static void decode_table(const struct dlp_curve *curve, unsigned int channel, const u8 *bytes,
			 u16 *light, const u8 *end)
{
	dlp_impl_portable()->decode(curve, channel, bytes, light, end - bytes);
}

#endif

void dlp_neon_decode(const struct dlp_curve *curve, unsigned int channel, const u8 *bytes,
		     u16 *light, unsigned int count)
{
	if (curve->identity)
		decode_identity(bytes, light, bytes + count);
	else
		decode_table(curve, channel, bytes, light, bytes + count);
}

/* Light has 13 bits, so it can be taken as signed. */
static __always_inline int16x8_t load_light(const u16 *light)
{
	return vld1q_s16((const s16 *)light);
}

static __always_inline void store_light(u16 *light, const int16x8_t *v, int count)
{
#pragma GCC unroll 6
	for (int i = 0; i < count; i++)
		vst1q_s16((s16 *)light + 8 * i, v[i]);
}

/* Moves @middle toward @left and @right by their weights. All three are overwritten. */
static __always_inline void mix(int16x8_t *left, int16x8_t *middle, int16x8_t *right,
				const int16x8_t *left_weight, const int16x8_t *right_weight,
				int count)
{
#pragma GCC unroll 6
	for (int i = 0; i < count; i++) {
		left[i] = vsubq_s16(left[i], middle[i]);
		right[i] = vsubq_s16(right[i], middle[i]);
	}
#pragma GCC unroll 6
	for (int i = 0; i < count; i++) {
		left[i] = vqrdmulhq_s16(left[i], left_weight[i]);
		right[i] = vqrdmulhq_s16(right[i], right_weight[i]);
	}
#pragma GCC unroll 6
	for (int i = 0; i < count; i++)
		middle[i] = vaddq_s16(middle[i], left[i]);
#pragma GCC unroll 6
	for (int i = 0; i < count; i++)
		middle[i] = vaddq_s16(middle[i], right[i]);
}

void dlp_neon_luma(const u16 *rgb, u16 *light, unsigned int count)
{
	int16x8_t red[4], green[4], blue[4], red_weight[4], blue_weight[4];
	const u16 *end = rgb + count;

#pragma GCC unroll 4
	for (int i = 0; i < 4; i++) {
		red_weight[i] = vdupq_n_s16(DLP_LUMA_RED);
		blue_weight[i] = vdupq_n_s16(DLP_LUMA_BLUE);
	}

	for (; rgb < end; rgb += 32, light += 32) {
#pragma GCC unroll 4
		for (int i = 0; i < 4; i++) {
			red[i] = load_light(rgb + 8 * i);
			green[i] = load_light(rgb + 8 * i + DLP_LINE_STRIDE);
			blue[i] = load_light(rgb + 8 * i + 2 * DLP_LINE_STRIDE);
		}
		mix(red, green, blue, red_weight, blue_weight, 4);
		store_light(light, green, 4);
	}
}

void dlp_neon_blend(const u16 *a, const u16 *b, s16 weight, u16 *light, unsigned int count)
{
	const int16x8_t weights = vdupq_n_s16(weight);
	const u16 *end = a + count;
	int16x8_t from[6], step[6];

	for (; a < end; a += 48, b += 48, light += 48) {
#pragma GCC unroll 6
		for (int i = 0; i < 6; i++) {
			from[i] = load_light(a + 8 * i);
			step[i] = load_light(b + 8 * i);
		}
#pragma GCC unroll 6
		for (int i = 0; i < 6; i++)
			step[i] = vsubq_s16(step[i], from[i]);
#pragma GCC unroll 6
		for (int i = 0; i < 6; i++)
			step[i] = vqrdmulhq_s16(step[i], weights);
#pragma GCC unroll 6
		for (int i = 0; i < 6; i++)
			from[i] = vaddq_s16(from[i], step[i]);
		store_light(light, from, 6);
	}
}

static __always_inline void resample_sets(const u16 *line, const struct dlp_taps *taps, u16 *light,
					  int count)
{
	int16x8_t pixel[3][4], left[4], right[4];
	uint8x16x2_t window[4];
	uint8x16_t index[4];

#pragma GCC unroll 6
	for (int i = 0; i < count; i++) {
		index[i] = vld1q_u8(taps[i].index);
		window[i] = load2((const u8 *)(line + taps[i].first));
	}
#pragma GCC unroll 3
	for (int tap = 0; tap < 3; tap++) {
#pragma GCC unroll 6
		for (int i = 0; i < count; i++) {
			pixel[tap][i] = vreinterpretq_s16_u8(look_up32(window[i], index[i]));
			index[i] = vaddq_u8(index[i], vdupq_n_u8(sizeof(*line)));
		}
	}
#pragma GCC unroll 6
	for (int i = 0; i < count; i++) {
		left[i] = vld1q_s16(taps[i].left);
		right[i] = vld1q_s16(taps[i].right);
	}
	mix(pixel[0], pixel[1], pixel[2], left, right, count);
	store_light(light, pixel[1], count);
}

void dlp_neon_resample(const u16 *line, const struct dlp_taps *taps, u16 *light,
		       unsigned int count)
{
	for (; count >= 4; count -= 4, taps += 4, light += 4 * DLP_TAP_MIRRORS)
		resample_sets(line, taps, light, 4);
	for (; count; count--, taps++, light += DLP_TAP_MIRRORS)
		resample_sets(line, taps, light, 1);
}

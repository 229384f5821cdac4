// SPDX-License-Identifier: GPL-2.0-only
/* NEON: from pixels to lines of light, for any format and curve. */

#include "../dlp_portable.h"
#include "dlp_neon_ops.h"

/**
 * struct route - where the chunks of a span go in a line, in entries
 * @order: of a chunk's pixels
 * @start: the place of the first chunk's first eight
 * @second: from there to its other eight
 * @step: from one chunk to the next
 */
struct route {
	const u8 *order;
	long start, second, step;
};

static __always_inline struct route span_route(const struct dlp_span *span)
{
	static const u8 orders[][DLP_CHUNK] = {
		{ 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 },
		{ 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0 },
		{ 0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15 },
		{ 15, 13, 11, 9, 7, 5, 3, 1, 14, 12, 10, 8, 6, 4, 2, 0 },
	};
	long step = DLP_CHUNK >> span->split;

	return (struct route){
		.order = orders[2 * span->split + span->reverse],
		.start = span->reverse ? (span->count >> span->split) - step : 0,
		.second = span->split ? DLP_LINE_ODD : DLP_CHUNK / 2,
		.step = span->reverse ? -step : step,
	};
}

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
	const struct route route = span_route(span);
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

#ifdef CONFIG_ARM64

/* One byte for each segment of a curve, in the registers that a look-up wants. */
struct table {
	uint8x16x2_t bytes;
};

static __always_inline struct table load_table(const u8 *from)
{
	return (struct table){ vld1q_u8_x2(from) };
}

/* Decodes 16 pixels. The light of the second eight goes @second entries after that of the first. */
static __always_inline void climb(struct table slopes, struct table lows, struct table highs,
				  uint8x16x3_t rgb, u16 *light, long second)
{
	uint8x16_t segment[3], slope[3];
	uint8x16x2_t offset[3];
	uint16x8_t v[3][2];

#pragma GCC unroll 3
	for (int c = 0; c < 3; c++)
		segment[c] = rgb.val[c] >> DLP_SEGMENT_SHIFT;
#pragma GCC unroll 3
	for (int c = 0; c < 3; c++) {
		offset[c] = vzipq_u8(vqtbl2q_u8(lows.bytes, segment[c]),
				     vqtbl2q_u8(highs.bytes, segment[c]));
		slope[c] = vqtbl2q_u8(slopes.bytes, segment[c]);
	}
#pragma GCC unroll 3
	for (int c = 0; c < 3; c++) {
		v[c][0] = vmlal_u8((uint16x8_t)offset[c].val[0], vget_low_u8(slope[c]),
				   vget_low_u8(rgb.val[c]));
		v[c][1] = vmlal_high_u8((uint16x8_t)offset[c].val[1], slope[c], rgb.val[c]);
	}
#pragma GCC unroll 3
	for (int c = 0; c < 3; c++) {
		vst1q_u16(light + c * DLP_LINE_STRIDE, v[c][0]);
		vst1q_u16(light + second + c * DLP_LINE_STRIDE, v[c][1]);
	}
}

#else

struct table {
	uint8x8x4_t bytes;
};

static __always_inline struct table load_table(const u8 *from)
{
	return (struct table){ { {
		vld1_u8(from), vld1_u8(from + 8), vld1_u8(from + 16), vld1_u8(from + 24),
	} } };
}

/* A look-up has eight lanes here, and the registers hold only one channel's work. */
static __always_inline void climb(struct table slopes, struct table lows, struct table highs,
				  uint8x16x3_t rgb, u16 *light, long second)
{
#pragma GCC unroll 6
	for (int i = 0; i < 6; i++) {
		uint8x16_t channel = rgb.val[i / 2];
		uint8x8_t bytes = i % 2 ? vget_high_u8(channel) : vget_low_u8(channel);
		uint8x8_t segment = bytes >> DLP_SEGMENT_SHIFT;
		uint16x8_t offset = vshll_n_u8(vtbl4_u8(highs.bytes, segment), 8);

		offset = vaddw_u8(offset, vtbl4_u8(lows.bytes, segment));
		vst1q_u16(light + i / 2 * DLP_LINE_STRIDE + i % 2 * second,
			  vmlal_u8(offset, vtbl4_u8(slopes.bytes, segment), bytes));
	}
}

#endif

static __always_inline void light_chunks(const struct dlp_span *span,
					 const struct dlp_segments *segments, u16 *light,
					 enum dlp_pixel_format format, bool reorder)
{
	const u8 *pixels = span->line + (size_t)span->x * dlp_pixel_bits(format) / 8;
	unsigned int chunks = span->count / DLP_CHUNK, skip = span->x % 8;
	const struct route route = span_route(span);
	const uint8x16_t order = vld1q_u8(route.order);
	const struct table slopes = load_table(segments->slope);
	const struct table lows = load_table(segments->offset_low);
	const struct table highs = load_table(segments->offset_high);

	light += route.start;
	do {
		uint8x16x3_t rgb = load_chunk(pixels, skip, format);

#pragma GCC unroll 3
		for (int c = 0; c < 3; c++)
			rgb.val[c] = reorder ? look_up16(rgb.val[c], order) : rgb.val[c];
		climb(slopes, lows, highs, rgb, light, route.second);
		pixels += DLP_CHUNK / 8 * dlp_pixel_bits(format);
		light += route.step;
	} while (--chunks);
}

static __always_inline void unpack_light_as(const struct dlp_span *span,
					    const struct dlp_segments *segments, u16 *light,
					    enum dlp_pixel_format format)
{
	/* Only the common formats have a second loop, which is 6 % quicker. */
	if (span->reverse || span->split || dlp_pixel_bits(format) != 32)
		light_chunks(span, segments, light, format, true);
	else
		light_chunks(span, segments, light, format, false);
}

void dlp_neon_unpack_light(const struct dlp_span *span, const struct dlp_segments *segments,
			   u16 *light)
{
	switch (span->format) {
	case DLP_PIXEL_XRGB8888:
		unpack_light_as(span, segments, light, DLP_PIXEL_XRGB8888);
		break;
	case DLP_PIXEL_XBGR8888:
		unpack_light_as(span, segments, light, DLP_PIXEL_XBGR8888);
		break;
	case DLP_PIXEL_RGB888:
		unpack_light_as(span, segments, light, DLP_PIXEL_RGB888);
		break;
	case DLP_PIXEL_RGB565:
		unpack_light_as(span, segments, light, DLP_PIXEL_RGB565);
		break;
	case DLP_PIXEL_R8:
		unpack_light_as(span, segments, light, DLP_PIXEL_R8);
		break;
	default:
		unpack_light_as(span, segments, light, DLP_PIXEL_R1);
		break;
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
	decode_table(curve, channel, bytes, light, bytes + count);
}

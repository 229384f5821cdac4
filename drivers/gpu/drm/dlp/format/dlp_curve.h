/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_CURVE_H
#define DLP_CURVE_H

#include <linux/types.h>

/* Linear light has six bits below a plane's step. */
#define DLP_LIGHT_FULL		(255 * 64)

#define DLP_SEGMENTS		32
#define DLP_SEGMENT_SHIFT	3

/**
 * struct dlp_segments - a curve as straight pieces, which are quicker to look up
 * @slope: byte x is in piece x / 8, and its light is slope * x + offset
 * @offset_low: bits 7:0 of the offset; the sum wraps at 16 bits
 * @offset_high: bits 15:8
 */
struct dlp_segments {
	u8 slope[DLP_SEGMENTS];
	u8 offset_low[DLP_SEGMENTS];
	u8 offset_high[DLP_SEGMENTS];
};

/**
 * struct dlp_curve - the light that each byte of a pixel stands for
 * @light: for red, green and blue, up to %DLP_LIGHT_FULL
 * @low: bits 7:0 of @light, since SIMD units look up bytes
 * @high: bits 15:8
 * @segments: the same curve, if @segmented
 * @segmented: @segments gives exactly @light, for all three channels
 * @identity: each byte is its own level
 */
struct dlp_curve {
	u16 light[3][256];
	u8 low[3][256];
	u8 high[3][256];
	struct dlp_segments segments;
	bool segmented;
	bool identity;
};

/* Laid out as struct drm_color_lut. */
struct dlp_gamma {
	u16 rgb[3];
	u16 reserved;
};

/* @gamma has 256 entries or is NULL. It acts on the pixels, before they are decoded. */
void dlp_curve_init(struct dlp_curve *curve, bool srgb, const struct dlp_gamma *gamma);

#endif

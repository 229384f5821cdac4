// SPDX-License-Identifier: GPL-2.0-only
/* From a pixel's bytes to linear light. */

#include <linux/export.h>
#include <linux/math.h>
#include <linux/string.h>

#include "dlp_curve.h"

#define LIGHT_STEP	(DLP_LIGHT_FULL / 255)
#define SEGMENT_BYTES	(256 / DLP_SEGMENTS)

/* A 16-bit value is its byte, twice. */
#define BYTE_TO_WORD	0x101

/*
 * The sRGB decoding function, times DLP_LIGHT_FULL. For each eight bytes, this is
 * the straight line whose largest error is least, given that black and white are
 * exact. No byte is off by as much as 0.07 of a plane's step.
 */
static const struct {
	u16 start;
	u8 slope;
} srgb_segments[DLP_SEGMENTS] = {
	{     0,   5 }, {    41,   5 }, {    83,   8 }, {   147,  11 },
	{   234,  14 }, {   345,  17 }, {   482,  20 }, {   643,  24 },
	{   837,  27 }, {  1057,  31 }, {  1309,  35 }, {  1592,  39 },
	{  1910,  43 }, {  2257,  48 }, {  2644,  52 }, {  3063,  57 },
	{  3520,  62 }, {  4018,  66 }, {  4551,  71 }, {  5124,  76 },
	{  5737,  81 }, {  6391,  86 }, {  7083,  92 }, {  7821,  97 },
	{  8600, 103 }, {  9425, 108 }, { 10291, 114 }, { 11207, 119 },
	{ 12164, 125 }, { 13167, 131 }, { 14218, 137 }, { 15319, 143 },
};

static u16 srgb_light(unsigned int byte)
{
	unsigned int index = byte / SEGMENT_BYTES;

	return srgb_segments[index].start + srgb_segments[index].slope * (byte % SEGMENT_BYTES);
}

static u16 light_of(u32 value, bool srgb)
{
	u32 byte = value / BYTE_TO_WORD, rest = value % BYTE_TO_WORD;

	if (!srgb)
		return DIV_ROUND_CLOSEST(value * LIGHT_STEP, BYTE_TO_WORD);
	if (!rest)
		return srgb_light(byte);

	return srgb_light(byte) +
	       DIV_ROUND_CLOSEST(rest * (srgb_light(byte + 1) - srgb_light(byte)), BYTE_TO_WORD);
}

static bool find_segment(struct dlp_segments *segments, unsigned int index, const u16 *light)
{
	u8 slope = light[1] - light[0];
	u16 offset = light[0] - slope * SEGMENT_BYTES * index;
	unsigned int i;

	for (i = 1; i < SEGMENT_BYTES; i++)
		if (light[i] != light[0] + slope * i)
			return false;

	segments->slope[index] = slope;
	segments->offset_low[index] = offset & 0xff;
	segments->offset_high[index] = offset >> 8;

	return true;
}

static bool find_segments(struct dlp_curve *curve)
{
	unsigned int i;

	for (i = 1; i < 3; i++)
		if (memcmp(curve->light[i], curve->light[0], sizeof(curve->light[0])))
			return false;

	for (i = 0; i < DLP_SEGMENTS; i++)
		if (!find_segment(&curve->segments, i, &curve->light[0][i * SEGMENT_BYTES]))
			return false;

	return true;
}

void dlp_curve_init(struct dlp_curve *curve, bool srgb, const struct dlp_gamma *gamma)
{
	unsigned int c, i;

	curve->identity = true;

	for (c = 0; c < 3; c++) {
		for (i = 0; i < 256; i++) {
			u16 light = light_of(gamma ? gamma[i].rgb[c] : i * BYTE_TO_WORD, srgb);

			curve->light[c][i] = light;
			curve->low[c][i] = light & 0xff;
			curve->high[c][i] = light >> 8;
			if (light != i * LIGHT_STEP)
				curve->identity = false;
		}
	}

	curve->segmented = find_segments(curve);
}
EXPORT_SYMBOL_GPL(dlp_curve_init);

// SPDX-License-Identifier: GPL-2.0-only
/* From a pixel's bytes to linear light. */

#include <linux/export.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "dlp_curve.h"

#define LIGHT_STEP	(DLP_LIGHT_FULL / 255)
#define SEGMENT_BYTES	(256 / DLP_SEGMENTS)

/* A 16-bit value is its byte, twice. */
#define BYTE_TO_WORD	0x101

/*
 * The sRGB decoding function of each byte, times DLP_LIGHT_FULL. Each four
 * entries are the segment whose largest error is least. No entry is off by as
 * much as 1, which is the error of rounding to 12 bits.
 */
static const u16 srgb_light[256] = {
	   0,    2,    5,    7,   10,   12,   15,   17,   20,   22,   25,   27,
	  30,   33,   36,   39,   42,   46,   49,   53,   57,   61,   66,   70,
	  74,   79,   84,   89,   95,  101,  106,  112,  118,  124,  131,  137,
	 144,  151,  158,  165,  173,  181,  189,  197,  205,  214,  223,  232,
	 241,  251,  260,  270,  280,  291,  301,  312,  322,  334,  345,  357,
	 369,  381,  393,  405,  418,  431,  445,  458,  472,  486,  500,  514,
	 529,  544,  559,  574,  590,  606,  622,  638,  655,  672,  689,  706,
	 723,  741,  760,  778,  796,  815,  834,  853,  873,  893,  914,  934,
	 954,  975,  997, 1018, 1040, 1062, 1084, 1106, 1129, 1153, 1176, 1200,
	1224, 1248, 1273, 1297, 1322, 1348, 1373, 1399, 1425, 1452, 1478, 1505,
	1532, 1560, 1588, 1616, 1645, 1674, 1703, 1732, 1761, 1791, 1822, 1852,
	1883, 1914, 1946, 1977, 2009, 2042, 2074, 2107, 2140, 2174, 2207, 2241,
	2276, 2311, 2346, 2381, 2416, 2452, 2489, 2525, 2562, 2600, 2637, 2675,
	2713, 2752, 2790, 2829, 2868, 2908, 2948, 2988, 3029, 3070, 3112, 3153,
	3195, 3238, 3280, 3323, 3366, 3410, 3454, 3498, 3543, 3588, 3633, 3678,
	3724, 3771, 3817, 3864, 3911, 3959, 4007, 4055, 4104, 4153, 4202, 4251,
	4301, 4352, 4402, 4453, 4504, 4556, 4608, 4660, 4713, 4766, 4820, 4873,
	4927, 4982, 5036, 5091, 5147, 5203, 5259, 5315, 5372, 5430, 5487, 5545,
	5603, 5662, 5721, 5780, 5840, 5900, 5961, 6021, 6082, 6144, 6206, 6268,
	6331, 6394, 6457, 6520, 6584, 6649, 6714, 6779, 6845, 6911, 6977, 7043,
	7110, 7178, 7246, 7314, 7382, 7451, 7520, 7589, 7659, 7730, 7801, 7872,
	7943, 8015, 8088, 8160,
};

static u16 light_of(u32 value, bool srgb)
{
	u32 byte = value / BYTE_TO_WORD, rest = value % BYTE_TO_WORD;

	if (!srgb)
		return DIV_ROUND_CLOSEST(value * LIGHT_STEP, BYTE_TO_WORD);
	if (!rest)
		return srgb_light[byte];

	return srgb_light[byte] +
	       DIV_ROUND_CLOSEST(rest * (srgb_light[byte + 1] - srgb_light[byte]), BYTE_TO_WORD);
}

static bool on_segment(const u16 *light, int slope, int start)
{
	int i;

	for (i = 0; i < SEGMENT_BYTES; i++)
		if (light[i] != (start + slope * i) / 2)
			return false;

	return true;
}

static bool find_segment(struct dlp_segments *segments, unsigned int index, const u16 *light)
{
	int step = light[1] - light[0];
	int slope, start;

	for (slope = max(2 * step - 1, 0); slope <= min(2 * step + 1, 0xff); slope++) {
		for (start = 2 * light[0]; start <= 2 * light[0] + 1; start++) {
			u16 offset = start - slope * SEGMENT_BYTES * index;

			if (on_segment(light, slope, start)) {
				segments->slope[index] = slope;
				segments->offset_low[index] = offset & 0xff;
				segments->offset_high[index] = offset >> 8;
				return true;
			}
		}
	}

	return false;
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

// SPDX-License-Identifier: GPL-2.0-only
/* From a pixel's bytes to linear light. */

#include <linux/export.h>
#include <linux/math.h>

#include "dlp_format.h"

/* Curves are worked out with three more bits than they keep. */
#define FINE		8
#define FINE_FULL	(DLP_LIGHT_FULL * FINE)

/* A 16-bit value is its byte, twice. */
#define BYTE_TO_WORD	0x101

/* The sRGB decoding function of each byte, times FINE_FULL. */
static const u16 srgb_light[256] = {
	    0,    20,    40,    59,    79,    99,   119,   139,
	  159,   178,   198,   218,   240,   263,   287,   312,
	  338,   366,   395,   425,   457,   490,   524,   559,
	  596,   635,   674,   715,   758,   802,   848,   894,
	  943,   993,  1044,  1097,  1152,  1208,  1265,  1324,
	 1385,  1448,  1511,  1577,  1644,  1713,  1784,  1856,
	 1929,  2005,  2082,  2161,  2242,  2324,  2408,  2494,
	 2582,  2671,  2762,  2855,  2950,  3046,  3145,  3245,
	 3347,  3451,  3556,  3664,  3774,  3885,  3998,  4113,
	 4230,  4349,  4470,  4593,  4718,  4845,  4973,  5104,
	 5237,  5371,  5508,  5647,  5787,  5930,  6075,  6222,
	 6371,  6521,  6674,  6829,  6986,  7146,  7307,  7470,
	 7636,  7803,  7973,  8145,  8319,  8495,  8674,  8854,
	 9037,  9222,  9409,  9598,  9789,  9983, 10179, 10377,
	10577, 10780, 10985, 11192, 11401, 11613, 11826, 12043,
	12261, 12482, 12705, 12930, 13158, 13388, 13620, 13854,
	14091, 14331, 14572, 14816, 15063, 15311, 15563, 15816,
	16072, 16330, 16591, 16854, 17120, 17388, 17658, 17931,
	18206, 18484, 18764, 19047, 19332, 19619, 19910, 20202,
	20497, 20795, 21095, 21397, 21702, 22010, 22320, 22633,
	22948, 23266, 23586, 23909, 24234, 24562, 24893, 25226,
	25562, 25900, 26241, 26585, 26931, 27280, 27631, 27985,
	28342, 28701, 29063, 29427, 29795, 30164, 30537, 30912,
	31290, 31671, 32054, 32440, 32828, 33220, 33614, 34011,
	34410, 34812, 35217, 35625, 36035, 36448, 36864, 37283,
	37704, 38129, 38556, 38985, 39418, 39853, 40291, 40732,
	41176, 41622, 42072, 42524, 42979, 43436, 43897, 44361,
	44827, 45296, 45768, 46243, 46720, 47201, 47684, 48171,
	48660, 49152, 49647, 50145, 50646, 51149, 51656, 52165,
	52678, 53193, 53711, 54233, 54757, 55284, 55814, 56347,
	56883, 57422, 57964, 58508, 59056, 59607, 60161, 60718,
	61277, 61840, 62406, 62975, 63547, 64121, 64699, 65280,
};

static u32 fine_light(u32 value, bool srgb)
{
	u32 byte = value / BYTE_TO_WORD, rest = value % BYTE_TO_WORD;

	if (!srgb)
		return DIV_ROUND_CLOSEST(value * (FINE_FULL / 255), BYTE_TO_WORD);
	if (!rest)
		return srgb_light[byte];

	return srgb_light[byte] +
	       DIV_ROUND_CLOSEST(rest * (srgb_light[byte + 1] - srgb_light[byte]), BYTE_TO_WORD);
}

void dlp_curve_init(struct dlp_curve *curve, bool srgb, const struct dlp_gamma *gamma)
{
	unsigned int c, i;

	curve->identity = true;

	for (c = 0; c < 3; c++) {
		for (i = 0; i < 256; i++) {
			u32 value = gamma ? gamma[i].rgb[c] : i * BYTE_TO_WORD;
			u16 light = DIV_ROUND_CLOSEST(fine_light(value, srgb), FINE);

			curve->light[c][i] = light;
			curve->low[c][i] = light & 0xff;
			curve->high[c][i] = light >> 8;
			if (light != i * (DLP_LIGHT_FULL / 255))
				curve->identity = false;
		}
	}
}
EXPORT_SYMBOL_GPL(dlp_curve_init);

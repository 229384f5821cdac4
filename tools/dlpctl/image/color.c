// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <linux/array_size.h>
#include <linux/minmax.h>

#include "common/memory.h"
#include "image/color.h"
#include "image/input.h"

/* Profiles round their figures, so a curve or a matrix this near to the plain one is that. */
#define CURVE_TOLERANCE		0.0005f
#define MATRIX_TOLERANCE	0.003f

#define D65			{ 0.3127, 0.3290 }
#define H273_UNSPECIFIED	2

/* The sets of primaries that ITU-T H.273 numbers. The first is sRGB's. */
static const struct {
	u8 code;
	double xy[4][2];
} known_primaries[] = {
	{ 1, { D65, { 0.640, 0.330 }, { 0.300, 0.600 }, { 0.150, 0.060 } } },
	{ 5, { D65, { 0.640, 0.330 }, { 0.290, 0.600 }, { 0.150, 0.060 } } },
	{ 6, { D65, { 0.630, 0.340 }, { 0.310, 0.595 }, { 0.155, 0.070 } } },
	{ 7, { D65, { 0.630, 0.340 }, { 0.310, 0.595 }, { 0.155, 0.070 } } },
	{ 9, { D65, { 0.708, 0.292 }, { 0.170, 0.797 }, { 0.131, 0.046 } } },
	{ 11, { { 0.314, 0.351 }, { 0.680, 0.320 }, { 0.265, 0.690 }, { 0.150, 0.060 } } },
	{ 12, { D65, { 0.680, 0.320 }, { 0.265, 0.690 }, { 0.150, 0.060 } } },
};

/* A power of (value + offset) / (1 + offset), and below @knee a line of value / @slope. */
struct curve {
	float exponent, offset, slope, knee;
};

#define SRGB_CURVE	{ 2.4f, 0.055f, 12.92f, 0.04045f }
#define BT709_CURVE	{ 1 / 0.45f, 0.099f, 4.5f, 0.081f }

/* And its transfer curves. */
static const struct {
	u8 code;
	struct curve curve;
} known_curves[] = {
	{ 1, BT709_CURVE }, { H273_UNSPECIFIED, SRGB_CURVE }, { 4, { 2.2f } }, { 5, { 2.8f } },
	{ 6, BT709_CURVE }, { 7, { 1 / 0.45f, 0.1115f, 4, 0.0912f } }, { 8, { 1 } },
	{ 11, BT709_CURVE }, { 12, BT709_CURVE }, { 13, SRGB_CURVE }, { 14, BT709_CURVE },
	{ 15, BT709_CURVE },
};

/* Video's narrow range has black at 16 and white at 235, or those times 256. */
static void fill(struct color *color, unsigned int c, const struct curve *curve, bool narrow)
{
	float step = (color->white + 1) / 256.0f;
	float black = narrow ? 16 * step : 0, span = narrow ? 219 * step : color->white;
	unsigned int i;

	for (i = 0; i <= color->white; i++) {
		float value = clamp((i - black) / span, 0.0f, 1.0f);

		color->light[c][i] = value < curve->knee ? value / curve->slope :
			powf((value + curve->offset) / (1 + curve->offset), curve->exponent);
	}
}

void color_init(struct color *color, unsigned int channels, unsigned int white, bool as_levels)
{
	static const struct curve srgb = SRGB_CURVE, linear = { 1 };
	unsigned int c;

	*color = (struct color){ channels, white, as_levels };
	for (c = 0; c < 3; c++) {
		color->light[c] = allocate((white + 1) * sizeof(float));
		fill(color, c, as_levels ? &linear : &srgb, false);
	}
}

void color_free(struct color *color)
{
	unsigned int c;

	for (c = 0; c < 3; c++)
		free(color->light[c]);
	if (color->transform)
		cmsDeleteTransform(color->transform);
}

bool color_is_linear(const struct color *color)
{
	unsigned int c, i;

	/* Black and white alone fit any curve, and fitting such an image is finer in sRGB. */
	if (color->transform || color->white == 1)
		return color->as_levels;

	for (c = 0; c < 3; c++)
		for (i = 0; i <= color->white; i++)
			if (fabsf(color->light[c][i] - (float)i / color->white) > CURVE_TOLERANCE)
				return false;

	return true;
}

static bool ignore(const char *what)
{
	warnx("%s: its %s is damaged or does not suit the image, and is not used", input_name(),
	      what);

	return false;
}

bool color_set_gammas(struct color *color, const double exponent[3])
{
	unsigned int c;

	if (color->as_levels)
		return true;

	for (c = 0; c < 3; c++)
		if (!(exponent[c] >= 0.05 && exponent[c] <= 20))
			return ignore("gamma");
	for (c = 0; c < 3; c++)
		fill(color, c, &(struct curve){ exponent[c] }, false);

	return true;
}

bool color_set_gamma(struct color *color, double exponent)
{
	return color_set_gammas(color, (double[]){ exponent, exponent, exponent });
}

bool color_set_tables(struct color *color, u16 *const tables[3], unsigned int count)
{
	unsigned int c, i;

	if (color->as_levels)
		return true;
	for (c = 0; c < 3; c++)
		if (count < 2 || tables[c][0] == tables[c][count - 1])
			return ignore("transfer function");

	for (c = 0; c < 3; c++) {
		/* Samples with 0 for white are turned over on reading, so their table is too. */
		bool falls = tables[c][0] > tables[c][count - 1];

		for (i = 0; i <= color->white; i++) {
			double at = (falls ? color->white - i : i) * (count - 1.0) / color->white;
			unsigned int below = min((unsigned int)at, count - 2);
			const u16 *pair = tables[c] + below;

			color->light[c][i] = (pair[0] + (at - below) * (pair[1] - pair[0])) / 65535;
		}
	}

	return true;
}

/* NULL if @xy are not three different colors. */
static cmsHPROFILE open_linear(const double xy[4][2])
{
	cmsCIExyYTRIPLE primaries = {
		{ xy[1][0], xy[1][1], 1 }, { xy[2][0], xy[2][1], 1 }, { xy[3][0], xy[3][1], 1 },
	};
	cmsToneCurve *line = cmsBuildGamma(NULL, 1);
	cmsToneCurve *lines[] = { line, line, line };
	cmsCIExyY white = { xy[0][0], xy[0][1], 1 };
	cmsHPROFILE profile = cmsCreateRGBProfile(&white, &primaries, lines);

	cmsFreeToneCurve(line);

	return profile;
}

/* Closes @to. */
static cmsHTRANSFORM link_profiles(cmsHPROFILE from, u32 from_format, cmsHPROFILE to,
				   u32 to_format, u32 flags)
{
	cmsHTRANSFORM transform = cmsCreateTransform(from, from_format, to, to_format,
						     INTENT_RELATIVE_COLORIMETRIC, flags);

	cmsCloseProfile(to);

	return transform;
}

/* Each column of the matrix is what one of the profile's primaries becomes in sRGB's. */
static bool set_matrix(struct color *color, cmsHPROFILE profile)
{
	static const float inputs[4][3] = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }, { 0, 0, 0 } };
	cmsHTRANSFORM transform = link_profiles(profile, TYPE_RGB_FLT,
						open_linear(known_primaries[0].xy), TYPE_RGB_FLT,
						0);
	unsigned int from, to;
	float light[4][3];

	if (!transform)
		return false;
	cmsDoTransform(transform, inputs, light, 4);
	cmsDeleteTransform(transform);

	for (from = 0; from < 3 && color->channels == 3; from++) {
		for (to = 0; to < 3; to++) {
			color->matrix[to][from] = light[from][to] - light[3][to];
			if (fabsf(color->matrix[to][from] - inputs[to][from]) > MATRIX_TOLERANCE)
				color->mixes = true;
		}
	}

	return true;
}

bool color_set_primaries(struct color *color, const double xy[4][2])
{
	cmsHPROFILE profile;
	bool done;

	if (color->as_levels)
		return true;

	profile = xy[0][1] > 0 ? open_linear(xy) : NULL;
	done = profile && set_matrix(color, profile);
	if (profile)
		cmsCloseProfile(profile);

	return done || ignore("set of primary colors");
}

/* Tables of the profile's curves are exact, and many times faster than a transform. */
static bool set_curves(struct color *color, cmsHPROFILE profile, bool gray)
{
	static const cmsTagSignature tags[] = {
		cmsSigRedTRCTag, cmsSigGreenTRCTag, cmsSigBlueTRCTag,
	};
	const cmsToneCurve *curves[3];
	unsigned int c, i;

	for (c = 0; c < 3; c++) {
		curves[c] = cmsReadTag(profile, gray ? cmsSigGrayTRCTag : tags[c]);
		if (!curves[c])
			return false;
	}
	if (!gray && !set_matrix(color, profile))
		return false;

	for (c = 0; c < 3; c++)
		for (i = 0; i <= color->white; i++)
			color->light[c][i] = cmsEvalToneCurveFloat(curves[c],
								   (float)i / color->white);

	return true;
}

static bool apply_profile(struct color *color, cmsHPROFILE profile)
{
	cmsColorSpaceSignature space = cmsGetColorSpace(profile);
	bool gray = space == cmsSigGrayData, inks = space == cmsSigCmykData;
	u32 format;

	if (color->channels == 4 ? !inks : !gray && space != cmsSigRgbData)
		return false;
	if (!inks && cmsIsMatrixShaper(profile) && cmsGetPCS(profile) == cmsSigXYZData)
		return set_curves(color, profile, gray);

	/* raster.c hands over four words for each pixel, and inks as JPEG has them: 0 is full. */
	format = inks ? TYPE_CMYK_16_REV : gray ? TYPE_GRAY_16 | EXTRA_SH(3) : TYPE_RGBA_16;
	color->transform = link_profiles(profile, format, cmsCreate_sRGBProfile(), TYPE_RGBA_8,
					 inks ? cmsFLAGS_BLACKPOINTCOMPENSATION : 0);

	return color->transform;
}

bool color_set_profile(struct color *color, const void *icc, size_t size)
{
	cmsHPROFILE profile;
	bool done;

	if (color->as_levels)
		return true;

	profile = size ? cmsOpenProfileFromMem(icc, size) : NULL;
	done = profile && apply_profile(color, profile);
	if (profile)
		cmsCloseProfile(profile);

	return done || ignore("color profile");
}

bool color_set_code_points(struct color *color, const u8 codes[4])
{
	const struct curve *curve = NULL;
	bool known = codes[0] == H273_UNSPECIFIED;
	unsigned int i;

	if (color->as_levels)
		return true;
	if (codes[1] == H273_UNSPECIFIED && known && codes[3])
		return false;

	if (codes[1] == 16 || codes[1] == 18)
		input_fail("its curve is %s, for high dynamic range; save it in sRGB",
			   codes[1] == 16 ? "PQ" : "HLG");
	if (codes[2])
		input_refuse_model("YCbCr or the like");

	for (i = 0; i < ARRAY_SIZE(known_curves); i++)
		if (known_curves[i].code == codes[1])
			curve = &known_curves[i].curve;
	for (i = 0; i < ARRAY_SIZE(known_primaries); i++)
		if (known_primaries[i].code == codes[0])
			known = color_set_primaries(color, known_primaries[i].xy);
	if (!curve || !known)
		input_fail("its cICP chunk has the unsupported %s %u; save it in sRGB",
			   curve ? "primaries" : "transfer curve", codes[!curve]);

	for (i = 0; i < 3; i++)
		fill(color, i, curve, !codes[3]);

	return true;
}

void *color_make_profile(bool linear, u32 *size)
{
	cmsHPROFILE profile = linear ? open_linear(known_primaries[0].xy) : cmsCreate_sRGBProfile();
	cmsICCHeader *icc;

	if (!profile || !cmsSaveProfileToMem(profile, NULL, size))
		errx(EXIT_FAILURE, "cannot make a color profile");

	icc = allocate(*size);
	cmsSaveProfileToMem(profile, icc, size);
	cmsCloseProfile(profile);

	/* Without the time of day, the same image always gives the same file. */
	memset(&icc->date, 0, sizeof(icc->date));

	return icc;
}

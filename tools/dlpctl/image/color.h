/* SPDX-License-Identifier: GPL-2.0-only */
/* What the numbers in an image file mean: its transfer curve, and its primary colors. */

#ifndef DLPCTL_IMAGE_COLOR_H
#define DLPCTL_IMAGE_COLOR_H

#include <lcms2.h>
#include <linux/types.h>

/**
 * struct color - from a file's samples to linear light in sRGB's primaries
 * @channels: 1 for gray, 3 for red, green and blue, or 4 for printing inks
 * @white: the largest sample, at most 65535
 * @as_levels: the user takes the samples as light levels, so the file has no say
 * @light: for red, green and blue, the light of each sample, from 0 to 1
 * @mixes: the primaries are not sRGB's, so @matrix follows @light
 * @matrix: from the file's primaries to sRGB's
 * @transform: replaces all of that, and gives sRGB, for a profile that is not made of curves
 */
struct color {
	unsigned int channels, white;
	bool as_levels;
	float *light[3];
	bool mixes;
	float matrix[3][3];
	cmsHTRANSFORM transform;
};

/* Until it is told otherwise, @color is sRGB. */
void color_init(struct color *color, unsigned int channels, unsigned int white, bool as_levels);
void color_free(struct color *color);

/* Whether the samples are light levels already. */
bool color_is_linear(const struct color *color);

/*
 * Each of these applies one thing that a file can say. It returns false if that is damaged or
 * says nothing, and the caller then goes on to the next in rank.
 */

/* The light is the sample to the power of @exponent, which has one value for each color. */
bool color_set_gammas(struct color *color, const double exponent[3]);
bool color_set_gamma(struct color *color, double exponent);
/* For each color, the light from 0 to 65535 of @count evenly spaced samples. */
bool color_set_tables(struct color *color, u16 *const tables[3], unsigned int count);
/* The CIE x and y of white, red, green and blue. */
bool color_set_primaries(struct color *color, const double xy[4][2]);
bool color_set_profile(struct color *color, const void *icc, size_t size);
/* The four bytes of ITU-T H.273: primaries, transfer curve, matrix and full range. */
bool color_set_code_points(struct color *color, const u8 codes[4]);

/* An ICC profile of sRGB, or of linear light in its primaries. The caller frees it. */
void *color_make_profile(bool linear, u32 *size);

#endif

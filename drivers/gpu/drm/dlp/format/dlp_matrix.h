/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_MATRIX_H
#define DLP_MATRIX_H

#include "dlp_curve.h"

struct dlp_impl;

#define DLP_LUT_SIZE		256

/* What comes out of the matrix has four bits below those of a byte. */
#define DLP_MATRIX_STEP		16
#define DLP_MATRIX_FULL		(255 * DLP_MATRIX_STEP)

/**
 * struct dlp_color_steps - KMS's color properties, in their order. Any may be NULL
 * @degamma: %DLP_LUT_SIZE entries
 * @ctm: nine coefficients, row by row, each a sign bit and then 31.32 bits
 * @gamma: %DLP_LUT_SIZE entries
 */
struct dlp_color_steps {
	const struct dlp_gamma *degamma;
	const u64 *ctm;
	const struct dlp_gamma *gamma;
};

/**
 * struct dlp_matrix_row - how one color is mixed
 * @weight: of red, green and blue
 * @shift: takes the weighted sum to the scale of %DLP_MATRIX_FULL
 */
struct dlp_matrix_row {
	s16 weight[3];
	s16 shift;
};

/**
 * struct dlp_matrix - a color matrix, and all that follows it
 * @rows: for red, green and blue
 * @light: for each color and each result of its row
 * @joined: working memory for dlp_matrix_init()
 */
struct dlp_matrix {
	struct dlp_matrix_row rows[3];
	u16 light[3][DLP_MATRIX_FULL + 1];
	struct dlp_gamma joined[DLP_LUT_SIZE];
};

const struct dlp_matrix *dlp_matrix_init(struct dlp_matrix *matrix, struct dlp_curve *curve,
					 bool srgb, const struct dlp_color_steps *steps);
void dlp_matrix_apply(const struct dlp_matrix *matrix, const struct dlp_impl *impl, u16 *light,
		      unsigned int count);

#endif

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The color steps: a table, a matrix and another table, after which the result is
 * decoded as a monitor would. Without a matrix, all of that folds into the curve
 * that the formatter applies anyway. With one, the curve is only the first table.
 */

#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "dlp_compose_loops.h"
#include "dlp_matrix.h"

/* A 16-bit value is its byte, twice. */
#define BYTE_TO_WORD	0x101

#define CTM_SIGN	BIT_ULL(63)
#define CTM_BITS	32
/* This takes the darkest byte to full light. Larger coefficients are taken as this. */
#define CTM_MAX		(255ULL << CTM_BITS)

/* The bits below a weight's point, if its row has no coefficient of 2 or more. */
#define WEIGHT_BITS	14
#define WEIGHT_MAX	0x7fff

/* Returns true if the row passes color @own through unchanged. */
static bool set_row(struct dlp_matrix_row *row, const u64 *ctm, unsigned int own)
{
	unsigned int bits = WEIGHT_BITS, c;
	bool identity = true;
	u64 size[3];

	for (c = 0; c < 3; c++) {
		size[c] = min(ctm[c] & ~CTM_SIGN, CTM_MAX);
		while (size[c] >> (CTM_BITS - bits) >= WEIGHT_MAX)
			bits--;
	}

	for (c = 0; c < 3; c++) {
		int weight = ((size[c] >> (CTM_BITS - bits - 1)) + 1) / 2;

		row->weight[c] = ctm[c] & CTM_SIGN ? -weight : weight;
		identity &= row->weight[c] == (c == own) << bits;
	}

	row->shift = bits + __ffs64(DLP_LIGHT_FULL / DLP_MATRIX_FULL);

	return identity;
}

static u32 between(u32 low, u32 high, u32 rest)
{
	return DIV_ROUND_CLOSEST(low * (BYTE_TO_WORD - rest) + high * rest, BYTE_TO_WORD);
}

/* Takes a 16-bit @value of color @c through a table, with straight lines between the entries. */
static u32 look_up(const struct dlp_gamma *table, unsigned int c, u32 value)
{
	u32 byte = value / BYTE_TO_WORD, rest = value % BYTE_TO_WORD;

	return table ? between(table[byte].rgb[c], table[byte + !!rest].rgb[c], rest) : value;
}

/*
 * @decode gives the light of each byte. A matrix that is given bytes makes bytes, as
 * it does for a monitor, so that it shows just what a client could have drawn itself.
 */
static void set_light(struct dlp_matrix *matrix, const struct dlp_gamma *gamma, const u16 *decode,
		      bool bytes)
{
	unsigned int c, i;

	for (c = 0; c < 3; c++) {
		for (i = 0; i <= DLP_MATRIX_FULL; i++) {
			u32 value = bytes ? DIV_ROUND_CLOSEST(i, DLP_MATRIX_STEP) * BYTE_TO_WORD :
					    DIV_ROUND_CLOSEST(i * BYTE_TO_WORD, DLP_MATRIX_STEP);
			u32 byte, rest;

			value = look_up(gamma, c, value);
			byte = value / BYTE_TO_WORD;
			rest = value % BYTE_TO_WORD;
			matrix->light[c][i] = between(decode[byte], decode[byte + !!rest], rest);
		}
	}
}

/**
 * dlp_matrix_init() - prepare a job's color steps
 * @matrix: is filled in, as far as it is needed
 * @curve: is filled in, and is to be the job's curve
 * @srgb: the result of @steps is sRGB, and not levels of light
 * @steps: are not needed afterward
 *
 * Return: the job's matrix, which is @matrix, or NULL if @curve does it all.
 */
const struct dlp_matrix *dlp_matrix_init(struct dlp_matrix *matrix, struct dlp_curve *curve,
					 bool srgb, const struct dlp_color_steps *steps)
{
	const struct dlp_gamma *table = steps->gamma;
	bool mixes = false, bytes;
	unsigned int c, i;

	for (c = 0; steps->ctm && c < 3; c++)
		mixes |= !set_row(&matrix->rows[c], steps->ctm + 3 * c, c);

	if (mixes) {
		dlp_curve_init(curve, false, steps->degamma);
		bytes = curve->identity;
		dlp_curve_init(curve, srgb, NULL);
		set_light(matrix, steps->gamma, curve->light[0], bytes);
		dlp_curve_init(curve, false, steps->degamma);

		return matrix;
	}

	if (steps->degamma) {
		for (i = 0; i < DLP_LUT_SIZE; i++)
			for (c = 0; c < 3; c++)
				matrix->joined[i].rgb[c] = look_up(steps->gamma, c,
								   steps->degamma[i].rgb[c]);
		table = matrix->joined;
	}
	dlp_curve_init(curve, srgb, table);

	return NULL;
}
EXPORT_SYMBOL_GPL(dlp_matrix_init);

/*
 * Finishes three lines that the curve has made, DLP_LINE_STRIDE apart. @count is a
 * multiple of 8.
 */
void dlp_matrix_apply(const struct dlp_matrix *matrix, const struct dlp_impl *impl, u16 *light,
		      unsigned int count)
{
	unsigned int c;
	u16 *at;

	impl->compose->matrix(matrix, light, count);

	/* No vector unit looks up a table of this size. Four loads at once hide their delay. */
	for (c = 0; c < 3; c++, light += DLP_LINE_STRIDE) {
		const u16 *table = matrix->light[c];

		for (at = light; at < light + count; at += 4) {
			u16 first = table[at[0]], second = table[at[1]];
			u16 third = table[at[2]], fourth = table[at[3]];

			at[0] = first;
			at[1] = second;
			at[2] = third;
			at[3] = fourth;
		}
	}
}

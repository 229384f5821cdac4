// SPDX-License-Identifier: GPL-2.0-only
/* Composition's inner loops in plain C. They define the bits that the others must give. */

#include <linux/minmax.h>

#include "dlp_portable_compose.h"

/* The bytes of an XRGB8888 pixel. */
enum { BLUE, GREEN, RED, ALPHA };

static void interleave(const u8 *bytes, u8 *out, unsigned int count)
{
	for (; count; count--, bytes++, out += 4) {
		out[RED] = bytes[0];
		out[GREEN] = bytes[DLP_LINE_STRIDE];
		out[BLUE] = bytes[2 * DLP_LINE_STRIDE];
	}
}

static int scale(int value, int weight)
{
	return (value * weight + (1 << 14)) >> 15;
}

static u8 video_byte(int color)
{
	return clamp((color + (1 << (DLP_VIDEO_BITS - 1))) >> DLP_VIDEO_BITS, 0, 255);
}

static void video(const struct dlp_video_line *line, unsigned int x, u8 *out, unsigned int count)
{
	const struct dlp_video_weights w = *line->weights;
	const u8 *luma = line->luma, *chroma = line->chroma ?: luma + 1;
	size_t step = line->chroma ? 1 : 2;

	for (; count; count--, x++, out += 4) {
		int y = scale(luma[x * step] * 128, w.luma) + w.black;
		int cb = (chroma[(x & ~1) * step] - 128) * 256;
		int cr = (chroma[(x | 1) * step] - 128) * 256;

		out[RED] = video_byte(y + scale(cr, w.red_cr));
		out[GREEN] = video_byte(y + scale(cb, w.green_cb) + scale(cr, w.green_cr));
		out[BLUE] = video_byte(y + scale(cb, w.blue_cb));
	}
}

/* a * b / 255, to the nearest. */
static unsigned int times(unsigned int a, unsigned int b)
{
	unsigned int product = a * b + 128;

	return (product + (product >> 8)) >> 8;
}

/* Each product is rounded to a byte, so that a plane looks as if pixman had drawn it. */
static void over(const struct dlp_layer *layer, const u8 *pixels, u8 *out, unsigned int count)
{
	unsigned int red = layer->format == DLP_PIXEL_XBGR8888 ? BLUE : RED;
	enum dlp_blend blend = layer->blend;
	unsigned int alpha = layer->alpha;

	for (; count; count--, pixels += 4, out += 4) {
		unsigned int covered = blend ? times(pixels[ALPHA], alpha) : alpha;
		unsigned int own = blend == DLP_BLEND_COVERAGE ? covered : alpha;
		unsigned int rest = DLP_OPAQUE - covered;

		out[RED] = min(times(pixels[red], own) + times(out[RED], rest), 255U);
		out[GREEN] = min(times(pixels[GREEN], own) + times(out[GREEN], rest), 255U);
		out[BLUE] = min(times(pixels[RED - red], own) + times(out[BLUE], rest), 255U);
	}
}

static void apply_matrix(const struct dlp_matrix *matrix, u16 *light, unsigned int count)
{
	unsigned int c;

	for (; count; count--, light++) {
		int red = light[0], green = light[DLP_LINE_STRIDE];
		int blue = light[2 * DLP_LINE_STRIDE];

		for (c = 0; c < 3; c++) {
			const struct dlp_matrix_row *row = &matrix->rows[c];
			int sum = red * row->weight[0] + green * row->weight[1] +
				  blue * row->weight[2] + (1 << (row->shift - 1));

			light[c * DLP_LINE_STRIDE] = clamp(sum >> row->shift, 0, DLP_MATRIX_FULL);
		}
	}
}

const struct dlp_compose_loops dlp_portable_compose = {
	.interleave = interleave,
	.video = video,
	.over = over,
	.matrix = apply_matrix,
};

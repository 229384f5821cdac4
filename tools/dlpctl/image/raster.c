// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "common/memory.h"
#include "image/input.h"
#include "image/raster.h"

/*
 * A larger image is shrunk by a whole factor as it is read, so that it is never in memory
 * whole. What is left has a quarter of this or more, which is more than any DMD's mode.
 */
#define KEPT_PIXELS	(4096 * 4096)
#define SHRUNK_PIXELS	(KEPT_PIXELS / 2)

/**
 * struct raster_work - the state of the conversion
 * @image: the result
 * @y: the lines that have been added
 * @shift: brings a sample of more than 16 bits down to that
 * @peak: the largest sample of a color so far
 * @encoded: for each color, the image's byte for each sample
 * @from_light: the image's byte for light from 0 to 65535, if the colors are mixed
 * @to_light: the light of each of the image's bytes
 * @factor: by which the image shrinks
 * @pixels: one line of the file, converted
 * @sums: the light of the image's next line, so far
 * @words: one line of the file, with four samples for each pixel
 */
struct raster_work {
	struct image image;
	unsigned int y, shift;
	u32 peak;
	u8 encoded[3][U16_MAX + 1], from_light[U16_MAX + 1];
	float to_light[256];
	unsigned int factor;
	u8 *pixels;
	float (*sums)[3];
	u16 (*words)[4];
};

void raster_begin(struct raster *raster, long long width, long long height, unsigned int channels,
		  bool alpha, u32 white)
{
	struct raster_work *work;

	input_check_size(width, height);
	work = allocate(sizeof(*work));
	raster->work = work;
	raster->width = width;
	raster->height = height;
	raster->white = white;
	raster->stride = channels + alpha;
	raster->line = allocate(width * raster->stride * sizeof(*raster->line));

	while (white >> work->shift > U16_MAX)
		work->shift++;
	color_init(&raster->color, channels, white >> work->shift, raster->as_levels);

	work->factor = width * height > KEPT_PIXELS ?
		       ceil(sqrt((double)width * height / SHRUNK_PIXELS)) : 1;
	work->image = image_new(DIV_ROUND_UP(width, work->factor),
				DIV_ROUND_UP(height, work->factor));
	work->pixels = allocate(width * PIXEL_BYTES);
	work->sums = allocate(work->image.width * sizeof(*work->sums));
	work->words = allocate(width * sizeof(*work->words));
}

/* Light levels stay that, so each reaches its mirror unchanged. Any other curve becomes sRGB. */
static void make_tables(const struct color *color, struct raster_work *work)
{
	bool linear = color_is_linear(color);
	unsigned int c, i;

	work->image.linear = linear;
	for (c = 0; c < 3; c++)
		for (i = 0; i <= color->white; i++)
			work->encoded[c][i] = linear ? DIV_ROUND_CLOSEST(255 * i, color->white) :
						       light_to_byte(color->light[c][i], true);
	for (i = 0; i <= U16_MAX && color->mixes; i++)
		work->from_light[i] = light_to_byte((float)i / U16_MAX, !linear);
	for (i = 0; i < 256; i++)
		work->to_light[i] = byte_to_light(i, !linear);
}

/* Gives each pixel red, green, blue and a fourth sample, from 0 to the color's white. */
static void spread(const struct raster *raster, struct raster_work *work)
{
	unsigned int x, c, channels = raster->color.channels, step = channels > 1;
	bool has_fourth = raster->stride % 2 == 0;
	const u32 *in = raster->line;
	u32 peak = work->peak;

	for (x = 0; x < raster->width; x++, in += raster->stride) {
		for (c = 0; c < 3; c++) {
			peak = max(peak, in[c * step]);
			work->words[x][c] = min(in[c * step], raster->white) >> work->shift;
		}
		work->words[x][3] = (has_fourth ? in[raster->stride - 1] : raster->white) >>
				    work->shift;
	}
	work->peak = peak;
}

static void encode(const struct raster *raster, struct raster_work *work, u8 *out)
{
	unsigned int x, c;

	for (x = 0; x < raster->width; x++, out += PIXEL_BYTES)
		for (c = 0; c < 3; c++)
			out[c] = work->encoded[c][work->words[x][c]];
}

static void mix(const struct raster *raster, struct raster_work *work, u8 *out)
{
	const struct color *color = &raster->color;
	unsigned int x, c;

	for (x = 0; x < raster->width; x++, out += PIXEL_BYTES) {
		const u16 *in = work->words[x];

		for (c = 0; c < 3; c++) {
			float light = color->matrix[c][0] * color->light[0][in[0]] +
				      color->matrix[c][1] * color->light[1][in[1]] +
				      color->matrix[c][2] * color->light[2][in[2]];

			out[c] = work->from_light[(u16)(clamp(light, 0.0f, 1.0f) * U16_MAX + 0.5f)];
		}
	}
}

static void transform(const struct raster *raster, struct raster_work *work, u8 *out)
{
	unsigned int x, c, channels = max(raster->color.channels, 3u);

	for (x = 0; x < raster->width; x++)
		for (c = 0; c < channels; c++)
			work->words[x][c] = DIV_ROUND_CLOSEST(work->words[x][c] * (u32)U16_MAX,
							      raster->color.white);
	cmsDoTransform(raster->color.transform, work->words, out, raster->width);
}

static void darken(const struct raster *raster, const struct raster_work *work, u8 *out)
{
	unsigned int x, c;

	for (x = 0; x < raster->width; x++, out += PIXEL_BYTES)
		for (c = 0; c < 3; c++)
			out[c] = DIV_ROUND_CLOSEST(out[c] * work->words[x][3], raster->color.white);
}

static void convert(const struct raster *raster, struct raster_work *work, u8 *out)
{
	const struct color *color = &raster->color;

	spread(raster, work);
	if (color->transform)
		transform(raster, work, out);
	else if (color->mixes)
		mix(raster, work, out);
	else
		encode(raster, work, out);

	/* Alpha darkens, as under a compositor on black. So does black ink, lacking a profile. */
	if (color->channels == 4 ? !color->transform : raster->stride > color->channels)
		darken(raster, work, out);
}

/* Averages the light of each square of pixels, which at the edges may be cut short. */
static void shrink(const struct raster *raster, struct raster_work *work)
{
	unsigned int x, to, c, factor = work->factor, lines = work->y % factor + 1;
	const u8 *in = work->pixels;

	for (x = 0, to = 0; x < raster->width; to++)
		for (; x < min((to + 1) * factor, raster->width); x++, in += PIXEL_BYTES)
			for (c = 0; c < 3; c++)
				work->sums[to][c] += work->to_light[in[c]];
	if (lines < factor && work->y + 1 < raster->height)
		return;

	for (to = 0; to < work->image.width; to++) {
		unsigned int count = lines * min(factor, raster->width - to * factor);
		u8 *out = image_pixel(&work->image, to, work->y / factor);

		for (c = 0; c < 3; c++)
			out[c] = light_to_byte(work->sums[to][c] / count, !work->image.linear);
	}
	memset(work->sums, 0, work->image.width * sizeof(*work->sums));
}

void raster_add_line(struct raster *raster)
{
	struct raster_work *work = raster->work;

	if (!work->y)
		make_tables(&raster->color, work);

	if (work->factor == 1) {
		convert(raster, work, image_pixel(&work->image, 0, work->y));
	} else {
		convert(raster, work, work->pixels);
		shrink(raster, work);
	}
	work->y++;
}

void raster_add_bytes(struct raster *raster, const u8 *bytes)
{
	unsigned int i, count = raster->width * raster->stride;

	for (i = 0; i < count; i++)
		raster->line[i] = bytes[i];
	raster_add_line(raster);
}

/* A mask is often saved with the values 0 and 1, and a camera's 12 bits in a file of 16. */
static void warn_if_dark(u32 peak, u32 white)
{
	if (peak == 1 && white >= 15)
		warnx("%s: it is all but black: its values are only 0 and 1, and white is %u",
		      input_name(), white);
	else if (peak && white > 4095 && peak <= white / 16)
		warnx("%s: the image is very dark: its largest value is only %.2g %% of white",
		      input_name(), 100.0 * peak / white);
}

struct image raster_end(struct raster *raster)
{
	struct raster_work *work = raster->work;
	struct image image = work->image;

	warn_if_dark(work->peak, raster->white);

	free(work->words);
	free(work->sums);
	free(work->pixels);
	free(work);
	free(raster->line);
	color_free(&raster->color);

	image.file_width = raster->width;
	image.file_height = raster->height;
	image_turn_upright(&image, raster->orientation);

	return image;
}

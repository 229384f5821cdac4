// SPDX-License-Identifier: GPL-2.0-only
/*
 * Cuts the damage into strips, and walks down each of them a band at a time.
 * A line of a strip is read and decoded once, and stays in the L1 cache for as
 * long as the filter needs it.
 */

#include <linux/export.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "dlp_compose.h"
#include "dlp_format.h"
#include "dlp_loops.h"

/* Four lines of three colors then take 23 KiB, and small ARM cores have 32. */
#define STRIP_PIXELS	960
#define RING_LINES	4
/* Room before a line's first pixel. */
#define MARGIN		16

#define WEIGHT_ONE	32768

struct dlp_scratch {
	u16 ring[RING_LINES][DLP_MAX_SOURCES][DLP_LINE_STRIDE];
	u16 work[3][DLP_LINE_STRIDE];
	u16 line[DLP_MAX_SOURCES][DLP_LINE_STRIDE];	/* a sub-image's, before it is resampled */
	u8 bytes[DLP_TILE_ROWS][3][DLP_LINE_STRIDE];
	struct dlp_taps taps[STRIP_PIXELS / DLP_TAPS + 1];
	struct dlp_canvas canvas;
	struct dlp_job job;	/* stands in for one that has an image and no layers */
};

/**
 * struct strip - a rectangle of tiles, and the pixels that it needs
 * @job: the image
 * @scratch: working memory
 * @col: the first column of mirrors
 * @cols: columns of mirrors
 * @x: the first pixel that is read, counted after reflection
 * @span: the pixels that are read
 * @span_y: the line that @span is in
 * @span_end: up to this line, @span moves by its pitch
 * @entries: in a line of light, or in each half of a split one
 * @odd: where a line's odd pixels start if it is split, else 0
 * @ring: where pixel @x lies in the ring's first line
 * @at_border: the filter looks past the image's left or right border
 * @rgb: the job's colors are the pixels' channels
 * @by_segments: pixels become light in one step
 * @dark: a sub-image's dark columns at the left of the strip
 * @boxes: the lit columns that follow them; 0 unless the mode is a sub-image
 * @window: the light around the band in hand
 * @run: the tiles of the band in hand
 * @next_y: the first line that is not yet in the ring
 */
struct strip {
	const struct dlp_job *job;
	struct dlp_scratch *scratch;
	int col, cols;
	int x;
	struct dlp_span span;
	int span_y, span_end;
	unsigned int entries, odd;
	u16 *ring;
	bool at_border, rgb, by_segments;
	int dark, boxes;
	struct dlp_window window;
	struct dlp_run run;
	int next_y;
};

/* Bayer's matrix, in 256ths of a level. */
static const u16 square_dither[DLP_DITHER_SIZE * DLP_DITHER_SIZE] = {
	  2, 130,  34, 162,  10, 138,  42, 170,
	194,  66, 226,  98, 202,  74, 234, 106,
	 50, 178,  18, 146,  58, 186,  26, 154,
	242, 114, 210,  82, 250, 122, 218,  90,
	 14, 142,  46, 174,   6, 134,  38, 166,
	206,  78, 238, 110, 198,  70, 230, 102,
	 62, 190,  30, 158,  54, 182,  22, 150,
	254, 126, 222,  94, 246, 118, 214,  86,
};

/*
 * The same, turned by 45 degrees to lie along the diamonds' edges: upright, it
 * would draw vertical streaks. Starting one row down gives the other shift.
 */
static const u16 diamond_dither[(DLP_DITHER_SIZE + 1) * DLP_DITHER_SIZE] = {
	  2,  66,  18,  82,   6,  70,  22,  86,
	130, 226, 146, 250, 134, 230, 150, 254,
	122,  34,  98,  58, 126,  38, 102,  62,
	218, 162, 202, 186, 222, 166, 206, 190,
	 30,  94,  14,  78,  26,  90,  10,  74,
	158, 246, 142, 238, 154, 242, 138, 234,
	110,  54, 118,  46, 106,  50, 114,  42,
	198, 182, 214, 174, 194, 178, 210, 170,
	  2,  66,  18,  82,   6,  70,  22,  86,
};

size_t dlp_scratch_size(void)
{
	return sizeof(struct dlp_scratch);
}
EXPORT_SYMBOL_GPL(dlp_scratch_size);

/* Widens the pixels @x1 <= x < @x2 to whole chunks that lie within the image. */
static void choose_pixels(struct strip *s, int x1, int x2)
{
	const struct dlp_job *job = s->job;
	int width = job->mode->width;
	int count;

	x1 = round_down(max(x1, 0), DLP_CHUNK / 2);
	count = round_up(min(x2, width) - x1, DLP_CHUNK);
	s->x = min(x1, width - count);

	s->span.count = count;
	s->span.split = job->mode->filter == DLP_FILTER_QUINCUNX;

	s->entries = s->span.split ? count / 2 : count;
	s->odd = s->span.split ? DLP_LINE_ODD : 0;
	s->at_border = job->mode->filter != DLP_FILTER_NATIVE && (!s->x || s->x + count == width);
	/* The filters' loads are quicker if each tile's first entry is aligned. */
	s->ring = (u16 *)s->scratch->ring + MARGIN + (s->span.split ? s->x / 2 % 8 : 0);
}

/* A strip's lines are asked for from the top down. */
static const struct dlp_span *span_at(struct strip *s, int y)
{
	if (y < s->span_end)
		s->span.line += (y - s->span_y) * s->span.pitch;
	else
		s->span_end = dlp_compose_span(s->job, &s->scratch->canvas, s->x, y, &s->span);
	s->span_y = y;

	return &s->span;
}

/* The first color of pixel s->x in line @y. Beyond the image, the edge lines repeat. */
static u16 *ring_line(const struct strip *s, int y)
{
	unsigned int line = clamp(y, 0, s->job->mode->height - 1);

	return s->ring + line % RING_LINES * DLP_MAX_SOURCES * DLP_LINE_STRIDE;
}

static bool shows_rgb(const struct dlp_job *job)
{
	return job->num_colors == 3 && job->colors[0] == DLP_COLOR_RED &&
	       job->colors[1] == DLP_COLOR_GREEN && job->colors[2] == DLP_COLOR_BLUE;
}

/* Reads line @y as red, green and blue light. */
static void read_light(struct strip *s, int y, u16 *light)
{
	const struct dlp_job *job = s->job;
	const struct dlp_span *span = span_at(s, y);
	u8 *bytes = (u8 *)s->scratch->bytes;
	unsigned int c, at;

	if (s->by_segments) {
		job->impl->unpack_light(span, &job->curve->segments, light);
		return;
	}

	job->impl->unpack(span, bytes);
	for (c = 0; c < 3; c++, bytes += DLP_LINE_STRIDE, light += DLP_LINE_STRIDE)
		for (at = 0; at <= s->odd; at += DLP_LINE_ODD)
			job->impl->decode(job->curve, c, bytes + at, light + at, s->entries);
}

static void choose_colors(struct strip *s, const u16 *rgb, u16 *light)
{
	const struct dlp_job *job = s->job;
	unsigned int i, at;

	for (i = 0; i < job->num_colors; i++, light += DLP_LINE_STRIDE) {
		for (at = 0; at <= s->odd; at += DLP_LINE_ODD) {
			if (job->colors[i] == DLP_COLOR_WHITE)
				job->impl->luma(rgb + at, light + at, s->entries);
			else
				memcpy(light + at, rgb + job->colors[i] * DLP_LINE_STRIDE + at,
				       s->entries * sizeof(*light));
		}
	}
}

static void decode_line(struct strip *s, int y, u16 *light)
{
	u16 *rgb = s->rgb ? light : (u16 *)s->scratch->work;
	size_t i, odd = s->odd, entries = s->entries;

	read_light(s, y, rgb);
	for (i = 0; s->job->matrix && i <= odd; i += DLP_LINE_ODD)
		dlp_matrix_apply(s->job->matrix, s->job->impl, rgb + i, entries);
	if (!s->rgb)
		choose_colors(s, rgb, light);

	if (!s->at_border)
		return;

	/* The edge pixels repeat. */
#pragma GCC unroll 3
	for (i = 0; i < DLP_MAX_SOURCES; i++, light += DLP_LINE_STRIDE) {
		*(light + odd - 1) = light[0];
		light[entries] = light[odd + entries - 1];
	}
}

/* Brings the lines @top to @bottom into the ring. */
static void decode_lines(struct strip *s, int top, int bottom)
{
	u16 *line = (u16 *)s->scratch->line + MARGIN;

	bottom = min(bottom, s->job->mode->height - 1);

	for (s->next_y = max(s->next_y, top); s->next_y <= bottom; s->next_y++) {
		u16 *kept = ring_line(s, s->next_y);

		decode_line(s, s->next_y, s->boxes ? line : kept);
		if (s->boxes)
			s->job->impl->resample(line - 1, s->scratch->taps, kept + s->dark,
					       s->boxes, s->job->num_colors);
	}
}

static const u16 *band_dither(const struct dlp_job *job, unsigned int band)
{
	unsigned int row = band * DLP_TILE_ROWS % DLP_DITHER_SIZE;

	if (job->part->diamond)
		return &diamond_dither[(row + job->shift_left) * DLP_DITHER_SIZE];

	return &square_dither[row * DLP_DITHER_SIZE];
}

/* Each byte is a level already. */
static void copy_band(struct strip *s, int band)
{
	const struct dlp_job *job = s->job;
	u8 (*bytes)[3][DLP_LINE_STRIDE] = s->scratch->bytes;
	const struct dlp_span upper = *span_at(s, band * DLP_TILE_ROWS);
	const struct dlp_span *lower = span_at(s, band * DLP_TILE_ROWS + 1);
	struct dlp_run run = s->run;
	unsigned int i;

	if (s->rgb && job->impl->pack_pixels && dlp_pixel_bits(upper.format) == 32 &&
	    upper.format == lower->format && upper.reverse == lower->reverse) {
		job->impl->pack_pixels(&upper, lower->line + 4 * ((long)lower->x - (long)upper.x),
				       run.out);
		return;
	}

	job->impl->unpack(&upper, (u8 *)bytes[0]);
	job->impl->unpack(lower, (u8 *)bytes[1]);

	for (i = 0; i < job->num_colors; i++, run.out += DLP_GROUP_BYTES)
		job->impl->pack(bytes[0][job->colors[i]], bytes[1][job->colors[i]], &run);
}

static void native_band(struct strip *s, int band)
{
	int y = band * DLP_TILE_ROWS;
	struct dlp_window *w = &s->window;

	decode_lines(s, y, y + 1);
	w->middle[0] = ring_line(s, y);
	w->middle[1] = ring_line(s, y + 1);
	w->dither = band_dither(s->job, band);
	s->job->impl->filter[DLP_FILTER_NATIVE](w, &s->run);
}

static void half_band(struct strip *s, int band)
{
	struct dlp_window *w = &s->window;
	int skip = s->col - s->x;

	decode_lines(s, band - 1, band + 1);
	w->outer[0] = ring_line(s, band - 1) + skip;
	w->middle[0] = ring_line(s, band) + skip;
	w->middle[1] = w->middle[0];
	w->outer[1] = ring_line(s, band + 1) + skip;
	w->dither = band_dither(s->job, band);
	s->job->impl->filter[DLP_FILTER_HALF](w, &s->run);
}

static void quincunx_band(struct strip *s, int band)
{
	int y = band * DLP_TILE_ROWS, even = s->col - s->x / 2, odd = even + DLP_LINE_ODD;
	struct dlp_window *w = &s->window;
	/* The half of a split line that has the upper row's middles, and the other half. */
	int own = w->lean > 0 ? odd : even, other = w->lean > 0 ? even : odd;
	const u16 *upper = ring_line(s, y), *lower = ring_line(s, y + 1);

	decode_lines(s, y - 1, y + 2);
	w->outer[0] = ring_line(s, y - 1) + own;
	w->middle[0] = upper + own;
	w->inner[0] = upper + other;
	w->middle[1] = lower + other;
	w->inner[1] = lower + own;
	w->outer[1] = ring_line(s, y + 2) + other;
	w->dither = band_dither(s->job, band);
	s->job->impl->filter[DLP_FILTER_QUINCUNX](w, &s->run);
}

/*
 * In a sub-image, a mirror takes the average of a box around its center that is
 * one column wide and one row high. The boxes tile the image as bricks do, so
 * no light is lost.
 *
 * Odd and even rows lie half a column apart, so both are made of the same half
 * boxes. A half box is less than a pixel wide, and blends two pixels. For each line,
 * the ring holds the boxes of both kinds of row. A row is less than a line high, and
 * blends two such lines.
 */

/* Nothing else writes to the ring's dark columns. */
static void box_darken(struct strip *s)
{
	u16 *half = s->ring;
	int lit_end = s->dark + s->boxes, i;

	for (i = 0; i < RING_LINES * DLP_MAX_SOURCES * 2; i++, half += DLP_LINE_ODD) {
		memset(half, 0, s->dark * sizeof(*half));
		memset(half + lit_end, 0, (s->cols - lit_end) * sizeof(*half));
	}
}

static void box_prepare(struct strip *s)
{
	const struct dlp_mode *mode = s->job->mode;
	/* The strip's columns that show the image, counted from the image's left. */
	int border = (s->job->part->cols - mode->cols) / 2, first = max(s->col - border, 0);
	int end = min(s->col + s->cols - border, (int)mode->cols);
	/* Lengths in which a quarter of a column is mode->width. */
	int pixel = 4 * mode->cols, half_box = 2 * mode->width;
	int n;

	choose_pixels(s, (4 * first - 1) * mode->width / pixel,
		      DIV_ROUND_UP((4 * end + 1) * mode->width, pixel));
	s->dark = first + border - s->col;
	s->boxes = end - first;
	if (s->boxes < s->cols)
		box_darken(s);

	for (n = 0; n < 2 * s->boxes + DLP_TAPS; n++) {
		struct dlp_taps *taps = &s->scratch->taps[n / DLP_TAPS];
		/* From the pixel before s->x, so that nothing is negative. */
		int left = (4 * first - 1) * mode->width - (s->x - 1) * pixel +
			   max(n - (DLP_TAPS - 1), 0) * half_box;
		int x = left / pixel, i = n % DLP_TAPS;

		if (!i)
			taps->first = x;
		taps->index[2 * i] = 2 * (x - taps->first);
		taps->index[2 * i + 1] = 2 * (x - taps->first) + 1;
		taps->weight[i] = max(left % pixel + half_box - pixel, 0) * WEIGHT_ONE / half_box;
	}
}

static void box_band(struct strip *s, int band)
{
	const struct dlp_job *job = s->job;
	const struct dlp_mode *mode = job->mode;
	int row = band * DLP_TILE_ROWS - (job->part->rows - mode->rows) / 2, i;
	const struct dlp_run *run = &s->run;
	struct dlp_window *w = &s->window;

	if (row < 0 || row >= mode->rows) {
		memset(run->out, 0, run->tiles * run->tile_bytes);
		return;
	}

	decode_lines(s, row * mode->height / mode->rows,
		     ((row + DLP_TILE_ROWS) * mode->height - 1) / mode->rows);

	for (i = 0; i < DLP_TILE_ROWS; i++, row++) {
		int half = i != job->shift_left ? DLP_LINE_ODD : 0;
		int y = row * mode->height / mode->rows;
		int spill = max((row + 1) * mode->height - (y + 1) * mode->rows, 0);

		w->middle[i] = ring_line(s, y) + half;
		w->outer[i] = ring_line(s, y + !!spill) + half;
		w->weight[i] = spill * WEIGHT_ONE / mode->height;
	}
	w->dither = band_dither(job, band);
	job->impl->filter[DLP_FILTER_SUB_IMAGE](w, run);
}

static bool bytes_are_levels(const struct dlp_job *job)
{
	unsigned int i;

	for (i = 0; i < job->num_colors; i++)
		if (job->colors[i] == DLP_COLOR_WHITE)
			return false;

	return job->curve->identity && !job->matrix;
}

static void format_strip(const struct dlp_job *job, struct dlp_scratch *scratch,
			 unsigned int tile, unsigned int tiles, unsigned int band, unsigned int end,
			 void (*pause)(void))
{
	size_t tile_bytes = job->num_colors * DLP_GROUP_BYTES;
	size_t band_bytes = dlp_part_band_tiles(job->part) * tile_bytes;
	void (*format_band)(struct strip *s, int band) = native_band;
	const struct dlp_impl *impl = job->impl;
	struct strip s = {
		.job = job,
		.scratch = scratch,
		.col = tile * DLP_TILE_COLS,
		.cols = tiles * DLP_TILE_COLS,
		.rgb = shows_rgb(job),
		.by_segments = job->impl->unpack_light && job->curve->segmented,
		.window.lean = job->shift_left ? 1 : -1,
		.run.out = (u8 *)job->tiles + band * band_bytes + tile * tile_bytes,
		.run.tile_bytes = tile_bytes,
		.run.tiles = tiles,
	};

	switch (job->mode->filter) {
	case DLP_FILTER_NATIVE:
		choose_pixels(&s, s.col, s.col + s.cols);
		if (bytes_are_levels(job))
			format_band = copy_band;
		break;
	case DLP_FILTER_HALF:
		choose_pixels(&s, s.col - 1, s.col + s.cols + 1);
		format_band = half_band;
		break;
	case DLP_FILTER_QUINCUNX:
		choose_pixels(&s, 2 * s.col - 1, 2 * (s.col + s.cols) + 1);
		format_band = quincunx_band;
		break;
	case DLP_FILTER_SUB_IMAGE:
		box_prepare(&s);
		format_band = box_band;
		break;
	}

	for (; band < end; band++, s.run.out += band_bytes) {
		dlp_impl_begin(impl);
		format_band(&s, band);
		dlp_impl_end(impl);
		if (pause)
			pause();
	}
}

void dlp_format_with_pauses(const struct dlp_job *job, struct dlp_scratch *scratch,
			    const u64 *damage, unsigned int first, unsigned int end,
			    void (*pause)(void))
{
	/* The ring has two entries for each mirror if the image is wider than its mirrors. */
	unsigned int widest = STRIP_PIXELS / DLP_TILE_COLS >> (job->mode->width > job->mode->cols);
	unsigned int next, tile, left, tiles;

	if (job->pixels) {
		scratch->job = *job;
		dlp_job_fill_screen(&scratch->job, job->pixels, job->pitch, job->format);
		scratch->job.layers[0].x = job->x;
		job = &scratch->job;
	}

	for (; first < end; first = next) {
		u64 mask = damage[first];

		/* Bands with the same damage share the lines between them. */
		for (next = first + 1; next < end && damage[next] == mask;)
			next++;

		while (mask) {
			for (left = dlp_take_run(&mask, &tile); left; left -= tiles) {
				tiles = left / DIV_ROUND_UP(left, widest);
				format_strip(job, scratch, tile, tiles, first, next, pause);
				tile += tiles;
			}
		}
	}
}
EXPORT_SYMBOL_GPL(dlp_format_with_pauses);

void dlp_format(const struct dlp_job *job, struct dlp_scratch *scratch, const u64 *damage,
		unsigned int first, unsigned int end)
{
	dlp_format_with_pauses(job, scratch, damage, first, end, NULL);
}
EXPORT_SYMBOL_GPL(dlp_format);

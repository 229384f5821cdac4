// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gives the formatter the pixels of the screen, a part of a line at a time. Where
 * one layer is all that there is to see, they are read where they lie. Elsewhere
 * the layers are blended into a line that stays in the L1 cache.
 */

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "dlp_compose.h"
#include "dlp_compose_loops.h"

/*
 * For the limited range, then for the full range. With Kr, Kg and Kb the shares of
 * red, green and blue in Y, the encodings define:
 *
 *	R = Y + 2 (1 - Kr) Cr	B = Y + 2 (1 - Kb) Cb	G = (Y - Kr R - Kb B) / Kg
 *
 * In the limited range, Y spans 219 codes from 16 on, and Cb and Cr span 224.
 */
static const struct dlp_video_weights video_weights[][2] = {
	[DLP_ENCODING_BT601] = {	/* Kr = 0.299, Kb = 0.114 */
		{ 19077, -1192, 13075, -3209, -6660, 16525 },
		{ 16384, 0, 11485, -2819, -5850, 14516 },
	},
	[DLP_ENCODING_BT709] = {	/* Kr = 0.2126, Kb = 0.0722 */
		{ 19077, -1192, 14686, -1747, -4366, 17305 },
		{ 16384, 0, 12901, -1535, -3835, 15201 },
	},
	[DLP_ENCODING_BT2020] = {	/* Kr = 0.2627, Kb = 0.0593 */
		{ 19077, -1192, 13752, -1535, -5328, 17545 },
		{ 16384, 0, 12080, -1348, -4681, 15412 },
	},
};

/* The line of @layer's image that is on line @y of the screen. */
static int image_row(const struct dlp_layer *layer, int y)
{
	y -= layer->top;

	return layer->reflect_y ? layer->height - 1 - y : y;
}

/* Where in such a line those @count pixels start that are on the screen from column @x on. */
static unsigned int image_column(const struct dlp_layer *layer, int x, int count)
{
	x -= layer->left;

	return layer->x + (layer->reflect_x ? layer->width - count - x : x);
}

/*
 * Returns a line of which the bytes @first <= byte < @end, and no others, can be read
 * quickly. If @layer is not cached, they are copied to @room for that.
 */
static const u8 *cached(const struct dlp_job *job, const struct dlp_layer *layer, const u8 *line,
			size_t first, size_t end, void *room)
{
	if (!layer->uncached)
		return line;

	job->impl->fetch(room, line + first, end - first);

	return (const u8 *)room - first;
}

/* The same for @count pixels from @x on, in line @row of an image that is not video. */
static __always_inline const u8 *image_line(const struct dlp_job *job,
					    const struct dlp_layer *layer, int row, size_t x,
					    size_t count, void *room)
{
	const u8 *line = (const u8 *)layer->pixels + row * layer->pitch;
	unsigned int bits;

	if (!layer->uncached)
		return line;

	bits = dlp_pixel_bits(layer->format);

	return cached(job, layer, line, x * bits / 8, DIV_ROUND_UP((x + count) * bits, 8), room);
}

static void convert_video(const struct dlp_job *job, struct dlp_canvas *canvas,
			  const struct dlp_layer *layer, int row, unsigned int x,
			  unsigned int count, u32 *out)
{
	/* Two pixels share their chroma. */
	size_t first = round_down(x, 2), end = round_up(x + count, 2);
	struct dlp_video_line line = {
		.luma = (const u8 *)layer->pixels + row * layer->pitch,
		.weights = &video_weights[layer->encoding][layer->full_range],
	};

	if (layer->format == DLP_PIXEL_NV12) {
		line.luma = cached(job, layer, line.luma, x, x + count, canvas->bytes[0]);
		line.chroma = (const u8 *)layer->chroma +
			      (row + layer->odd_line) / 2 * layer->chroma_pitch;
		line.chroma = cached(job, layer, line.chroma, first, end, canvas->bytes[1]);
	} else {
		line.luma = cached(job, layer, line.luma, 2 * first, 2 * end, canvas->bytes);
	}

	job->impl->compose->video(&line, x, (u8 *)out, count);
}

/* For pixels of fewer than 32 bits. */
static void widen(const struct dlp_job *job, struct dlp_canvas *canvas,
		  const struct dlp_layer *layer, int row, unsigned int x, unsigned int count,
		  u32 *out)
{
	unsigned int bits = dlp_pixel_bits(layer->format), rest = count % DLP_CHUNK;
	u8 *bytes = (u8 *)canvas->bytes;
	struct dlp_span span = {
		.line = image_line(job, layer, row, x, count, canvas->layer),
		.x = x,
		.count = count - rest,
		.format = layer->format,
	};

	if (span.count)
		job->impl->unpack(&span, bytes);

	/* A whole chunk might reach beyond the framebuffer, so the last one is read from a copy. */
	if (rest) {
		size_t start = (size_t)(x + span.count) * bits;

		memmove(canvas->layer, span.line + start / 8,
			DIV_ROUND_UP(start % 8 + rest * bits, 8));
		span.line = (const u8 *)canvas->layer;
		span.x = start % 8;
		span.count = DLP_CHUNK;
		job->impl->unpack(&span, bytes + count - rest);
	}

	job->impl->compose->interleave(bytes, (u8 *)out, count);
}

static void reverse(u32 *first, u32 *last)
{
	for (; first < last; first++, last--) {
		u32 pixel = *first;

		*first = *last;
		*last = pixel;
	}
}

/*
 * Returns @layer's pixels from column @x of the screen's line @y on, with 32 bits
 * each. They are put in @room, unless the image has them in that form.
 */
static const void *fetch(const struct dlp_job *job, struct dlp_canvas *canvas,
			 const struct dlp_layer *layer, int x, int y, int count, u32 *room)
{
	size_t column = image_column(layer, x, count);
	int row = image_row(layer, y);
	const u8 *line = (const u8 *)layer->pixels + row * layer->pitch;

	if (dlp_layer_is_video(layer))
		convert_video(job, canvas, layer, row, column, count, room);
	else if (dlp_pixel_bits(layer->format) < 32)
		widen(job, canvas, layer, row, column, count, room);
	else if (layer->reflect_x || layer->uncached)
		job->impl->fetch((u8 *)room, line + 4 * column, 4 * count);
	else
		return line + 4 * column;

	if (layer->reflect_x)
		reverse(room, room + count - 1);

	return room;
}

/* The layer's colors come out as they are. Over black, premultiplied alpha changes nothing. */
static bool is_solid(const struct dlp_layer *layer, bool over_black)
{
	return layer->alpha == DLP_OPAQUE &&
	       (layer->blend == DLP_BLEND_NONE ||
		(layer->blend == DLP_BLEND_PREMULTIPLIED && over_black));
}

static bool covers(const struct dlp_layer *layer, int x, int count)
{
	return layer->left <= x && x + count <= layer->left + layer->width;
}

/* Draws @layer into @line, which holds @count pixels of the screen from @x, @y on. */
static void draw(const struct dlp_job *job, struct dlp_canvas *canvas,
		 const struct dlp_layer *layer, bool over_black, int x, int y, int count, u32 *line)
{
	bool copy = is_solid(layer, over_black) && layer->format != DLP_PIXEL_XBGR8888;
	int first = max(x, layer->left), end = min(x + count, layer->left + layer->width);
	u32 *out = line + (first - x);
	const void *pixels;

	if (over_black && !(copy && covers(layer, x, count)))
		memset(line, 0, count * sizeof(*line));

	pixels = fetch(job, canvas, layer, first, y, end - first, copy ? out : canvas->layer);
	if (!copy)
		job->impl->compose->over(layer, pixels, (u8 *)out, end - first);
	else if (pixels != out)
		memcpy(out, pixels, (end - first) * sizeof(*out));
}

/* Lists the layers that can be seen in part of a line, from the top down. Returns how many. */
static unsigned int find_layers(const struct dlp_job *job, int x, int y, int count,
				const struct dlp_layer **seen)
{
	unsigned int i = job->num_layers, found = 0;

	while (i--) {
		const struct dlp_layer *layer = &job->layers[i];

		if (y < layer->top || y >= layer->top + layer->height ||
		    x + count <= layer->left || x >= layer->left + layer->width)
			continue;

		seen[found++] = layer;
		if (is_solid(layer, false) && covers(layer, x, count))
			break;
	}

	return found;
}

/* How many lines follow the screen's line @y, in the job's order, before a layer begins or ends. */
static int lines_alike(const struct dlp_job *job, int y)
{
	int lines = job->mode->height;
	unsigned int i;

	for (i = 0; i < 2 * job->num_layers; i++) {
		int edge = job->layers[i / 2].top + i % 2 * job->layers[i / 2].height;
		int before = job->reflect_y ? y - edge : edge - 1 - y;

		if (before >= 0)
			lines = min(lines, before);
	}

	return lines;
}

/**
 * dlp_compose_span() - find or make part of a line of the screen
 * @job: the layers
 * @canvas: working memory
 * @x: the first pixel, counted after the job's reflections
 * @y: the line, likewise
 * @span: its count is given, and its split is left alone. The rest is filled in
 *
 * The format and the direction may differ from one line to the next. The pixels
 * last until another line of the same parity is asked for. The caller has called
 * dlp_impl_begin().
 *
 * Return: a line after @y. For the lines before that one, the caller may move @span
 * by its pitch instead of asking again.
 */
int dlp_compose_span(const struct dlp_job *job, struct dlp_canvas *canvas, int x, int y,
		     struct dlp_span *span)
{
	const struct dlp_layer *seen[DLP_MAX_LAYERS];
	int count = span->count, next = y + 1;
	unsigned int found, i;
	u32 *line;

	if (job->reflect_x)
		x = job->mode->width - count - x;
	if (job->reflect_y)
		y = job->mode->height - 1 - y;

	found = find_layers(job, x, y, count, seen);
	if (found == 1 && is_solid(seen[0], true) && covers(seen[0], x, count) &&
	    !dlp_layer_is_video(seen[0])) {
		long pitch = seen[0]->pitch;

		span->x = image_column(seen[0], x, count);
		span->line = image_line(job, seen[0], image_row(seen[0], y), span->x, count,
					canvas->lines[y % DLP_TILE_ROWS]);
		span->format = seen[0]->format;
		span->reverse = job->reflect_x != seen[0]->reflect_x;
		span->pitch = job->reflect_y != seen[0]->reflect_y ? -pitch : pitch;
		return seen[0]->uncached ? next : next + lines_alike(job, y);
	}

	line = canvas->lines[y % DLP_TILE_ROWS];
	if (!found)
		memset(line, 0, count * sizeof(*line));
	for (i = found; i--;)
		draw(job, canvas, seen[i], i == found - 1, x, y, count, line);

	span->line = (const u8 *)line;
	span->x = 0;
	span->format = DLP_PIXEL_XRGB8888;
	span->reverse = job->reflect_x;

	return next;
}

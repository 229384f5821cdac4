// SPDX-License-Identifier: GPL-2.0-only
/* dlpctl duty map: a history as a heat map, with the worst mirrors marked. */

#include <endian.h>
#include <err.h>
#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <linux/math.h>
#include <linux/minmax.h>

#include "commands/duty_map.h"
#include "common/json.h"
#include "common/number.h"
#include "common/options.h"
#include "device/dmd.h"
#include "device/history.h"
#include "image/draw.h"
#include "image/image.h"
#include "image/write.h"

#define DEFAULT_MARKS	3
#define MAX_MARKS	20

/* The layout, in pixels. */
#define MARGIN		64
#define FOOTER		160
#define SCALE_HEIGHT	32
#define MARK_RADIUS	12
#define MARK_SPACING	120

#define PAPER		WHITE
#define ALWAYS_OFF	0x2050b0
#define BALANCED	0xf0f0f0
#define ALWAYS_ON	0xc02020

struct mark {
	unsigned int col, row;
	u32 ppb;
};

/* The worst mirrors on one side. Both sides wear. */
struct side {
	const char *key, *name;
	int sign;
	unsigned int count;
	struct mark marks[MAX_MARKS];
};

static const struct pen ink = { BLACK, 2, 2 };

/* In pixels, which keeps the array's shape. */
static int mirror_width(const struct dlp_part *part)
{
	return part->diamond ? 2 : 1;
}

static double percent(double ppb)
{
	return ppb * 100 / DLP_DUTY_FULL_PPB;
}

static double mean_ppb(const struct history *history)
{
	size_t i, count = history->part->cols * history->part->rows;
	u64 sum = 0;

	for (i = 0; i < count; i++)
		sum += history_ppb(history, i);

	return (double)sum / count;
}

static bool is_near_mark(const struct side *side, const struct dlp_part *part, int col, int row)
{
	const struct mark *mark;

	for (mark = side->marks; mark < side->marks + side->count; mark++)
		if (abs(col - (int)mark->col) * mirror_width(part) < MARK_SPACING &&
		    abs(row - (int)mark->row) < MARK_SPACING)
			return true;

	return false;
}

/* Neighbors wear alike, so each mark is the worst mirror that is clear of the earlier ones. */
static void find_worst(struct side *side, const struct history *history, unsigned int wanted)
{
	const struct dlp_part *part = history->part;
	unsigned int col, row;

	for (; side->count < wanted; side->count++) {
		struct mark *mark = &side->marks[side->count];
		int worst = INT_MIN;

		for (row = 0; row < part->rows; row++) {
			for (col = 0; col < part->cols; col++) {
				int ppb = history_ppb(history, row * part->cols + col);

				if (side->sign * ppb > worst &&
				    !is_near_mark(side, part, col, row)) {
					worst = side->sign * ppb;
					*mark = (struct mark){ col, row, ppb };
				}
			}
		}
		if (worst == INT_MIN)
			break;
	}
}

static u32 heat_color(u32 ppb)
{
	const u32 half = DLP_DUTY_FULL_PPB / 2;
	u32 end = ppb < half ? ALWAYS_OFF : ALWAYS_ON, color = 0;
	u64 away = ppb < half ? half - ppb : ppb - half;
	unsigned int shift;

	for (shift = 0; shift < 24; shift += 8) {
		u64 mix = (end >> shift & 0xff) * away + (BALANCED >> shift & 0xff) * (half - away);

		color |= DIV_ROUND_CLOSEST(mix, half) << shift;
	}

	return color;
}

static void draw_centered(struct image *image, int x, int y, const char *text)
{
	draw_text(image, x - text_width(text) * ink.x_scale / 2, y, &ink, text);
}

static void draw_scale(struct image *image)
{
	int x, tick, width = image->width - 2 * MARGIN, y = image->height - FOOTER + SCALE_HEIGHT;
	char text[16];

	for (x = 0; x < width; x++)
		draw_box(image, MARGIN + x, y, 1, SCALE_HEIGHT,
			 heat_color((u64)x * DLP_DUTY_FULL_PPB / (width - 1)));

	y += SCALE_HEIGHT;
	for (tick = 0; tick <= 100; tick += 10) {
		x = MARGIN + tick * (width - 1) / 100;
		draw_box(image, x - 1, y, 2, 8, BLACK);
		snprintf(text, sizeof(text), "%d %%", tick);
		draw_centered(image, x, y + 14, text);
	}
	draw_centered(image, image->width / 2, y + 52,
		      "Landed time spent on. Both ends wear a mirror, and 50 % is balanced.");
}

static void draw_mark(struct image *image, const struct dlp_part *part, const struct mark *mark)
{
	int x = MARGIN + mark->col * mirror_width(part), y = MARGIN + mark->row;
	int radius = MARK_RADIUS, height = (TEXT_HEIGHT + 2) * ink.y_scale, width;
	char text[16];

	/* Black on white stands out from every color of the scale. */
	draw_frame(image, x - radius, y - radius, 2 * radius + 1, 2 * radius + 1, 6, WHITE);
	draw_frame(image, x - radius + 2, y - radius + 2, 2 * radius - 3, 2 * radius - 3, 2, BLACK);

	snprintf(text, sizeof(text), "%.1f %%", percent(mark->ppb));
	width = (text_width(text) + 3) * ink.x_scale;
	x += x + radius + width < image->width ? radius + 1 : -radius - width;
	draw_box(image, x, y - height / 2, width, height, WHITE);
	draw_text(image, x + 2 * ink.x_scale, y - height / 2 + 2 * ink.y_scale, &ink, text);
}

static void write_map(const struct history *history, const struct side sides[2], const char *title,
		      const char *path)
{
	const struct dlp_part *part = history->part;
	int width = mirror_width(part);
	struct image image = image_new(part->cols * width + 2 * MARGIN,
				       part->rows + MARGIN + FOOTER);
	unsigned int col, row, s, i;

	draw_box(&image, 0, 0, image.width, image.height, PAPER);
	draw_text(&image, MARGIN, MARGIN / 4, &ink, title);
	draw_scale(&image);

	for (row = 0; row < part->rows; row++)
		for (col = 0; col < part->cols; col++)
			draw_box(&image, MARGIN + col * width, MARGIN + row, width, 1,
				 heat_color(history_ppb(history, row * part->cols + col)));

	for (s = 0; s < 2; s++)
		for (i = 0; i < sides[s].count; i++)
			draw_mark(&image, part, &sides[s].marks[i]);

	image_write(&image, path);
	free(image.pixels);
}

static bool is_estimate(const struct history *history)
{
	return le32toh(history->header->flags) & DLP_DUTY_ESTIMATE;
}

static void print_json(const struct history *history, const struct side sides[2])
{
	const struct side *side;
	const struct mark *mark;

	json_object(NULL);
	json_string("part", history->part->name);
	json_number("landed_ms", le64toh(history->header->landed_ns) / 1000000);
	json_bool("estimate", is_estimate(history));
	json_number("mean_ppm", round(mean_ppb(history) / 1000));
	for (side = sides; side < sides + 2; side++) {
		json_array(side->key);
		for (mark = side->marks; mark < side->marks + side->count; mark++) {
			json_object(NULL);
			json_number("column", mark->col);
			json_number("row", mark->row);
			json_number("ppm", DIV_ROUND_CLOSEST(mark->ppb, 1000));
			json_end();
		}
		json_end();
	}
	json_end();
}

static void print_text(const char *title, const struct side sides[2])
{
	const struct side *side;
	const struct mark *mark;

	puts(title);
	for (side = sides; side < sides + 2; side++)
		for (mark = side->marks; mark < side->marks + side->count; mark++)
			printf("  %-8s %5.1f %% at column %u, row %u\n", side->name,
			       percent(mark->ppb), mark->col, mark->row);
}

static void report(const struct history *history, unsigned int marks, const char *output, bool json)
{
	struct side sides[2] = { { "most_on", "most on", 1 }, { "least_on", "least on", -1 } };
	u64 seconds = le64toh(history->header->landed_ns) / 1000000000;
	char title[128];

	snprintf(title, sizeof(title), "%s: mean %.1f %% over %llu:%02llu:%02llu landed%s",
		 history->part->name, percent(mean_ppb(history)), seconds / 3600, seconds / 60 % 60,
		 seconds % 60, is_estimate(history) ? " (estimates)" : "");

	if (history->header->landed_ns) {
		find_worst(&sides[0], history, marks);
		find_worst(&sides[1], history, marks);
	} else {
		warnx("the mirrors have not landed yet, so the map says nothing");
	}

	if (output)
		write_map(history, sides, title, output);
	if (json)
		print_json(history, sides);
	else
		print_text(title, sides);
}

static void load(struct history *history, const char *file, const char *device)
{
	struct dmd *dmd = file ? NULL : dmd_select_one(device);
	int status = file ? history_read(history, file) : history_read_dmd(history, dmd);

	if (status)
		errx(status, "%s: %s", file ?: dmd->name, history->problem);
	dmd_free(dmd);
}

static void print_help(void)
{
	printf("usage: dlpctl duty map [OPTION]... [FILE]\n\n"
	       "Lists the mirrors that have spent the most time on one side, which wears them.\n"
	       "It reads the driver's present count, or the history that was saved in FILE.\n\n"
	       "  -o, --output OUT   draw a heat map, with those mirrors marked\n"
	       "  --worst N          how many to list for each side, up to %d; %d by default\n"
	       "  -d, --device NAME  the DMD, if there are several\n"
	       "  --json             report as JSON\n"
	       "  -h, --help         show this text\n\n", MAX_MARKS, DEFAULT_MARKS);
	image_output_help();
}

int duty_map_main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "output", required_argument, NULL, 'o' },
		{ "worst", required_argument, NULL, 'w' },
		{ "device", required_argument, NULL, 'd' },
		{ "json", no_argument, NULL, 'j' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	const char *device = NULL, *output = NULL;
	unsigned int marks = DEFAULT_MARKS;
	struct history history;
	bool json = false;
	int option;

	while ((option = getopt_long(argc, argv, "o:d:h", options, NULL)) != -1) {
		switch (option) {
		case 'o':
			output = optarg;
			break;
		case 'w':
			marks = parse_whole("worst", optarg, UNIT_NONE, 0, MAX_MARKS);
			break;
		case 'd':
			device = optarg;
			break;
		case 'j':
			json = true;
			break;
		case 'h':
			print_help();
			return EXIT_SUCCESS;
		default:
			usage_error(argv[0], NULL);
		}
	}
	if (argc - optind > !device)
		usage_error(argv[0], "give one FILE, or --device, or neither");

	load(&history, argv[optind], device);
	image_check_output(output);
	report(&history, marks, output, json);
	history_free(&history);

	return EXIT_SUCCESS;
}

// SPDX-License-Identifier: GPL-2.0-only
/* dlpctl preview: runs the driver's formatter on an image file. */

#include <err.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <linux/array_size.h>

#include "commands/preview.h"
#include "common/exit.h"
#include "common/number.h"
#include "common/options.h"
#include "image/image.h"
#include "image/mirrors.h"
#include "image/quincunx.h"
#include "image/read.h"
#include "image/write.h"

#define MAX_ZOOM	4

struct request {
	const struct dlp_part *part;
	const char *input, *mirrors, *picture, *native;
	bool linear, shift_left, close_up;
	unsigned int page, zoom, center[2];
	/* Negative for all of them. */
	int plane;
};

static void print_help(void)
{
	printf("usage: dlpctl preview --dmd NAME [OPTION]... IMAGE\n\n"
	       "Shows what a DMD with three light sources would make of IMAGE, by running the\n"
	       "driver's own formatter on it.\n\n"
	       "  --dmd NAME          one of the DMDs below\n"
	       "  -o, --output OUT    write the picture as the mirrors project it\n"
	       "  --mirrors OUT       write each mirror's linear light, one pixel a mirror\n"
	       "  --native OUT        write the frame for a controller's native input\n"
	       "  --linear            take the values as light levels, whatever the file says\n"
	       "  --page N            use this page of a TIFF file, counted from 1\n"
	       "  --shift-left        odd rows of mirrors lie to the left of even rows\n"
	       "  --zoom N            enlarge the picture 1 to %d times, to show the diamonds\n"
	       "  --close-up COL,ROW  draw only the mirrors around this one, large and outlined\n"
	       "  --plane PLANE       write one bit plane, red0 to blue7, white where it is on\n"
	       "  -h, --help          show this text\n\n", MAX_ZOOM);
	image_help();
	putchar('\n');
	image_output_help();
	putchar('\n');
	list_parts(stdout);
}

static int parse_plane(const char *text)
{
	static const char * const colors[DLP_MAX_SOURCES] = { "red", "green", "blue" };
	char name[16];
	int plane;

	for (plane = 0; plane < DLP_MAX_PLANES; plane++) {
		snprintf(name, sizeof(name), "%s%d", colors[plane / DLP_PLANES_PER_SOURCE],
			 plane % DLP_PLANES_PER_SOURCE);
		if (is_word(text, name))
			return plane;
	}

	errx(EXIT_USAGE, "--plane is %s, but must be red, green or blue and a bit, as in red7",
	     text);
}

static struct request parse(int argc, char **argv)
{
	static const struct option options[] = {
		{ "dmd", required_argument, NULL, 'd' },
		{ "output", required_argument, NULL, 'o' },
		{ "mirrors", required_argument, NULL, 'm' },
		{ "native", required_argument, NULL, 'n' },
		{ "linear", no_argument, NULL, 'l' },
		{ "page", required_argument, NULL, 'P' },
		{ "shift-left", no_argument, NULL, 's' },
		{ "zoom", required_argument, NULL, 'z' },
		{ "close-up", required_argument, NULL, 'c' },
		{ "plane", required_argument, NULL, 'p' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	struct request request = { .zoom = 1, .plane = -1 };
	int option;

	while ((option = getopt_long(argc, argv, "o:h", options, NULL)) != -1) {
		switch (option) {
		case 'd':
			request.part = parse_part(optarg);
			break;
		case 'o':
			request.picture = optarg;
			break;
		case 'm':
			request.mirrors = optarg;
			break;
		case 'n':
			request.native = optarg;
			break;
		case 'l':
			request.linear = true;
			break;
		case 'P':
			request.page = parse_whole("page", optarg, UNIT_NONE, 1, IMAGE_MAX_PAGES);
			break;
		case 's':
			request.shift_left = true;
			break;
		case 'z':
			request.zoom = parse_whole("zoom", optarg, UNIT_TIMES, 1, MAX_ZOOM);
			break;
		case 'c':
			parse_pair("close-up", optarg, ',', request.center);
			request.close_up = true;
			break;
		case 'p':
			request.plane = parse_plane(optarg);
			break;
		case 'h':
			print_help();
			exit(EXIT_SUCCESS);
		default:
			usage_error(argv[0], NULL);
		}
	}

	if (!request.part)
		usage_error(argv[0], "--dmd NAME is needed");
	if (optind != argc - 1)
		usage_error(argv[0], "one IMAGE is needed, not %d", argc - optind);
	if (request.center[0] >= request.part->cols || request.center[1] >= request.part->rows)
		usage_error(argv[0], "--close-up is outside the array, whose last mirror is %u,%u",
			    request.part->cols - 1, request.part->rows - 1);
	if ((request.close_up || request.zoom > 1) && !request.picture)
		usage_error(argv[0], "--%s needs --output", request.close_up ? "close-up" : "zoom");
	if (request.native && !request.part->diamond)
		usage_error(argv[0], "--native needs a DMD with a diamond array");
	request.input = argv[optind];

	return request;
}

/* On every part, the widest mode has square pixels and uses the whole array. */
static const struct dlp_mode *widest_mode(const struct dlp_part *part)
{
	const struct dlp_mode *widest = part->modes;
	unsigned int i;

	for (i = 1; i < part->num_modes; i++)
		if (part->modes[i].width > widest->width)
			widest = &part->modes[i];

	return widest;
}

static void summarize(const struct request *request, const struct image *image,
		      const struct image *mirrors)
{
	size_t i, count = mirrors->width * mirrors->height;
	double percent = 100.0 / 255 / count;
	u64 sums[3] = {};
	unsigned int c;

	for (i = 0; i < count; i++)
		for (c = 0; c < 3; c++)
			sums[c] += mirrors->pixels[i * PIXEL_BYTES + c];

	printf("%s, mode %ux%u, %s: mean light %.1f %% red, %.1f %% green, %.1f %% blue\n",
	       request->part->name, image->width, image->height,
	       image->linear ? "linear" : "sRGB", sums[0] * percent, sums[1] * percent,
	       sums[2] * percent);
}

static struct image project(const struct request *request, const struct image *mirrors)
{
	if (request->close_up)
		return mirrors_close_up(request->part, mirrors, request->shift_left, request->zoom,
					request->center[0], request->center[1]);

	return mirrors_project(request->part, mirrors, request->shift_left, request->zoom);
}

static void write_native(const struct request *request, const struct image *image)
{
	struct image native = quincunx_to_native(image, request->shift_left);

	/* A controller decodes sRGB, unless the user has set it up to take light levels. */
	if (!request->linear)
		image_to_srgb(&native);
	image_write(&native, request->native);
	free(native.pixels);
}

static void check_outputs(const struct request *request, const char *command)
{
	const char *paths[3] = { request->native, request->mirrors, request->picture };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(paths); i++) {
		const char *next = paths[(i + 1) % ARRAY_SIZE(paths)];

		if (paths[i] && next && !strcmp(paths[i], next) && strcmp(next, "/dev/null"))
			usage_error(command, "two outputs cannot both go to %s", next);
		image_check_output(paths[i]);
	}
}

int preview_main(int argc, char **argv)
{
	struct request request = parse(argc, argv);
	const struct dlp_mode *widest = widest_mode(request.part);
	struct image image = image_read(request.input, request.page, request.linear);
	struct image mirrors, picture;
	const struct dlp_mode *mode = dlp_part_mode(request.part, image.width, image.height);

	check_outputs(&request, argv[0]);
	if (!mode || (request.native && mode != widest))
		image_fit(&image, widest->width, widest->height, 1);
	if (request.native)
		write_native(&request, &image);

	mirrors = mirrors_format(request.part, &image, request.shift_left);
	summarize(&request, &image, &mirrors);

	if (request.plane >= 0)
		mirrors_keep_plane(&mirrors, request.plane);
	if (request.mirrors)
		image_write_mirrors(&mirrors, request.mirrors);
	if (request.picture) {
		picture = project(&request, &mirrors);
		image_write(&picture, request.picture);
		free(picture.pixels);
	}

	free(mirrors.pixels);
	free(image.pixels);

	return EXIT_SUCCESS;
}

// SPDX-License-Identifier: GPL-2.0-only
/* dlpctl preview: runs the driver's formatter on an image file. */

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>

#include <linux/math.h>
#include <linux/minmax.h>

#include "dlpctl.h"
#include "mirrors.h"

#define MAX_ZOOM	4

struct request {
	const struct dlp_part *part;
	const char *input, *mirrors, *picture;
	bool linear, shift_left;
	unsigned int zoom;
};

static void help(void)
{
	printf("usage: dlpctl preview --dmd NAME [OPTION]... IMAGE\n\n"
	       "Runs the driver's formatter on IMAGE, for three light sources.\n\n"
	       "  --dmd NAME            one of the DMDs below\n"
	       "  -o, --output OUT.png  write the picture as the mirrors project it\n"
	       "  --mirrors OUT.ppm     write each mirror's linear light, one pixel a mirror\n"
	       "  --linear              take the bytes as light levels, not as sRGB\n"
	       "  --shift-left          odd rows of mirrors lie to the left of even rows\n"
	       "  --zoom N              enlarge OUT.png 1 to %d times, to show the diamonds\n"
	       "  -h, --help            show this text\n\n"
	       "IMAGE is a PNG, JPEG, BMP or PNM file, or - for standard input, of at most\n"
	       "%d pixels a side and %d megapixels. Transparent parts are dark. An image of\n"
	       "a mode's size uses that mode. Any other is fitted into the largest mode.\n\n",
	       MAX_ZOOM, IMAGE_MAX_SIDE, IMAGE_MAX_MEGAPIXELS);
	list_parts(stdout);
}

static struct request parse(int argc, char **argv)
{
	static const struct option options[] = {
		{ "dmd", required_argument, NULL, 'd' },
		{ "output", required_argument, NULL, 'o' },
		{ "mirrors", required_argument, NULL, 'm' },
		{ "linear", no_argument, NULL, 'l' },
		{ "shift-left", no_argument, NULL, 's' },
		{ "zoom", required_argument, NULL, 'z' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	struct request request = { .zoom = 1 };
	char *end;
	int option;
	long zoom;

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
		case 'l':
			request.linear = true;
			break;
		case 's':
			request.shift_left = true;
			break;
		case 'z':
			zoom = strtol(optarg, &end, 10);
			if (*end || zoom < 1 || zoom > MAX_ZOOM)
				usage_error(argv[0], "--zoom is %s, but must be 1 to %d", optarg,
					    MAX_ZOOM);
			request.zoom = zoom;
			break;
		case 'h':
			help();
			exit(EXIT_SUCCESS);
		default:
			usage_error(argv[0], NULL);
		}
	}

	if (!request.part)
		usage_error(argv[0], "--dmd NAME is needed");
	if (optind != argc - 1)
		usage_error(argv[0], "one IMAGE is needed, not %d", argc - optind);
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

static void fit(struct image *image, const struct request *request)
{
	const struct dlp_mode *mode = widest_mode(request->part);
	struct image fitted = image_new(mode->width, mode->height);
	unsigned int width = clamp(DIV_ROUND_CLOSEST(image->width * mode->height, image->height),
				   1, mode->width);
	unsigned int height = clamp(DIV_ROUND_CLOSEST(image->height * mode->width, image->width),
				    1, mode->height);

	fprintf(stderr, "dlpctl: %ux%u is no mode of the %s: fitted as %ux%u into %ux%u\n",
		image->width, image->height, request->part->name, width, height, mode->width,
		mode->height);

	image_fit(&fitted, image, width, height, !request->linear);
	free(image->pixels);
	*image = fitted;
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
	       request->linear ? "linear" : "sRGB", sums[0] * percent, sums[1] * percent,
	       sums[2] * percent);
}

int preview_main(int argc, char **argv)
{
	struct request request = parse(argc, argv);
	struct image image = image_read(request.input);
	struct image mirrors, picture;

	if (!dlp_part_mode(request.part, image.width, image.height))
		fit(&image, &request);

	mirrors = mirrors_format(request.part, &image, !request.linear, request.shift_left);
	if (request.mirrors)
		image_write_ppm(&mirrors, request.mirrors);
	if (request.picture) {
		picture = mirrors_project(request.part, &mirrors, request.shift_left, request.zoom);
		image_write_png(&picture, request.picture);
		free(picture.pixels);
	}
	summarize(&request, &image, &mirrors);

	free(mirrors.pixels);
	free(image.pixels);

	return EXIT_SUCCESS;
}

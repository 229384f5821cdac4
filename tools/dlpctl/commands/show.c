// SPDX-License-Identifier: GPL-2.0-only
/* dlpctl show and dlpctl pattern: put a still picture on the display. */

#include <endian.h>
#include <err.h>
#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "commands/show.h"
#include "common/ending.h"
#include "common/exit.h"
#include "common/number.h"
#include "common/options.h"
#include "common/path.h"
#include "device/display.h"
#include "device/kms_mode.h"
#include "image/image.h"
#include "image/pattern.h"
#include "image/quincunx.h"
#include "image/read.h"
#include "image/write.h"

struct request {
	const char *subject, *device, *connector, *output;
	const struct dlp_part *part;
	struct kms_wish mode;
	unsigned int page;
	bool sized, linear;
	double seconds;
};

#define COMMON_OPTIONS_AND(...) {			\
	{ "device", required_argument, NULL, 'd' },	\
	{ "connector", required_argument, NULL, 'c' },	\
	{ "mode", required_argument, NULL, 'm' },	\
	{ "seconds", required_argument, NULL, 's' },	\
	{ "help", no_argument, NULL, 'h' },		\
	__VA_ARGS__,					\
	{}						\
}

static void common_help(void)
{
	puts("  -d, --device NAME     a DMD as 'dlpctl status' names it, or any /dev/dri/cardN\n"
	     "  --connector NAME      such as DPI-1, where the card has several\n"
	     "  --mode WxH[@HZ]       use the mode of this size, and of this refresh rate\n"
	     "  --seconds N           end after this time, and not only when interrupted\n"
	     "  -h, --help            show this text\n");
}

static void show_help(void)
{
	puts("usage: dlpctl show [OPTION]... IMAGE\n\n"
	     "Shows IMAGE, and switches the display off at the end.\n\n"
	     "  --linear              take the values as light levels, whatever the file says\n"
	     "  --page N              use this page of a TIFF file, counted from 1");
	common_help();
	image_help();
}

static void pattern_help(void)
{
	puts("usage: dlpctl pattern [OPTION]... NAME\n\n"
	     "Shows a test pattern, and switches the display off at the end. Its values are\n"
	     "amounts of light, and each pixel drives one mirror if the display has such a\n"
	     "mode.\n\n"
	     "  -o, --output OUT      write it to a file instead\n"
	     "  --dmd NAME            the part that the file is for");
	common_help();
	image_output_help();
	putchar('\n');
	pattern_list(stdout);
}

/* modetest writes the rate after a dash, and the kernel and compositors after an @. */
static struct kms_wish parse_mode(const char *text)
{
	int length = strcspn(text, strchr(text, '@') ? "@" : "-");
	char size[PATH_MAX];
	unsigned int pair[2];

	parse_pair("mode", make_path(size, "%.*s", length, text), 'x', pair);
	if (!text[length])
		return (struct kms_wish){ pair[0], pair[1] };

	return (struct kms_wish){ pair[0], pair[1],
		parse_number("mode's rate", text + length + 1, UNIT_HERTZ, 1, KMS_MAX_HZ) };
}

static void parse(struct request *request, int argc, char **argv, const char *letters,
		  const struct option *options, void (*print_help)(void))
{
	int option;

	*request = (struct request){ .seconds = INFINITY };
	while ((option = getopt_long(argc, argv, letters, options, NULL)) != -1) {
		switch (option) {
		case 'd':
			request->device = optarg;
			break;
		case 'c':
			request->connector = optarg;
			break;
		case 'm':
			request->mode = parse_mode(optarg);
			request->sized = true;
			break;
		case 's':
			request->seconds = parse_number("seconds", optarg, UNIT_SECONDS, 0,
							ENDING_MAX_S);
			break;
		case 'l':
			request->linear = true;
			break;
		case 'P':
			request->page = parse_whole("page", optarg, UNIT_NONE, 1, IMAGE_MAX_PAGES);
			break;
		case 'o':
			request->output = optarg;
			break;
		case 'p':
			request->part = parse_part(optarg);
			break;
		case 'h':
			print_help();
			exit(EXIT_SUCCESS);
		default:
			usage_error(argv[0], NULL);
		}
	}

	if (optind != argc - 1)
		usage_error(argv[0], "one argument is needed, not %d", argc - optind);
	request->subject = argv[optind];
}

static const char *picture_mode(const struct request *request)
{
	return request->linear ? "linear" : "video";
}

static bool find_size(const struct request *request, const struct kms *kms, unsigned int width,
		      unsigned int height, drmModeModeInfo *mode)
{
	return kms_mode_find(kms, &(struct kms_wish){ width, height }, picture_mode(request), mode);
}

static drmModeModeInfo chosen_mode(const struct request *request, const struct kms *kms)
{
	const struct kms_wish *wish = &request->mode;
	drmModeModeInfo mode;

	if (kms_mode_find(kms, wish, picture_mode(request), &mode))
		return mode;

	if (wish->hz)
		warnx("%s has no mode %ux%u at %g Hz; the choices are:", kms->path, wish->width,
		      wish->height, wish->hz);
	else
		warnx("%s has no mode %ux%u; the choices are:", kms->path, wish->width,
		      wish->height);
	kms_mode_list(kms, picture_mode(request));
	exit(EXIT_USAGE);
}

static bool is_diamonds(const struct dlp_part *part, unsigned int width, unsigned int height)
{
	return part && part->diamond && width == part->cols && height == part->rows;
}

static u32 make_framebuffer(const struct kms *kms, const drmModeModeInfo *mode,
			    const struct image *image)
{
	struct kms_buffer buffer = kms_buffer_new(kms, mode);
	unsigned int x, y;

	for (y = 0; y < image->height; y++) {
		__le32 *line = kms_buffer_line(&buffer, y);

		for (x = 0; x < image->width; x++) {
			const u8 *rgb = image_pixel(image, x, y);

			line[x] = htole32(rgb[0] << 16 | rgb[1] << 8 | rgb[2]);
		}
	}

	return kms_buffer_finish(&buffer);
}

/* Until a signal or the end of the time. A board's watchdog is fed meanwhile. */
static void present(const struct request *request, struct display *display,
		    const drmModeModeInfo *mode, const struct image *image)
{
	u32 watchdog_ms = display->dmd.watchdog_ms;
	struct kms *kms = &display->kms;

	if (request->linear && !kms->picture_property)
		warnx("%s has no linear mode, so the levels pass through the display's own curve",
		      kms->path);
	if (dmd_is_kept_parked(&display->dmd))
		warnx("%s is parked, and stays dark until 'dlpctl unpark'", display->dmd.name);

	ending_catch_signals();
	kms_show(kms, mode, make_framebuffer(kms, mode, image), picture_mode(request));
	printf("showing %s on %s, %ux%u at %.7g Hz\n", request->subject, kms->path, mode->hdisplay,
	       mode->vdisplay, request->mode.hz ? kms_mode_hz(mode) : mode->vrefresh);
	fflush(stdout);

	ending_set_time(request->seconds);
	while (!ending_wait(-1, watchdog_ms ? watchdog_ms / 1e3 / 3 : INFINITY))
		kms_touch(kms);
	kms_close(kms);
}

static drmModeModeInfo widest_mode(const struct request *request, const struct kms *kms)
{
	const drmModeModeInfo *widest = kms_preferred_mode(kms);
	drmModeModeInfo mode;
	int i;

	for (i = 0; i < kms->connector->count_modes; i++)
		if (kms->connector->modes[i].hdisplay > widest->hdisplay)
			widest = &kms->connector->modes[i];

	return find_size(request, kms, widest->hdisplay, widest->vdisplay, &mode) ? mode : *widest;
}

/* An image of twice the array's width has a pixel at the center of every mirror. */
static bool is_quincunx(const struct dlp_part *part, const struct image *image)
{
	return !(image->width % 2) && is_diamonds(part, image->width / 2, image->height);
}

/* A controller has no quincunx mode, but its native one can show the same picture. */
static drmModeModeInfo mode_for(const struct request *request, const struct display *display,
				const struct image *image)
{
	const struct kms *kms = &display->kms;
	drmModeModeInfo mode;

	if (request->sized)
		return chosen_mode(request, kms);
	if (find_size(request, kms, image->width, image->height, &mode))
		return mode;
	if (is_quincunx(display->dmd.part, image) &&
	    find_size(request, kms, image->width / 2, image->height, &mode))
		return mode;

	return widest_mode(request, kms);
}

static void adapt(const struct dmd *dmd, struct image *image, const drmModeModeInfo *mode)
{
	bool diamonds = is_diamonds(dmd->part, mode->hdisplay, mode->vdisplay);
	struct image native;

	if (diamonds && is_quincunx(dmd->part, image)) {
		native = quincunx_to_native(image, dmd_picture_shifts_left(dmd));
		free(image->pixels);
		*image = native;
	} else if (image->width != mode->hdisplay || image->height != mode->vdisplay) {
		image_fit(image, mode->hdisplay, mode->vdisplay, diamonds ? 2 : 1);
	}
}

int show_main(int argc, char **argv)
{
	static const struct option options[] =
		COMMON_OPTIONS_AND({ "linear", no_argument, NULL, 'l' },
				   { "page", required_argument, NULL, 'P' });
	struct request request;
	struct display display;
	drmModeModeInfo mode;
	struct image image;

	parse(&request, argc, argv, "d:h", options, show_help);
	image = image_read(request.subject, request.page, request.linear);
	display_open(&display, request.device, request.connector);

	/* A file that says that it is linear is shown so, where the display can. */
	request.linear |= image.linear && display.kms.picture_property;
	mode = mode_for(&request, &display, &image);
	adapt(&display.dmd, &image, &mode);
	if (!request.linear)
		image_to_srgb(&image);

	present(&request, &display, &mode, &image);
	free(image.pixels);

	return EXIT_SUCCESS;
}

static struct image draw(const struct pattern *pattern, const struct dlp_part *part, bool mirrored,
			 unsigned int width, unsigned int height)
{
	struct canvas canvas = {
		.image = image_new(width, height),
		.diamonds = is_diamonds(part, width, height),
		.mirrored = mirrored,
	};

	canvas.image.linear = true;
	pattern->draw(&canvas, pattern->color);

	return canvas.image;
}

static void write_pattern(const struct pattern *pattern, const struct request *request)
{
	unsigned int width = request->sized ? request->mode.width : request->part->cols;
	unsigned int height = request->sized ? request->mode.height : request->part->rows;
	struct image image;

	if (!dlp_part_mode(request->part, width, height)) {
		warnx("the %s has no mode %ux%u", request->part->name, width, height);
		list_parts(stderr);
		exit(EXIT_USAGE);
	}

	image = draw(pattern, request->part, false, width, height);
	image_write(&image, request->output);
	free(image.pixels);
}

static void show_pattern(const struct pattern *pattern, struct request *request)
{
	const struct dlp_part *part;
	struct display display;
	drmModeModeInfo mode;
	struct image image;

	display_open(&display, request->device, request->connector);
	part = display.dmd.part;
	request->linear = true;
	if (request->sized)
		mode = chosen_mode(request, &display.kms);
	else if (!part || !find_size(request, &display.kms, part->cols, part->rows, &mode))
		mode = *kms_preferred_mode(&display.kms);

	image = draw(pattern, part, display.dmd.mirrored, mode.hdisplay, mode.vdisplay);
	present(request, &display, &mode, &image);
	free(image.pixels);
}

int pattern_main(int argc, char **argv)
{
	static const struct option options[] =
		COMMON_OPTIONS_AND({ "output", required_argument, NULL, 'o' },
				   { "dmd", required_argument, NULL, 'p' });
	const struct pattern *pattern;
	struct request request;

	parse(&request, argc, argv, "d:o:h", options, pattern_help);
	pattern = pattern_find(request.subject);
	if (!pattern) {
		warnx("no such pattern: %s", request.subject);
		pattern_list(stderr);
		return EXIT_USAGE;
	}
	if (!request.output != !request.part)
		usage_error(argv[0], "--output and --dmd go together");

	if (request.output)
		write_pattern(pattern, &request);
	else
		show_pattern(pattern, &request);

	return EXIT_SUCCESS;
}

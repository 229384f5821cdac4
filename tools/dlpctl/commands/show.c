// SPDX-License-Identifier: GPL-2.0-only
/* dlpctl show and dlpctl pattern: put a still picture on the display. */

#include <err.h>
#include <getopt.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "commands/show.h"
#include "common/exit.h"
#include "common/number.h"
#include "common/options.h"
#include "common/path.h"
#include "device/dmd.h"
#include "device/kms.h"
#include "image/image.h"
#include "image/pattern.h"
#include "image/quincunx.h"
#include "image/read.h"
#include "image/write.h"

#define MAX_SECONDS	1e9

struct request {
	const char *subject, *device, *connector, *output;
	const struct dlp_part *part;
	unsigned int page, size[2];
	bool sized, linear, mirrored, shift_left;
	double seconds;
	u32 watchdog_ms;
	char card[PATH_MAX];
	char followed[NAME_MAX + 1];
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
	     "  --mode WxH            use the mode of this size\n"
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
	     "Shows a pattern in linear levels, with one pixel to a mirror if the display has\n"
	     "such a mode, and switches the display off at the end.\n\n"
	     "  -o, --output OUT      write it to a file instead\n"
	     "  --dmd NAME            the part that the file is for");
	common_help();
	image_output_help();
	putchar('\n');
	pattern_list(stdout);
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
			parse_pair("mode", optarg, 'x', request->size);
			request->sized = true;
			break;
		case 's':
			request->seconds = parse_number("seconds", optarg, UNIT_SECONDS, 0,
							MAX_SECONDS);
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

/* A card that is given by its path need have no DMD. */
static void open_display(struct request *request, struct kms *kms)
{
	struct dmd *list, *dmd;

	if (request->device && strchr(request->device, '/')) {
		make_path(request->card, "%s", request->device);
		list = dmd_list();
	} else {
		list = dmd_select_one(request->device);
		if (!*list->card)
			errx(EXIT_NO_DEVICE, "%s has no DRM device; try --device /dev/dri/cardN",
			     list->name);
		make_path(request->card, "%s", list->card);
	}

	for (dmd = list; dmd && !request->part; dmd = dmd->next) {
		if (dmd_has_card(dmd, request->card)) {
			request->part = dmd->part;
			request->mirrored = dmd->mirrored;
			request->shift_left = dmd->shift_left;
			request->watchdog_ms = dmd->watchdog_ms;
			memcpy(request->followed, dmd->connector, sizeof(request->followed));
		}
	}
	dmd_free(list);

	if (!request->connector && *request->followed)
		request->connector = request->followed;
	kms_open(kms, request->card, request->connector);
}

static const drmModeModeInfo *chosen_mode(const struct request *request, const struct kms *kms)
{
	const drmModeModeInfo *mode = kms_find_mode(kms, request->size[0], request->size[1]);
	int i;

	if (mode)
		return mode;

	warnx("%s has no mode %ux%u; the choices are:", kms->path, request->size[0],
	      request->size[1]);
	for (i = 0; i < kms->connector->count_modes; i++) {
		mode = &kms->connector->modes[i];
		if (mode == kms_find_mode(kms, mode->hdisplay, mode->vdisplay))
			fprintf(stderr, "  --mode %ux%u\n", mode->hdisplay, mode->vdisplay);
	}
	exit(EXIT_USAGE);
}

static bool is_diamonds(const struct dlp_part *part, unsigned int width, unsigned int height)
{
	return part && part->diamond && width == part->cols && height == part->rows;
}

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);

	return time.tv_sec + time.tv_nsec / 1e9;
}

/* Until a signal or the end of the time. A board's watchdog is fed meanwhile. */
static void hold(const struct request *request, const struct kms *kms, const sigset_t *endings)
{
	double step = request->watchdog_ms ? request->watchdog_ms / 1e3 / 3 : MAX_SECONDS;
	double left, end = now() + request->seconds;

	while ((left = fmin(end - now(), step)) > 0) {
		struct timespec time = { left, fmod(left, 1) * 1e9 };

		if (sigtimedwait(endings, NULL, &time) >= 0)
			break;
		if (request->watchdog_ms)
			kms_touch(kms);
	}
}

static void present(const struct request *request, struct kms *kms, const drmModeModeInfo *mode,
		    const struct image *image)
{
	sigset_t endings;

	if (image->linear && !kms->picture_property)
		warnx("%s has no linear mode, so the levels pass through the display's own curve",
		      kms->path);

	/* From here on there is a picture mode to put back. */
	sigemptyset(&endings);
	sigaddset(&endings, SIGINT);
	sigaddset(&endings, SIGTERM);
	sigaddset(&endings, SIGPIPE);
	/* A signal that is blocked arrives even under nohup. */
	if (signal(SIGHUP, SIG_IGN) != SIG_IGN)
		sigaddset(&endings, SIGHUP);
	sigprocmask(SIG_BLOCK, &endings, NULL);

	kms_show(kms, mode, image, image->linear);
	printf("showing %s on %s, %ux%u at %u Hz\n", request->subject, kms->path, mode->hdisplay,
	       mode->vdisplay, mode->vrefresh);
	fflush(stdout);

	hold(request, kms, &endings);
	kms_close(kms);
}

static const drmModeModeInfo *widest_mode(const struct kms *kms)
{
	const drmModeModeInfo *widest = kms_preferred_mode(kms);
	int i;

	for (i = 0; i < kms->connector->count_modes; i++)
		if (kms->connector->modes[i].hdisplay > widest->hdisplay)
			widest = &kms->connector->modes[i];

	return kms_find_mode(kms, widest->hdisplay, widest->vdisplay);
}

/* An image of twice the array's width has a pixel at the center of every mirror. */
static bool is_quincunx(const struct dlp_part *part, const struct image *image)
{
	return !(image->width % 2) && is_diamonds(part, image->width / 2, image->height);
}

/* A controller has no quincunx mode, but its native one can show the same picture. */
static const drmModeModeInfo *mode_for(const struct request *request, const struct kms *kms,
				       const struct image *image)
{
	const drmModeModeInfo *mode = kms_find_mode(kms, image->width, image->height);

	if (!mode && is_quincunx(request->part, image))
		mode = kms_find_mode(kms, image->width / 2, image->height);

	return mode ?: widest_mode(kms);
}

static void adapt(const struct request *request, struct image *image, const drmModeModeInfo *mode)
{
	bool diamonds = is_diamonds(request->part, mode->hdisplay, mode->vdisplay);
	struct image native;

	if (diamonds && is_quincunx(request->part, image)) {
		/* A flip about one axis moves the odd rows to the other side. */
		native = quincunx_to_native(image, request->shift_left != request->mirrored);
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
	const drmModeModeInfo *mode;
	struct request request;
	struct image image;
	struct kms kms;

	parse(&request, argc, argv, "d:h", options, show_help);
	image = image_read(request.subject, request.page, request.linear);
	open_display(&request, &kms);

	mode = request.sized ? chosen_mode(&request, &kms) : mode_for(&request, &kms, &image);
	adapt(&request, &image, mode);
	if (!request.linear && !kms.picture_property)
		image_to_srgb(&image);

	present(&request, &kms, mode, &image);
	free(image.pixels);

	return EXIT_SUCCESS;
}

static struct image draw(const struct pattern *pattern, const struct request *request,
			 unsigned int width, unsigned int height)
{
	struct canvas canvas = {
		.image = image_new(width, height),
		.diamonds = is_diamonds(request->part, width, height),
		.mirrored = request->mirrored,
	};

	canvas.image.linear = true;
	pattern->draw(&canvas, pattern->color);

	return canvas.image;
}

static void write_pattern(const struct pattern *pattern, const struct request *request)
{
	unsigned int width = request->sized ? request->size[0] : request->part->cols;
	unsigned int height = request->sized ? request->size[1] : request->part->rows;
	struct image image;

	if (!dlp_part_mode(request->part, width, height)) {
		warnx("the %s has no mode %ux%u", request->part->name, width, height);
		list_parts(stderr);
		exit(EXIT_USAGE);
	}

	image = draw(pattern, request, width, height);
	image_write(&image, request->output);
	free(image.pixels);
}

static void show_pattern(const struct pattern *pattern, struct request *request)
{
	const drmModeModeInfo *mode = NULL;
	struct image image;
	struct kms kms;

	open_display(request, &kms);
	if (request->sized)
		mode = chosen_mode(request, &kms);
	else if (request->part)
		mode = kms_find_mode(&kms, request->part->cols, request->part->rows);
	if (!mode)
		mode = kms_preferred_mode(&kms);

	image = draw(pattern, request, mode->hdisplay, mode->vdisplay);
	present(request, &kms, mode, &image);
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

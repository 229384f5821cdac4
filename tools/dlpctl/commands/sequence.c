// SPDX-License-Identifier: GPL-2.0-only
/* dlpctl sequence: plays black-and-white patterns in binary mode, or writes them to files. */

#include <dirent.h>
#include <err.h>
#include <errno.h>
#include <getopt.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "commands/sequence.h"
#include "common/ending.h"
#include "common/exit.h"
#include "common/memory.h"
#include "common/number.h"
#include "common/options.h"
#include "common/path.h"
#include "device/display.h"
#include "sequence/exposure.h"
#include "sequence/mask.h"
#include "sequence/player.h"
#include "sequence/sources.h"
#include "sequence/stripes.h"

#define BINARY		"binary"
#define USUAL_HZ	60
#define MAX_PERIOD	16384
#define MAX_STEPS	256

struct request {
	const char *device, *output;
	char sets[PATH_MAX];
	struct stripes_options stripes;
	struct grid grid;
	struct exposure exposure;
	double exposure_s, seconds;
	u64 rounds;
	bool list_exposures, dry_run, mirrored;
};

static const char *plural(u64 count)
{
	return count == 1 ? "" : "s";
}

static void print_help(void)
{
	printf("usage: dlpctl sequence [OPTION]... FOLDER|LIST|IMAGE...\n"
	       "       dlpctl sequence [OPTION]... --set NAME[,NAME]...\n\n"
	       "Plays black-and-white patterns in order, 24 in each frame, and then switches the\n"
	       "display off. Each frame that comes late is reported, and makes the exit status 5.\n"
	       "A FOLDER's images are sorted with 2 before 10. A LIST is a text file that names\n"
	       "one image on each line, or - for standard input. A sequence can have up to %d\n"
	       "patterns, whose frames may take up to %d MiB.\n\n",
	       PLAYLIST_MAX, FRAMES_MAX_MIB);
	puts("  -d, --device NAME    the DMD, where there are several\n"
	     "  --loop               play it again and again, until interrupted\n"
	     "  --repeat N           play it N times\n"
	     "  --seconds N          end after this time at the latest\n"
	     "  --rate HZ            frames per second; 60 by default\n"
	     "  --slots N            show each pattern in N of a frame's 24 slots; 1 by default\n"
	     "  --exposure TIME      light each pattern this long, such as 8ms, by choosing both\n"
	     "  --exposures          list the rates and times that this board allows\n"
	     "  --dry-run            only list the patterns, each with its frame and slot\n\n"
	     "  --set NAME           make the patterns of this set, and read no images\n"
	     "  --inverses           follow each Gray-code pattern with its opposite\n"
	     "  --period N           the waves' length, in rows of mirrors; 32 by default\n"
	     "  --steps N            the patterns in a phase-shift set; 4 by default\n"
	     "  --square             make the waves plain bars, and not dithered sines\n"
	     "  -o, --output FOLDER  write the sets to PNG files in a new or empty folder\n"
	     "  --dmd NAME           make them for this part, and not for this board\n"
	     "  --shift-left         that part's node has ti,odd-rows-shift-left\n"
	     "  --mirrored           it has just one of flip-horizontal and flip-vertical\n"
	     "  -h, --help           show this text\n");
	stripes_help(stdout);
}

/* Cameras count in microseconds or milliseconds, so a bare 8 is unlikely to mean seconds. */
static double parse_exposure(const char *text)
{
	double seconds = parse_number("exposure", text, UNIT_SECONDS, 0.000001, EXPOSURE_MAX_S);

	if (seconds >= 1 && !strpbrk(text, "sSmM"))
		errx(EXIT_USAGE, "--exposure is '%s', but needs its unit: s, ms or us", text);

	return seconds;
}

static void take_option(struct request *request, int option, const char *command)
{
	char before[PATH_MAX];

	switch (option) {
	case 'd':
		request->device = optarg;
		break;
	case 'l':
		request->rounds = PLAYER_FOREVER;
		break;
	case 'n':
		request->rounds = parse_whole("repeat", optarg, UNIT_TIMES, 1, INT_MAX);
		break;
	case 't':
		request->seconds = parse_number("seconds", optarg, UNIT_SECONDS, 0, ENDING_MAX_S);
		break;
	case 'r':
		request->exposure.hz = parse_number("rate", optarg, UNIT_HERTZ, 1, KMS_MAX_HZ);
		break;
	case 'w':
		request->exposure.slots = parse_whole("slots", optarg, UNIT_NONE, 1,
						      EXPOSURE_MAX_SLOTS);
		break;
	case 'e':
		request->exposure_s = parse_exposure(optarg);
		break;
	case 'E':
		request->list_exposures = true;
		break;
	case 'y':
		request->dry_run = true;
		break;
	case 's':
		make_path(before, "%s", request->sets);
		make_path(request->sets, "%s%s%s", before, *before ? "," : "", optarg);
		break;
	case 'i':
		request->stripes.inverses = true;
		break;
	case 'P':
		request->stripes.period = parse_number("period", optarg, UNIT_PIXELS, 2,
						       MAX_PERIOD);
		break;
	case 'k':
		request->stripes.steps = parse_whole("steps", optarg, UNIT_NONE, 3, MAX_STEPS);
		break;
	case 'q':
		request->stripes.square = true;
		break;
	case 'o':
		request->output = optarg;
		break;
	case 'p':
		request->grid.part = parse_part(optarg);
		break;
	case 'L':
		request->grid.shift_left = true;
		break;
	case 'M':
		request->mirrored = true;
		break;
	case 'h':
		print_help();
		exit(EXIT_SUCCESS);
	default:
		usage_error(command, NULL);
	}
}

static void parse(struct request *request, int argc, char **argv)
{
	static const struct option options[] = {
		{ "device", required_argument, NULL, 'd' },
		{ "loop", no_argument, NULL, 'l' },
		{ "repeat", required_argument, NULL, 'n' },
		{ "seconds", required_argument, NULL, 't' },
		{ "rate", required_argument, NULL, 'r' },
		{ "slots", required_argument, NULL, 'w' },
		{ "exposure", required_argument, NULL, 'e' },
		{ "exposures", no_argument, NULL, 'E' },
		{ "dry-run", no_argument, NULL, 'y' },
		{ "set", required_argument, NULL, 's' },
		{ "inverses", no_argument, NULL, 'i' },
		{ "period", required_argument, NULL, 'P' },
		{ "steps", required_argument, NULL, 'k' },
		{ "square", no_argument, NULL, 'q' },
		{ "output", required_argument, NULL, 'o' },
		{ "dmd", required_argument, NULL, 'p' },
		{ "shift-left", no_argument, NULL, 'L' },
		{ "mirrored", no_argument, NULL, 'M' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	struct grid *grid = &request->grid;
	int option;

	*request = (struct request){
		.stripes = { .period = 32, .steps = 4 }, .seconds = INFINITY, .rounds = 1,
	};
	while ((option = getopt_long(argc, argv, "d:o:h", options, NULL)) != -1)
		take_option(request, option, argv[0]);

	if (!!argv[optind] + !!*request->sets + request->list_exposures != 1)
		usage_error(argv[0], "give just one of: images, --set and --exposures");
	if (request->output && !*request->sets)
		usage_error(argv[0], "--output writes only what --set makes");
	if (request->exposure_s && request->exposure.hz)
		usage_error(argv[0], "--exposure chooses the rate, so it cannot go with --rate");
	if (request->dry_run && (request->exposure_s || request->list_exposures))
		usage_error(argv[0], "exposures depend on the board, which --dry-run does not ask");
	if (grid->part && !request->output && !request->dry_run)
		usage_error(argv[0], "--dmd goes with --output or --dry-run");
	if (!grid->part && (grid->shift_left || request->mirrored))
		usage_error(argv[0], "--shift-left and --mirrored go with --dmd");

	/* A reflection about either axis moves the odd rows to the other side. */
	grid->shift_left ^= request->mirrored;
}

static void add_sets(struct request *request, struct playlist *list, const struct dmd *dmd)
{
	if (dmd)
		request->grid = (struct grid){ dmd->part, dmd_picture_shifts_left(dmd) };
	if (*request->sets)
		stripes_add(list, request->sets, &request->stripes, &request->grid);
}

static void print_order(const struct playlist *list, unsigned int slots)
{
	unsigned long long slot = 0;
	unsigned int i;

	puts("pattern  frame  slot  name");
	for (i = 0; i < list->count; i++, slot += slots) {
		const struct playlist_item *item = &list->items[i];

		printf("%7u %6llu %5llu  %s", i + 1, slot / FRAME_SLOTS + 1, slot % FRAME_SLOTS + 1,
		       item->name);
		if (item->pages > 1)
			printf(", page %u", item->page + 1);
		putchar('\n');
	}
}

/* Images that were there already would be played along with the new ones. */
static void make_empty_folder(const char *folder)
{
	struct dirent *entry;
	DIR *dir;

	if (mkdir(folder, 0777) && errno != EEXIST)
		err(EXIT_FAILURE, "%s", folder);
	dir = opendir(folder);
	if (!dir)
		err(EXIT_FAILURE, "%s", folder);

	while ((entry = readdir(dir)))
		if (*entry->d_name != '.')
			errx(EXIT_FAILURE, "the folder %s is not empty: it has %s", folder,
			     entry->d_name);
	closedir(dir);
}

static void write_files(const struct request *request, struct playlist *list)
{
	u8 *mask = allocate(grid_mirrors(&request->grid));
	char path[PATH_MAX];
	unsigned int i;

	make_empty_folder(request->output);
	for (i = 0; i < list->count; i++) {
		mask_load(list, i, &request->grid, mask);
		mask_write(mask, &request->grid, make_path(path, "%s/%04u-%s.png", request->output,
							   i + 1, list->items[i].name));
	}
	printf("wrote %u patterns of %ux%u to %s\n", list->count, request->grid.part->cols,
	       request->grid.part->rows, request->output);
	free(mask);
}

/* Neither needs the display, so both work while a compositor has it. */
static void list_or_write(struct request *request, struct playlist *list)
{
	struct dmd *dmd = NULL;

	if (*request->sets && !request->grid.part)
		dmd = dmd_select_one(request->device);
	add_sets(request, list, dmd);
	dmd_free(dmd);

	if (request->dry_run)
		print_order(list, request->exposure.slots ?: 1);
	else
		write_files(request, list);
}

static struct exposure_limits find_limits(const struct display *display)
{
	struct exposure_limits limits = { .settle_s = display->dmd.settle_ns / 1e9 };
	const struct dlp_part *part = display->dmd.part;

	if (!part || !display->kms.picture_property)
		errx(EXIT_NO_DEVICE,
		     "%s has no binary mode: sequences need a DMD on a stream board, and not one behind a TI controller",
		     display->kms.path);
	if (!kms_mode_rates(&display->kms, part->cols, part->rows, BINARY, &limits.rates))
		errx(EXIT_FAILURE, "%s takes binary frames at no rate; drm.debug=4 logs why",
		     display->kms.path);

	return limits;
}

/* Completes the request's exposure, and gives the mode for it. */
static drmModeModeInfo choose_mode(struct request *request, const struct display *display,
				   const struct exposure_limits *limits)
{
	struct kms_wish wish = { display->dmd.part->cols, display->dmd.part->rows };
	struct exposure *exposure = &request->exposure;
	drmModeModeInfo mode;

	if (request->exposure_s && !exposure_solve(limits, request->exposure_s, exposure)) {
		warnx("an exposure of %.1f us in %u slot%s would need %.2f frames a second",
		      request->exposure_s * 1e6, exposure->slots, plural(exposure->slots),
		      exposure->hz);
		exposure_list(limits, stderr);
		exit(EXIT_USAGE);
	}

	exposure->slots = exposure->slots ?: 1;
	wish.hz = exposure->hz ?: fmin(USUAL_HZ, limits->rates.fastest_hz);
	if (!kms_mode_find(&display->kms, &wish, BINARY, &mode)) {
		warnx("%g frames a second cannot be had", wish.hz);
		exposure_list(limits, stderr);
		exit(EXIT_USAGE);
	}
	exposure->hz = kms_mode_hz(&mode);

	return mode;
}

static int conclude(const struct request *request, const struct frames *frames,
		    const struct player_result *result)
{
	bool cut = result->end == PLAYER_STOPPED && request->rounds != PLAYER_FOREVER;

	printf("played %llu frame%s, of which %llu came late\n", (unsigned long long)result->passes,
	       plural(result->passes), (unsigned long long)result->late);
	if (cut)
		warnx("the sequence was stopped before the end of its %llu frames",
		      (unsigned long long)(frames->passes * request->rounds));

	if (cut || result->end == PLAYER_FAILED)
		return EXIT_FAILURE;

	return result->late ? EXIT_LIMIT : EXIT_SUCCESS;
}

/* All that can be refused is done before the display is touched. */
static int play(struct request *request, struct playlist *list, struct display *display,
		const struct exposure_limits *limits)
{
	drmModeModeInfo mode = choose_mode(request, display, limits);
	struct player_result result;
	struct kms_buffer dark;
	struct frames *frames;
	int status;

	if (dmd_is_kept_parked(&display->dmd))
		errx(EXIT_FAILURE, "%s is parked; 'dlpctl unpark' ends that", display->dmd.name);

	add_sets(request, list, &display->dmd);
	frames = frames_plan(list->count, request->exposure.slots);
	frames_draw(frames, list, &request->grid, &display->kms, &mode);
	dark = kms_buffer_new(&display->kms, &mode);
	if (display->dmd.sources > 1)
		warnx("this board's %u light sources each light their own part of the slots",
		      display->dmd.sources);

	/* A program that is suspended would leave one frame lit. */
	ending_catch_signals();
	ending_catch(SIGTSTP);
	kms_show(&display->kms, &mode, kms_buffer_finish(&dark), BINARY);
	printf("showing %u pattern%s in %llu frame%s on %s, at %.7g Hz, each lit for %.1f us\n",
	       list->count, plural(list->count), (unsigned long long)frames->passes,
	       plural(frames->passes), display->kms.path, request->exposure.hz,
	       exposure_seconds(limits, &request->exposure) * 1e6);
	fflush(stdout);

	ending_set_time(request->seconds);
	result = player_run(display, frames, request->rounds);
	status = conclude(request, frames, &result);
	free(frames);

	return status;
}

int sequence_main(int argc, char **argv)
{
	struct playlist *list = allocate(sizeof(*list));
	struct exposure_limits limits;
	int status = EXIT_SUCCESS;
	struct request request;
	struct display display;

	parse(&request, argc, argv);
	while (optind < argc)
		sources_add(list, argv[optind++]);

	if (request.dry_run || request.output) {
		list_or_write(&request, list);
	} else {
		display_open(&display, request.device, NULL);
		limits = find_limits(&display);
		if (request.list_exposures)
			exposure_list(&limits, stdout);
		else
			status = play(&request, list, &display, &limits);
		kms_close(&display.kms);
	}
	playlist_free(list);

	return status;
}

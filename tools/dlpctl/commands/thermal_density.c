// SPDX-License-Identifier: GPL-2.0-only
/* dlpctl thermal density: the DLP470NE data sheet's "Micromirror Power Density Calculation". */

#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "dlp_format.h"

#include "commands/thermal_density.h"
#include "common/exit.h"
#include "common/json.h"
#include "common/number.h"
#include "common/options.h"

#define PART		"dlp470ne"
#define UM2_PER_CM2	1e8
/* For ratios that were rounded. 0.99 is within it, however its parts add up in binary. */
#define SUM_TOLERANCE	0.010001

enum { UV, VISIBLE, IR, BLUE, DEEP_BLUE, BANDS };

/* From "Recommended Operating Conditions", in W/cm2. A lamp has no limits for blue. */
static const struct band {
	const char *name;
	double solid_state, lamp;
	bool milli;
} bands[BANDS] = {
	[UV] = { "uv", 0.010, 0.002, true },
	[VISIBLE] = { "visible", 44.9, 36.8 },
	[IR] = { "ir", 0.010, 0.010, true },
	[BLUE] = { "blue", 14.3, NAN },
	[DEEP_BLUE] = { "deep-blue", 2.3, NAN },
};

/* NAN stands for a value that was not given. */
struct request {
	double watts, overfill_percent, ratios[BANDS];
	bool lamp, json;
};

static void print_help(void)
{
	puts("usage: dlpctl thermal density OPTION...\n\n"
	     "Computes the light's density on a DLP470NE in each band, and exits with 5 if one\n"
	     "is over its limit. A RATIO is the band's part of the whole power, from 0 to 1.\n\n"
	     "  --watts W           the light that falls on the DMD\n"
	     "  --overfill PERCENT  the part of it that falls outside the array\n"
	     "  --uv RATIO          below 410 nm\n"
	     "  --visible RATIO     410 to 800 nm\n"
	     "  --ir RATIO          above 800 nm\n"
	     "  --blue RATIO        410 to 475 nm\n"
	     "  --deep-blue RATIO   410 to 440 nm\n"
	     "  --lamp              a lamp's limits: UV ends at 395 nm, and blue has none\n"
	     "  --dmd NAME          can only be " PART "\n"
	     "  --json              report as JSON\n"
	     "  -h, --help          show this text");
}

static double limit(const struct request *request, unsigned int band)
{
	return request->lamp ? bands[band].lamp : bands[band].solid_state;
}

/* A band that is left out, or is too small, would pass unjudged. */
static void check(const struct request *request, const char *command)
{
	const double *ratios = request->ratios;
	double sum = ratios[UV] + ratios[VISIBLE] + ratios[IR];
	unsigned int i;

	if (isnan(request->watts) || isnan(request->overfill_percent))
		usage_error(command, "--watts and --overfill are needed");
	for (i = 0; i < BANDS; i++)
		if (isnan(ratios[i]) && !isnan(limit(request, i)))
			usage_error(command, "--%s is needed", bands[i].name);

	if (fabs(sum - 1) > SUM_TOLERANCE)
		usage_error(command, "--uv, --visible and --ir add up to %g, and not to 1", sum);
	if (ratios[DEEP_BLUE] > ratios[BLUE] || ratios[BLUE] > ratios[VISIBLE])
		usage_error(command, "--deep-blue is a part of --blue, and that of --visible");
}

static struct request parse(int argc, char **argv)
{
	static const struct option options[] = {
		{ "uv", required_argument, NULL, UV },
		{ "visible", required_argument, NULL, VISIBLE },
		{ "ir", required_argument, NULL, IR },
		{ "blue", required_argument, NULL, BLUE },
		{ "deep-blue", required_argument, NULL, DEEP_BLUE },
		{ "watts", required_argument, NULL, 'w' },
		{ "overfill", required_argument, NULL, 'o' },
		{ "lamp", no_argument, NULL, 'l' },
		{ "dmd", required_argument, NULL, 'p' },
		{ "json", no_argument, NULL, 'j' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	struct request request = { NAN, NAN, { NAN, NAN, NAN, NAN, NAN } };
	int option;

	while ((option = getopt_long(argc, argv, "h", options, NULL)) != -1) {
		switch (option) {
		case UV ... DEEP_BLUE:
			request.ratios[option] = parse_number(bands[option].name, optarg,
							      UNIT_RATIO, 0, 1);
			break;
		case 'w':
			request.watts = parse_number("watts", optarg, UNIT_WATTS, 0, 1000);
			break;
		case 'o':
			request.overfill_percent =
				parse_number("overfill", optarg, UNIT_PERCENT, 0, 99);
			break;
		case 'l':
			request.lamp = true;
			break;
		case 'p':
			if (parse_part(optarg) != dlp_part_find(PART))
				usage_error(argv[0], "the limits are known only for the " PART);
			break;
		case 'j':
			request.json = true;
			break;
		case 'h':
			print_help();
			exit(EXIT_SUCCESS);
		default:
			usage_error(argv[0], NULL);
		}
	}

	if (optind < argc)
		usage_error(argv[0], "unexpected argument: %s", argv[optind]);
	check(&request, argv[0]);

	return request;
}

static void report_band(const struct band *band, double density, double most, bool json)
{
	double scale = band->milli ? 1000 : 1;

	if (json) {
		json_object(band->name);
		json_number("w_per_cm2", density);
		json_number("limit_w_per_cm2", most);
		json_bool("within_limit", density <= most);
		json_end();
	} else {
		printf("  %-10s %8.3f of %4g %-6s  %s\n", band->name, density * scale, most * scale,
		       band->milli ? "mW/cm2" : "W/cm2", density <= most ? "ok" : "TOO MUCH");
	}
}

int thermal_density_main(int argc, char **argv)
{
	const struct dlp_part *part = dlp_part_find(PART);
	struct request request = parse(argc, argv);
	double array_cm2 = part->width_um * (part->height_um / UM2_PER_CM2);
	double lit_cm2 = array_cm2 / (1 - request.overfill_percent / 100);
	int status = EXIT_SUCCESS;
	unsigned int i;

	if (request.json) {
		json_object(NULL);
		json_string("part", PART);
		json_number("lit_cm2", lit_cm2);
	} else {
		printf("%s: %g W on %.4f cm2\n", PART, request.watts, lit_cm2);
	}

	for (i = 0; i < BANDS; i++) {
		double density = request.ratios[i] * request.watts / lit_cm2;

		if (isnan(limit(&request, i)))
			continue;

		report_band(&bands[i], density, limit(&request, i), request.json);
		if (density > limit(&request, i))
			status = EXIT_LIMIT;
	}

	if (request.json)
		json_end();

	return status;
}

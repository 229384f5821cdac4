// SPDX-License-Identifier: GPL-2.0-only
/* dlpctl thermal array and light: the data sheets' worksheets, by the hwmon driver's model. */

#include <err.h>
#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "dlp_temp_model.h"
#include "dlp_format.h"

#include "commands/thermal_heat.h"
#include "common/exit.h"
#include "common/json.h"
#include "common/number.h"
#include "common/options.h"

/* In millionths. It is more than any input allows, and the model's products still fit. */
#define SEARCH_LIGHT	10000000000000ULL

/* As typed. NAN stands for a value that was not. */
struct request {
	const struct dlp_part *part;
	const struct dlp_heat_part *heat_part;
	double diode_c, ceramic_c, watts, lumens, electrical_w, resistance, absorption, limit_c;
	unsigned int on_array_percent;
	bool json;
};

struct sheet {
	const char *name;
	const struct dlp_heat_part *part;
	struct dlp_heat heat;
	int sensor_mc, limit_mc;
	bool json;
};

static const struct dlp_heat_part *find_heat_part(const char *name)
{
	const struct dlp_heat_part *part;
	char compatible[64];
	unsigned int i;

	snprintf(compatible, sizeof(compatible), "ti,%s-temperature", name);
	for (i = 0; (part = dlp_heat_part_get(i)); i++)
		if (!strcmp(part->compatible, compatible))
			return part;

	return NULL;
}

static void list_needs(bool with_light)
{
	const struct dlp_part *part;
	unsigned int i;

	puts("\nDMDs, and what each needs besides a temperature and --electrical:");
	for (i = 0; (part = dlp_part_get(i)); i++) {
		const struct dlp_heat_part *heat = find_heat_part(part->name);
		const char *light;

		if (!heat)
			continue;

		light = heat->by_lumens ? " --lumens" : " --watts";
		printf("  %-12s%s%s\n", part->name, with_light ? light : "",
		       !heat->absorption_ppm ? " --on-array" : with_light ? "" : " nothing");
	}
}

static void print_help(bool with_light)
{
	if (with_light)
		puts("usage: dlpctl thermal array --dmd NAME OPTION...\n\n"
		     "Computes the array's temperature. Exits with 5 if it is outside its limits.\n\n"
		     "  --watts W           the light that falls on the DMD\n"
		     "  --lumens LM         instead, for some DMDs: the light on the screen");
	else
		puts("usage: dlpctl thermal light --dmd NAME OPTION...\n\n"
		     "Computes the most light that keeps the array below its limit, with all mirrors\n"
		     "off. Exits with 5 if it is too hot even in the dark.\n");

	puts("  --dmd NAME          the part\n"
	     "  --diode C           the temperature of the diode, or\n"
	     "  --ceramic C         that of the ceramic's test point\n"
	     "  --electrical W      the DMD's own dissipation\n"
	     "  --on-array PERCENT  the light on the array and its border, for some DMDs\n"
	     "  --resistance C/W    from the array to the sensor, instead of TI's figure\n"
	     "  --absorption A      watts of heat for each watt or lumen, instead of TI's figure\n"
	     "  --limit C           a limit that is lower than TI's\n"
	     "  --json              report as JSON\n"
	     "  -h, --help          show this text");
	list_needs(with_light);
}

static struct request parse(int argc, char **argv, bool with_light)
{
	static const struct option options[] = {
		{ "dmd", required_argument, NULL, 'p' },
		{ "diode", required_argument, NULL, 'd' },
		{ "ceramic", required_argument, NULL, 'c' },
		{ "watts", required_argument, NULL, 'w' },
		{ "lumens", required_argument, NULL, 'l' },
		{ "electrical", required_argument, NULL, 'e' },
		{ "on-array", required_argument, NULL, 'o' },
		{ "resistance", required_argument, NULL, 'r' },
		{ "absorption", required_argument, NULL, 'a' },
		{ "limit", required_argument, NULL, 'L' },
		{ "json", no_argument, NULL, 'j' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	struct request request = { NULL, NULL, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN };
	int option;

	/* The ranges keep the products in the model from overflowing. */
	while ((option = getopt_long(argc, argv, "h", options, NULL)) != -1) {
		switch (option) {
		case 'p':
			request.part = parse_part(optarg);
			break;
		case 'd':
			request.diode_c = parse_number("diode", optarg, UNIT_CELSIUS, -60, 200);
			break;
		case 'c':
			request.ceramic_c = parse_number("ceramic", optarg, UNIT_CELSIUS, -60, 200);
			break;
		case 'w':
			request.watts = parse_number("watts", optarg, UNIT_WATTS, 0, 1000);
			break;
		case 'l':
			request.lumens = parse_number("lumens", optarg, UNIT_LUMENS, 0, 100000);
			break;
		case 'e':
			request.electrical_w =
				parse_number("electrical", optarg, UNIT_WATTS, 0, 10);
			break;
		case 'o':
			request.on_array_percent =
				parse_whole("on-array", optarg, UNIT_PERCENT, 1, 100);
			break;
		case 'r':
			request.resistance =
				parse_number("resistance", optarg, UNIT_C_PER_W, 0.05, 100);
			break;
		case 'a':
			request.absorption =
				parse_number("absorption", optarg, UNIT_RATIO, 0.001, 1);
			break;
		case 'L':
			request.limit_c = parse_number("limit", optarg, UNIT_CELSIUS, -60, 200);
			break;
		case 'j':
			request.json = true;
			break;
		case 'h':
			print_help(with_light);
			exit(EXIT_SUCCESS);
		default:
			usage_error(argv[0], NULL);
		}
	}

	if (optind < argc)
		usage_error(argv[0], "unexpected argument: %s", argv[optind]);
	if (!request.part)
		usage_error(argv[0], "--dmd NAME is needed");
	request.heat_part = find_heat_part(request.part->name);
	if (!request.heat_part)
		errx(EXIT_FAILURE, "the %s has no thermal model", request.part->name);
	if (isnan(request.diode_c) == isnan(request.ceramic_c))
		usage_error(argv[0], "one of --diode and --ceramic is needed");
	if (isnan(request.electrical_w))
		usage_error(argv[0], "--electrical is needed");

	return request;
}

static struct sheet fill_in(int argc, char **argv, bool with_light)
{
	struct request request = parse(argc, argv, with_light);
	const struct dlp_heat_part *part = request.heat_part;
	struct sheet sheet = { .name = request.part->name, .part = part, .json = request.json };
	bool by_spread = !part->absorption_ppm && isnan(request.absorption);
	double light = part->by_lumens ? request.lumens : request.watts;
	double other = part->by_lumens ? request.watts : request.lumens;
	bool diode = !isnan(request.diode_c);

	if (with_light && (isnan(light) || !isnan(other)))
		usage_error(argv[0], "the %s needs its light as --%s", sheet.name,
			    part->by_lumens ? "lumens" : "watts");
	if (!with_light && (!isnan(light) || !isnan(other)))
		usage_error(argv[0], "the light is the result, and cannot be given");
	if (by_spread && !request.on_array_percent)
		usage_error(argv[0], "the %s needs --on-array or --absorption", sheet.name);
	if (request.limit_c * 1000 > part->highest_mc)
		usage_error(argv[0], "--limit is above the %s's %d C", sheet.name,
			    part->highest_mc / 1000);

	if (!by_spread && request.on_array_percent)
		warnx("--on-array has no effect, since the absorption is fixed");
	if (diode && !part->diode_mc_per_w && isnan(request.resistance))
		warnx("TI gives no resistance to this part's diode, so the ceramic's is used");

	dlp_heat_init(&sheet.heat, part, diode, request.on_array_percent);
	sheet.heat.electrical_uw = lround(request.electrical_w * DLP_PPM);
	sheet.heat.light = with_light ? llround(light * DLP_PPM) : 0;
	if (!isnan(request.resistance))
		sheet.heat.mc_per_w = lround(request.resistance * 1000);
	if (!isnan(request.absorption)) {
		sheet.heat.off_ppm = lround(request.absorption * DLP_PPM);
		sheet.heat.on_ppm = sheet.heat.off_ppm;
	}
	sheet.sensor_mc = lround((diode ? request.diode_c : request.ceramic_c) * 1000);
	sheet.limit_mc = isnan(request.limit_c) ? part->highest_mc : lround(request.limit_c * 1000);

	return sheet;
}

/* With JSON, the caller ends the object. */
static void report_inputs(const struct sheet *sheet)
{
	double resistance = sheet->heat.mc_per_w / 1e3, absorption = sheet->heat.off_ppm / 1e6;

	if (!sheet->json) {
		printf("%s: %g C/W to the sensor, %g W of heat for each %s\n", sheet->name,
		       resistance, absorption, sheet->part->by_lumens ? "lumen" : "watt");
		return;
	}

	json_object(NULL);
	json_string("part", sheet->name);
	json_number("resistance_c_per_w", resistance);
	json_number("absorption", absorption);
	json_number("limit_c", sheet->limit_mc / 1e3);
}

static const char *judge(const struct sheet *sheet, int hottest_mc, int coolest_mc)
{
	const struct dlp_heat_part *part = sheet->part;

	if (hottest_mc >= sheet->limit_mc)
		return "too hot";
	if (coolest_mc < part->lowest_mc)
		return "too cold";
	if (coolest_mc < part->long_term_mc)
		return "short term only";
	if (part->derated_mc && hottest_mc > part->derated_mc)
		return "depends on landed duty";

	return "within limits";
}

int thermal_array_main(int argc, char **argv)
{
	struct sheet sheet = fill_in(argc, argv, true);
	int off_mc = dlp_heat_array_mc(&sheet.heat, sheet.sensor_mc, DLP_PPM, 0);
	int on_mc = dlp_heat_array_mc(&sheet.heat, sheet.sensor_mc, DLP_PPM, DLP_PPM);
	const char *verdict = judge(&sheet, off_mc, on_mc);

	report_inputs(&sheet);
	if (sheet.json) {
		json_number("array_c", off_mc / 1e3);
		json_number("array_mirrors_on_c", on_mc / 1e3);
		json_string("verdict", verdict);
		json_end();
	} else {
		printf("array %.3f C", off_mc / 1e3);
		if (on_mc != off_mc)
			printf(" with the mirrors off, %.3f C with them on", on_mc / 1e3);
		printf("\nrange %g to %g C: %s\n", sheet.part->lowest_mc / 1e3,
		       sheet.limit_mc / 1e3, verdict);
	}

	if (off_mc >= sheet.limit_mc || on_mc < sheet.part->lowest_mc)
		return EXIT_LIMIT;

	return EXIT_SUCCESS;
}

/*
 * Searches the model instead of inverting it, so that the driver agrees to the
 * last digit. Returns watts or lumens, rounded down, or NAN if it is too hot
 * even in the dark.
 */
static double most_light(const struct sheet *sheet, int limit_mc)
{
	struct dlp_heat heat = sheet->heat;
	u64 fits = 0, exceeds = SEARCH_LIGHT;

	if (dlp_heat_array_mc(&heat, sheet->sensor_mc, 0, 0) >= limit_mc)
		return NAN;

	while (exceeds - fits > 1) {
		heat.light = (fits + exceeds) / 2;
		if (dlp_heat_array_mc(&heat, sheet->sensor_mc, DLP_PPM, 0) < limit_mc)
			fits = heat.light;
		else
			exceeds = heat.light;
	}

	return fits / 1000 / 1e3;
}

static void print_light(const struct sheet *sheet, double light, int limit_mc, const char *note)
{
	if (isnan(light))
		fputs("no light", stdout);
	else
		printf("%.3f %s", light, sheet->part->by_lumens ? "screen lumens" : "W incident");
	printf(" keeps the array below %g C%s\n", limit_mc / 1e3, note);
}

int thermal_light_main(int argc, char **argv)
{
	struct sheet sheet = fill_in(argc, argv, false);
	int derated_mc = sheet.part->derated_mc;
	bool derates = derated_mc && derated_mc < sheet.limit_mc;
	double light = most_light(&sheet, sheet.limit_mc);
	double any_duty = derates ? most_light(&sheet, derated_mc) : light;

	report_inputs(&sheet);
	if (sheet.json) {
		json_string("unit", sheet.part->by_lumens ? "lm" : "W");
		json_number("light", light);
		json_number("light_at_any_duty", any_duty);
		json_end();
	} else {
		print_light(&sheet, light, sheet.limit_mc, "");
		if (derates)
			print_light(&sheet, any_duty, derated_mc, ", the limit at any landed duty");
	}

	return isnan(light) ? EXIT_LIMIT : EXIT_SUCCESS;
}

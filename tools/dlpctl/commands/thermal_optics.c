// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include <linux/array_size.h>

#include "commands/thermal_optics.h"
#include "common/number.h"
#include "common/options.h"

#define UM2_PER_CM2	1e8
/* For ratios that were rounded. 0.99 is within it, however its parts add up in binary. */
#define SUM_TOLERANCE	0.010001

const struct band optics_bands[BANDS] = {
	[UV] = { "uv", "ultraviolet light", true },
	[VISIBLE] = { "visible", "visible light" },
	[IR] = { "ir", "infrared light", true },
	[BLUE] = { "blue", "blue light" },
	[DEEP_BLUE] = { "deep-blue", "deep blue light" },
};

/* From "Recommended Operating Conditions" and "Micromirror Array Temperature Calculation". */
static const struct optical_limits parts[] = {
	{ "dlp4620s-q1", { 0.002 }, { 0.002 }, .aperture_mw_per_mm2 = 90 },
	{ "dlp4621-q1", { 0.002 }, { 0.002 }, .aperture_mw_per_mm2 = 90 },
	{ "dlp5530s-q1", { 0.002 }, { 0.002 }, .aperture_mw_per_mm2 = 28,
	  .overfill_percent = 16.3 },
	{ "dlp470ne", { 0.010, 44.9, 0.010, 14.3, 2.3 }, { 0.002, 36.8, 0.010 },
	  .overfill_percent = 16.3, .dew_point_c = 28, .elevated_dew_point_c = 36,
	  .elevated_months = 24 },
};

const struct optical_limits *optics_limits(const struct dlp_part *part)
{
	static const struct optical_limits unknown;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(parts); i++)
		if (!strcmp(parts[i].part, part->name))
			return &parts[i];

	return &unknown;
}

void optics_init(struct optics *optics)
{
	*optics = (struct optics){ { NAN, NAN, NAN, NAN, NAN }, NAN, NAN };
}

void optics_help(void)
{
	puts("  --overfill PERCENT   the part of the light that falls outside the array\n"
	     "  --aperture-area MM2  the area of the window's aperture that the overfill heats\n"
	     "  --uv RATIO           the part of the power below 395 nm, or below 410 nm for a\n"
	     "                       DLP470NE with LEDs or lasers; from 0 to 1, or in %\n"
	     "  --visible RATIO      the part from there to 800 nm\n"
	     "  --ir RATIO           the part above 800 nm\n"
	     "  --blue RATIO         the part from 410 to 475 nm\n"
	     "  --deep-blue RATIO    the part from 410 to 440 nm\n"
	     "  --lamp               use the limits for a lamp, not those for LEDs or lasers");
}

bool optics_parse(struct optics *optics, int option, int argc, char **argv)
{
	switch (option) {
	case UV ... DEEP_BLUE:
		optics->ratios[option] = parse_number(optics_bands[option].key,
						      option_words(argc, argv), UNIT_RATIO, 0, 1);
		return true;
	case OPTION_OVERFILL:
		optics->overfill_percent = parse_number("overfill", option_words(argc, argv),
							UNIT_PERCENT, 0, 99);
		return true;
	case OPTION_APERTURE:
		optics->aperture_mm2 = parse_number("aperture-area", option_words(argc, argv),
						    UNIT_MM2, 0.01, 1000);
		return true;
	case OPTION_LAMP:
		optics->lamp = true;
		return true;
	default:
		return false;
	}
}

void optics_check(const struct optics *optics, const struct dlp_part *part, const char *command)
{
	const double *ratios = optics->ratios;
	bool complete = true;
	double sum = 0;
	unsigned int i;

	for (i = UV; i <= IR; i++) {
		complete &= !isnan(ratios[i]);
		sum += fmax(ratios[i], 0);
	}
	if (sum > 1 + SUM_TOLERANCE || (complete && sum < 1 - SUM_TOLERANCE))
		usage_error(command, "--uv, --visible and --ir add up to %g, and not to 1", sum);
	if (ratios[DEEP_BLUE] > ratios[BLUE] || ratios[BLUE] > ratios[VISIBLE])
		usage_error(command, "--deep-blue is a part of --blue, and that of --visible");

	if (!optics_limits(part)->part)
		warnx("the limits on the light of the %s are not known, and are not judged",
		      part->name);
	for (i = 0; i < BANDS; i++)
		if (!isnan(ratios[i]) && !optics_limits(part)->solid_state[i])
			warnx("--%s has no effect, since TI gives the %s no such limit",
			      optics_bands[i].key, part->name);
	if (!isnan(optics->aperture_mm2) && !optics_limits(part)->aperture_mw_per_mm2)
		warnx("--aperture-area has no effect, since TI gives the %s no such limit",
		      part->name);
}

double optics_band_limit(const struct optics *optics, const struct dlp_part *part,
			 unsigned int band)
{
	const struct optical_limits *limits = optics_limits(part);

	return optics->lamp ? limits->lamp[band] : limits->solid_state[band];
}

double optics_lit_cm2(const struct dlp_part *part, double overfill_percent)
{
	return part->width_um * (part->height_um / UM2_PER_CM2) / (1 - overfill_percent / 100);
}

/* SPDX-License-Identifier: GPL-2.0-only */
/* Where a board's light falls and what it is made of, and the data sheets' limits on that. */

#ifndef DLPCTL_COMMANDS_THERMAL_OPTICS_H
#define DLPCTL_COMMANDS_THERMAL_OPTICS_H

#include <getopt.h>

#include "dlp_format.h"

/* The bands of wavelengths. These are also the values of their options. */
enum { UV, VISIBLE, IR, BLUE, DEEP_BLUE, BANDS };
enum { OPTION_OVERFILL = BANDS, OPTION_APERTURE, OPTION_LAMP };

#define OPTICS_OPTIONS_AND(...) {					\
	{ "uv", required_argument, NULL, UV },				\
	{ "visible", required_argument, NULL, VISIBLE },		\
	{ "ir", required_argument, NULL, IR },				\
	{ "blue", required_argument, NULL, BLUE },			\
	{ "deep-blue", required_argument, NULL, DEEP_BLUE },		\
	{ "overfill", required_argument, NULL, OPTION_OVERFILL },	\
	{ "aperture-area", required_argument, NULL, OPTION_APERTURE },	\
	{ "lamp", no_argument, NULL, OPTION_LAMP },			\
	__VA_ARGS__,							\
	{}								\
}

/**
 * struct optics - the light as it was typed; NAN stands for a value that was not
 * @ratios: each band's part of the whole power
 * @overfill_percent: the part that misses the array
 * @aperture_mm2: the area of the window's aperture on which that part lands
 * @lamp: the source is a lamp, and not LEDs or lasers
 */
struct optics {
	double ratios[BANDS], overfill_percent, aperture_mm2;
	bool lamp;
};

/**
 * struct optical_limits - a data sheet's figures; 0 stands for one that it does not give
 * @part: the DMD's name, or NULL if it has no row
 * @solid_state: for each band, in W/cm2, with LEDs or lasers
 * @lamp: and with a lamp
 * @aperture_mw_per_mm2: the heat that the overfill may put on the window's aperture
 * @overfill_percent: what the sheet assumes in its figure for the heat from light
 * @dew_point_c: on average over the DMD's life
 * @elevated_dew_point_c: for @elevated_months in all
 * @elevated_months: see above
 */
struct optical_limits {
	const char *part;
	double solid_state[BANDS], lamp[BANDS];
	double aperture_mw_per_mm2, overfill_percent;
	double dew_point_c, elevated_dew_point_c;
	unsigned int elevated_months;
};

/* @key is the name of the option, and the one in JSON. */
struct band {
	const char *key, *name;
	bool in_milliwatts;
};

extern const struct band optics_bands[BANDS];

const struct optical_limits *optics_limits(const struct dlp_part *part);

void optics_init(struct optics *optics);
void optics_help(void);
/* Returns false if @option is not one of those above. */
bool optics_parse(struct optics *optics, int option, int argc, char **argv);
/* Refuses ratios that contradict each other, and warns of values that @part has no limit for. */
void optics_check(const struct optics *optics, const struct dlp_part *part, const char *command);

/* In W/cm2, or 0 if there is none. */
double optics_band_limit(const struct optics *optics, const struct dlp_part *part,
			 unsigned int band);
/* The data sheets take the light to be even over this area. */
double optics_lit_cm2(const struct dlp_part *part, double overfill_percent);

#endif

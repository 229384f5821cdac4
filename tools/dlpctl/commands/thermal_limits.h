/* SPDX-License-Identifier: GPL-2.0-only */
/* All of a data sheet's limits, each as the most light that it allows. */

#ifndef DLPCTL_COMMANDS_THERMAL_LIMITS_H
#define DLPCTL_COMMANDS_THERMAL_LIMITS_H

#include "dlp_temp_model.h"

#include "commands/thermal_optics.h"

/* The array, the bands, the aperture, the window, its difference, and the dew point. */
#define MAX_LIMITS	(1 + BANDS + 4)

/* What the limits depend on, apart from the array's heat. NAN stands for a value not given. */
struct surroundings {
	const struct dlp_part *part;
	const struct dlp_heat_part *heat_part;
	struct optics optics;
	double lumens_per_watt, ceramic_c, diode_c, window_c, dew_point_c;
};

/**
 * struct limit - one limit
 * @key: for scripts
 * @name: for people
 * @needs: the option without which it cannot be judged, or NULL if it has been
 * @light: in the part's unit; INFINITY if any will do, and NAN if it is broken even in the dark
 * @detail: the data sheet's figure, and what was assumed
 */
struct limit {
	const char *key, *name, *needs;
	double light;
	char detail[128];
};

struct limits {
	unsigned int count;
	struct limit list[MAX_LIMITS];
	const char *unit;
};

/* The array's limit comes first: @array_light keeps it below @array_c. */
void limits_find(struct limits *limits, const struct surroundings *around, double array_light,
		 double array_c);

/* Of those that were judged. */
const struct limit *limits_lowest(const struct limits *limits);

/* A table, or the member "limits" of the JSON object that is open. */
void limits_print(const struct limits *limits);
void limits_json(const struct limits *limits);

#endif

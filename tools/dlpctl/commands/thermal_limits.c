// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#include "commands/thermal_limits.h"
#include "common/json.h"

/* Typed temperatures are decimal, so their difference is a little off in binary. */
#define ROUNDING_C	(1 / 1e9)

static __printf(6, 7) void add(struct limits *limits, const char *key, const char *name,
			       const char *needs, double light, const char *format, ...)
{
	struct limit *limit = &limits->list[limits->count++];
	va_list args;

	*limit = (struct limit){ key, name, needs, light };
	va_start(args, format);
	vsnprintf(limit->detail, sizeof(limit->detail), format, args);
	va_end(args);
}

/* From incident watts to the part's unit, rounded down. */
static double to_light(const struct surroundings *around, double watts)
{
	double scale = around->heat_part->by_lumens ? around->lumens_per_watt : 1;

	return floor(watts * scale * 1000) / 1000;
}

static bool lacks_lumens(const struct surroundings *around)
{
	return around->heat_part->by_lumens && isnan(around->lumens_per_watt);
}

/* The sheet's own figure goes with its heat model. Without one, none is the densest case. */
static double overfill_percent(const struct surroundings *around)
{
	double typed = around->optics.overfill_percent;

	return isnan(typed) ? optics_limits(around->part)->overfill_percent : typed;
}

static void add_band(struct limits *limits, const struct surroundings *around, unsigned int index)
{
	double most = optics_band_limit(&around->optics, around->part, index);
	double ratio = around->optics.ratios[index], overfill = overfill_percent(around);
	const struct band *band = &optics_bands[index];

	if (!most)
		return;
	if (index == VISIBLE && isnan(ratio))
		ratio = 1;

	add(limits, band->key, band->name,
	    isnan(ratio) ? band->key : lacks_lumens(around) ? "lumens-per-watt" : NULL,
	    to_light(around, most * optics_lit_cm2(around->part, overfill) / ratio),
	    "%g %s with %s%g %% overfill", most * (band->in_milliwatts ? 1000 : 1),
	    band->in_milliwatts ? "mW/cm2" : "W/cm2",
	    isnan(around->optics.overfill_percent) ? "an assumed " : "", overfill);
}

/* All of the overfill is taken to land on the aperture, and to be absorbed there. */
static void add_aperture(struct limits *limits, const struct surroundings *around)
{
	const struct optical_limits *sheet = optics_limits(around->part);
	bool known = !isnan(around->optics.overfill_percent) || sheet->overfill_percent;
	double most = sheet->aperture_mw_per_mm2, area = around->optics.aperture_mm2;

	if (!most)
		return;

	add(limits, "overfill", "the heat from overfill",
	    !known ? "overfill" : isnan(area) ? "aperture-area" :
	    lacks_lumens(around) ? "lumens-per-watt" : NULL,
	    to_light(around, most / 1000 * area / (overfill_percent(around) / 100)),
	    "%g mW/mm2 on the window's aperture", most);
}

/* TI gives no way from the light to the window's temperature, so these only hold or do not. */
static void add_window(struct limits *limits, const struct surroundings *around)
{
	double most = around->heat_part->window_mc / 1e3, window = around->window_c;
	double most_apart = around->heat_part->window_delta_mc / 1e3;
	const char *needs = isnan(window) ? "window" : NULL;

	if (!most) {
		if (!needs)
			warnx("--window has no effect, since TI gives the %s no such limit",
			      around->part->name);
		return;
	}

	add(limits, "window", "the window's temperature", needs,
	    window <= most + ROUNDING_C ? INFINITY : NAN, "%g C at the window's edge", most);
	add(limits, "window-delta", "the window's difference from the ceramic",
	    needs ?: isnan(around->ceramic_c) ? "ceramic" : NULL,
	    fabs(window - around->ceramic_c) <= most_apart + ROUNDING_C ? INFINITY : NAN,
	    "%g C between the window's edge and the ceramic", most_apart);
}

static void add_dew_point(struct limits *limits, const struct surroundings *around)
{
	const struct optical_limits *sheet = optics_limits(around->part);
	double coldest = fmin(fmin(around->ceramic_c, around->diode_c), around->window_c);
	const char *key = "dew-point", *name = "the dew point";
	double dew = around->dew_point_c - ROUNDING_C;

	if (!sheet->dew_point_c) {
		if (!isnan(dew))
			warnx("--dew-point has no effect, since TI gives the %s no such limit",
			      around->part->name);
	} else if (around->dew_point_c >= coldest) {
		add(limits, key, name, NULL, NAN, "water condenses on a DMD at %g C", coldest);
	} else if (dew > sheet->dew_point_c) {
		add(limits, key, name, NULL, dew <= sheet->elevated_dew_point_c ? INFINITY : NAN,
		    "%g to %g C for only %u months in the DMD's life", sheet->dew_point_c,
		    sheet->elevated_dew_point_c, sheet->elevated_months);
	} else {
		add(limits, key, name, isnan(dew) ? key : NULL, INFINITY, "%g C on average",
		    sheet->dew_point_c);
	}
}

void limits_find(struct limits *limits, const struct surroundings *around, double array_light,
		 double array_c)
{
	unsigned int band;

	limits->count = 0;
	limits->unit = around->heat_part->by_lumens ? "lm" : "W";
	add(limits, "array", "the array's temperature", NULL, array_light,
	    "keeps the array below %g C", array_c);
	for (band = 0; band < BANDS; band++)
		add_band(limits, around, band);
	add_aperture(limits, around);
	add_window(limits, around);
	add_dew_point(limits, around);
}

const struct limit *limits_lowest(const struct limits *limits)
{
	const struct limit *limit, *lowest = limits->list;

	for (limit = limits->list; limit < limits->list + limits->count; limit++) {
		if (limit->needs)
			continue;
		if (isnan(limit->light))
			return limit;
		if (limit->light < lowest->light)
			lowest = limit;
	}

	return lowest;
}

static const char *state(const struct limit *limit)
{
	return limit->needs ? "not judged" : isnan(limit->light) ? "exceeded" :
	       isinf(limit->light) ? "ok" : "limits light";
}

void limits_print(const struct limits *limits)
{
	const struct limit *limit;
	bool complete = true;
	char light[32];

	for (limit = limits->list; limit < limits->list + limits->count; limit++) {
		snprintf(light, sizeof(light), "%.3f %s", limit->light, limits->unit);
		printf("  %-12s %12s  %s", limit->key,
		       !limit->needs && isfinite(limit->light) ? light : state(limit),
		       limit->detail);
		if (limit->needs)
			printf("; give --%s", limit->needs);
		putchar('\n');
		complete &= !limit->needs;
	}
	if (!complete)
		puts("The limits that were not judged still apply, and may allow less light.");
}

void limits_json(const struct limits *limits)
{
	const struct limit *limit;

	json_object("limits");
	for (limit = limits->list; limit < limits->list + limits->count; limit++) {
		json_object(limit->key);
		json_string("state", state(limit));
		json_number("light", !limit->needs && isfinite(limit->light) ? limit->light : NAN);
		json_string("needs", limit->needs);
		json_string("detail", limit->detail);
		json_end();
	}
	json_end();
}

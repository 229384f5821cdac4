// SPDX-License-Identifier: GPL-2.0-only
/* dlpctl status: each part of the report is written as text or as JSON by one function. */

#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <linux/array_size.h>

#include "commands/status.h"
#include "common/ending.h"
#include "common/exit.h"
#include "common/json.h"
#include "common/options.h"
#include "common/path.h"
#include "device/dmd.h"
#include "device/history.h"
#include "device/kms.h"
#include "device/sysfs.h"

#define HWMON_CHANNELS	5
#define PPM_PER_PERCENT	1e4
/* For --check, a display that has just been switched on gets this long to light its DMD. */
#define PATIENCE_S	2
#define RETRY_S		0.1

struct report {
	bool json, check;
	const char *history_dir;
	/* Something is wrong now, as opposed to a fault that is over. */
	bool trouble;
};

static void heading(const char *name)
{
	printf("  %-13s", name);
}

static void start_section(const struct report *report, const char *name)
{
	if (report->json)
		json_object(name);
	else
		heading(name);
}

static void end_section(const struct report *report)
{
	if (report->json)
		json_end();
	else
		putchar('\n');
}

static void absent(const struct report *report, const char *name, const char *why)
{
	if (report->json) {
		json_null(name);
	} else {
		heading(name);
		puts(why);
	}
}

static bool current_mode(const struct dmd *dmd, drmModeModeInfo *mode)
{
	return kms_current_mode(dmd->card, *dmd->connector ? dmd->connector : NULL, mode);
}

static bool is_disconnected(const struct dmd *dmd)
{
	char file[PATH_MAX], word[SYSFS_WORD];

	make_path(file, "class/drm/%s-%s/status", basename(dmd->card), dmd->connector);

	return sysfs_word(sysfs_root(), file, word) && !strcmp(word, "disconnected");
}

/* Says why the DMD has no working display, or returns NULL. One that is switched off works. */
static const char *find_problem(const struct dmd *dmd)
{
	char state[SYSFS_WORD];
	drmModeModeInfo mode;

	if (!dmd_is_bound(dmd))
		return "the DMD has no driver";
	if (!*dmd->card)
		return "no DRM device leads to the DMD";
	if (is_disconnected(dmd))
		return "the controller's video cable is disconnected";
	if (dmd_is_kept_parked(dmd) || !dmd_is_dark(dmd))
		return NULL;

	/* A user who cannot open the card can still see that the DMD is powered for nothing. */
	if (current_mode(dmd, &mode) ? mode.hdisplay :
	    sysfs_word(dmd->dir, "state", state) && !strcmp(state, "parked"))
		return "the display is on, but the DMD is dark";

	return NULL;
}

static void report_state(struct report *report, const struct dmd *dmd)
{
	double give_up = ending_clock() + PATIENCE_S;
	const char *problem, *state;
	char word[SYSFS_WORD];

	while ((problem = find_problem(dmd)) && report->check && *dmd->card && dmd_is_dark(dmd) &&
	       ending_clock() < give_up)
		ending_wait(-1, RETRY_S);

	report->trouble |= !!problem;
	state = sysfs_word(dmd->dir, "state", word);
	if (report->json) {
		json_string("state", state);
		json_bool("kept_parked", dmd_is_kept_parked(dmd));
		json_string("problem", problem);
		return;
	}

	heading("state");
	fputs(state ?: "unknown", stdout);
	if (dmd_is_kept_parked(dmd))
		fputs(", and kept dark until 'dlpctl unpark'", stdout);
	if (problem)
		printf(", NOT WORKING: %s", problem);
	putchar('\n');
}

static void report_mode(struct report *report, const struct dmd *dmd)
{
	drmModeModeInfo mode;

	if (!current_mode(dmd, &mode)) {
		absent(report, "mode", *dmd->card ? "unknown: cannot read the DRM device" :
						    "unknown: no DRM device");
	} else if (report->json) {
		json_object("mode");
		json_bool("on", mode.hdisplay);
		json_number("width", mode.hdisplay ?: NAN);
		json_number("height", mode.vdisplay ?: NAN);
		json_number("hz", mode.vrefresh ?: NAN);
		json_end();
	} else {
		heading("mode");
		if (mode.hdisplay)
			printf("%ux%u at %u Hz\n", mode.hdisplay, mode.vdisplay, mode.vrefresh);
		else
			puts("off");
	}
}

struct alarm {
	const char *name, *file;
};

/* Lists those of @alarms whose file holds 1. The list ends with an empty entry. */
static void report_alarms(struct report *report, const char *dir, const struct alarm *alarms)
{
	if (report->json)
		json_array("alarms");

	for (; alarms->name; alarms++) {
		if (sysfs_number(dir, alarms->file ?: alarms->name) != 1)
			continue;

		report->trouble = true;
		if (report->json)
			json_string(NULL, alarms->name);
		else
			printf(", ALARM %s", alarms->name);
	}

	if (report->json)
		json_end();
}

static void report_rails(struct report *report, const struct dmd *dmd)
{
	static const struct alarm flags[] = {
		{ .name = "fail" }, { .name = "regulation_out" }, { .name = "under_voltage" },
		{ .name = "under_voltage_warn" }, { }
	};
	char word[SYSFS_WORD];
	const char *state = sysfs_word(dmd->rails, "status", word) ?:
			    sysfs_word(dmd->rails, "state", word);

	if (!state)
		return absent(report, "rails", "no regulator");

	report->trouble |= !strcmp(state, "error");
	start_section(report, "rails");
	if (report->json)
		json_string("state", state);
	else
		fputs(state, stdout);
	report_alarms(report, dmd->rails, flags);
	end_section(report);
}

static void report_light(struct report *report, const struct dmd *dmd)
{
	double level = sysfs_number(dmd->light, "brightness");
	double full = sysfs_number(dmd->light, "max_brightness");
	double actual = sysfs_number(dmd->light, "actual_brightness");

	if (isnan(level)) {
		absent(report, "light", "no backlight");
	} else if (report->json) {
		json_object("light");
		json_number("brightness", level);
		json_number("max_brightness", full);
		if (actual < level)
			json_number("dimmed_to", actual);
		json_end();
	} else {
		heading("light");
		printf("brightness %.0f of %.0f", level, full);
		if (actual < level)
			printf(", dimmed to %.0f", actual);
		putchar('\n');
	}
}

static void report_temperature(struct report *report, const struct dmd *dmd)
{
	static const struct alarm limits[] = {
		{ "lcrit", "temp2_lcrit_alarm" }, { "min", "temp2_min_alarm" },
		{ "max", "temp2_max_alarm" }, { "crit", "temp2_crit_alarm" },
		{ "window_lcrit", "temp4_lcrit_alarm" }, { "window_crit", "temp4_crit_alarm" },
		{ "window_delta_crit", "temp5_crit_alarm" }, { "cold_hours", "cold_alarm" }, { }
	};
	char file[PATH_MAX], label[SYSFS_WORD];
	const char *separator = "";
	unsigned int i;
	double celsius;

	if (!*dmd->hwmon)
		return absent(report, "temperature", "no sensor");

	start_section(report, "temperature");
	for (i = 1; i <= HWMON_CHANNELS; i++) {
		if (!sysfs_word(dmd->hwmon, make_path(file, "temp%u_label", i), label))
			continue;

		celsius = sysfs_number(dmd->hwmon, make_path(file, "temp%u_input", i)) / 1000;
		report->trouble |= isnan(celsius);
		if (report->json)
			json_number(make_path(file, "%s_c", label), celsius);
		else if (isnan(celsius))
			printf("%s%s unknown", separator, label);
		else
			printf("%s%s %.1f C", separator, label, celsius);
		separator = ", ";
	}

	celsius = sysfs_number(dmd->hwmon, "temp2_crit") / 1000;
	if (report->json)
		json_number("limit_c", celsius);
	else if (!isnan(celsius))
		printf(", limit %.1f C", celsius);

	report_alarms(report, dmd->hwmon, limits);
	end_section(report);
}

static void print_extreme(const char *dir, const char *name, const char *prefix)
{
	char file[PATH_MAX];

	heading("");
	printf("%s %.1f %%", name,
	       sysfs_number(dir, make_path(file, "%s_ppm", prefix)) / PPM_PER_PERCENT);
	printf(" at column %.0f", sysfs_number(dir, make_path(file, "%s_column", prefix)));
	printf(", row %.0f\n", sysfs_number(dir, make_path(file, "%s_row", prefix)));
}

static void print_duty(const char *dir)
{
	double seconds = floor(sysfs_number(dir, "landed_ms") / 1000);
	double threshold = sysfs_number(dir, "threshold_ppm") / PPM_PER_PERCENT;

	heading("duty");
	printf("mean %.1f %% over %.0f:%02.0f:%02.0f landed, now showing %.1f %%%s\n",
	       sysfs_number(dir, "mean_ppm") / PPM_PER_PERCENT, floor(seconds / 3600),
	       floor(fmod(seconds, 3600) / 60), fmod(seconds, 60),
	       sysfs_number(dir, "showing_ppm") / PPM_PER_PERCENT,
	       sysfs_number(dir, "estimate") == 1 ? " (estimates)" : "");

	if (sysfs_number(dir, "landed_ms") > 0) {
		print_extreme(dir, "most", "max");
		print_extreme(dir, "least", "min");
	}
	if (threshold < 100) {
		heading("");
		printf("%.0f mirrors past %.1f %% on one side\n",
		       sysfs_number(dir, "past_threshold"), threshold);
	}
}

static void report_duty(struct report *report, const struct dmd *dmd)
{
	static const char * const files[] = {
		"landed_ms", "unread_ms", "mean_ppm", "showing_ppm", "min_ppm", "min_column",
		"min_row", "max_ppm", "max_column", "max_row", "threshold_ppm", "past_threshold",
	};
	char dir[PATH_MAX];
	size_t i;

	if (!dmd_is_bound(dmd))
		return absent(report, "duty", "unknown");

	make_path(dir, "%s/landed_duty", dmd->dir);
	if (!report->json)
		return print_duty(dir);

	json_object("duty");
	json_bool("estimate", sysfs_number(dir, "estimate") == 1);
	for (i = 0; i < ARRAY_SIZE(files); i++)
		json_number(files[i], sysfs_number(dir, files[i]));
	json_end();
}

static void report_history(struct report *report, const struct dmd *dmd)
{
	const char *problem = history_find_problem(dmd, report->history_dir);

	report->trouble |= !!problem;
	if (report->json) {
		json_string("history_problem", problem);
	} else if (problem) {
		heading("history");
		printf("AT RISK: %s\n", problem);
	}
}

/* The kinds of fault depend on the board. */
static void report_faults(struct report *report, const struct dmd *dmd)
{
	char dir[PATH_MAX], last[SYSFS_WORD];
	glob_t files = {};
	size_t i;

	if (!sysfs_word(make_path(dir, "%s/faults", dmd->dir), "last", last))
		return absent(report, "faults", "unknown");

	if (report->json) {
		json_object("faults");
		json_string("last", strcmp(last, "none") ? last : NULL);
		json_object("counts");
	} else {
		heading("faults");
		printf("%s%s", strcmp(last, "none") ? "last " : "", last);
	}

	sysfs_glob(dir, "*", &files);
	for (i = 0; i < files.gl_pathc; i++) {
		const char *name = basename(files.gl_pathv[i]);
		double count = sysfs_number(dir, name);

		if (report->json && !isnan(count))
			json_number(name, count);
		else if (count > 0)
			printf(", %.0f x %s", count, name);
	}
	globfree(&files);

	if (report->json)
		json_end();
	end_section(report);
}

static void report_dmd(struct report *report, const struct dmd *dmd)
{
	bool bound = dmd_is_bound(dmd);

	if (report->json) {
		json_object(NULL);
		json_string("device", dmd->name);
		json_string("part", dmd->part->name);
		json_bool("bound", bound);
		json_string("card", *dmd->card ? dmd->card : NULL);
	} else {
		printf("%s: %s%s%s%s\n", dmd->name, dmd->part->name, *dmd->card ? " on " : "",
		       dmd->card, bound ? "" : ", with NO DRIVER; see the kernel's log");
	}

	report_state(report, dmd);
	report_mode(report, dmd);
	report_rails(report, dmd);
	report_light(report, dmd);
	report_temperature(report, dmd);
	report_duty(report, dmd);
	report_history(report, dmd);
	report_faults(report, dmd);

	if (report->json)
		json_end();
	else if (dmd->next)
		putchar('\n');
}

static void print_help(void)
{
	puts("usage: dlpctl status [OPTION]...\n\n"
	     "Reports each DMD's part, state, mode, rails, light, temperatures, duty and faults.\n\n"
	     "  -d, --device NAME  only this DMD\n"
	     "  --check            exit with 5 if a DMD has no working display, an alarm is\n"
	     "                     on, a rail or sensor has failed, or the saved history is\n"
	     "                     damaged or could not be saved\n"
	     "  --dir DIR          the histories are there, and not in " HISTORY_DIR "\n"
	     "  --json             report as JSON\n"
	     "  -h, --help         show this text");
}

int status_main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "device", required_argument, NULL, 'd' },
		{ "check", no_argument, NULL, 'c' },
		{ "dir", required_argument, NULL, 'D' },
		{ "json", no_argument, NULL, 'j' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	struct report report = { .history_dir = HISTORY_DIR };
	const char *device = NULL;
	struct dmd *list, *dmd;
	int option;

	while ((option = getopt_long(argc, argv, "d:h", options, NULL)) != -1) {
		switch (option) {
		case 'd':
			device = optarg;
			break;
		case 'c':
			report.check = true;
			break;
		case 'D':
			report.history_dir = optarg;
			break;
		case 'j':
			report.json = true;
			break;
		case 'h':
			print_help();
			return EXIT_SUCCESS;
		default:
			usage_error(argv[0], NULL);
		}
	}
	refuse_arguments(argc, argv);

	list = dmd_select(device);
	if (report.json)
		json_array(NULL);
	for (dmd = list; dmd; dmd = dmd->next)
		report_dmd(&report, dmd);
	if (report.json)
		json_end();
	dmd_free(list);

	return report.check && report.trouble ? EXIT_LIMIT : EXIT_SUCCESS;
}

// SPDX-License-Identifier: GPL-2.0-only
/* dlpctl: the user's tool for TI DLP micromirror devices. */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "commands/brightness.h"
#include "commands/controller.h"
#include "commands/duty_map.h"
#include "commands/duty_store.h"
#include "commands/park.h"
#include "commands/preview.h"
#include "commands/sequence.h"
#include "commands/show.h"
#include "commands/status.h"
#include "commands/thermal_density.h"
#include "commands/thermal_heat.h"
#include "common/dispatch.h"

static int duty_main(int argc, char **argv)
{
	static const struct command commands[] = {
		{ "map", duty_map_main, "draw how long each mirror has rested on each side" },
		{ "save", duty_save_main, "save that record, the history, for the next boot" },
		{ "restore", duty_restore_main, "add the saved history to the present count" },
		{}
	};

	return dispatch(commands, argc, argv);
}

static int thermal_main(int argc, char **argv)
{
	static const struct command commands[] = {
		{ "array", thermal_array_main, "compute the array's temperature from a sensor's" },
		{ "light", thermal_light_main, "compute the most light that the limits allow" },
		{ "density", thermal_density_main, "compare the light's density with its limits" },
		{}
	};

	return dispatch(commands, argc, argv);
}

static int version_main(int argc, char **argv)
{
	if (argc > 1)
		puts("usage: dlpctl version\n\nPrints dlpctl's version. So does dlpctl --version.");
	else
		puts("dlpctl " DLPCTL_VERSION);

	return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
	static const struct command commands[] = {
		{ "status", status_main, "report each DMD's mode, rails, heat, duty and faults" },
		{ "controller", controller_main, "report a DLPC23x's status, source and errors" },
		{ "show", show_main, "put an image file on the display" },
		{ "pattern", pattern_main, "put a test pattern on the display" },
		{ "sequence", sequence_main, "play black-and-white patterns, 24 in each frame" },
		{ "brightness", brightness_main, "report or set the light's brightness" },
		{ "park", park_main, "turn the light off and lay the mirrors flat, until unpark" },
		{ "unpark", unpark_main, "let the picture return after park" },
		{ "preview", preview_main, "show what a DMD would make of an image file" },
		{ "duty", duty_main, "map, save or restore the record of the mirrors' wear" },
		{ "thermal", thermal_main, "check heat and light against the data sheets" },
		{ "version", version_main, "print dlpctl's version, as --version does" },
		{}
	};
	int status;

	argv[0] = "dlpctl";
	if (argc > 1 && (!strcmp(argv[1], "--version") || !strcmp(argv[1], "-V")))
		argv[1] = "version";

	status = dispatch(commands, argc, argv);
	if (fflush(stdout) || ferror(stdout))
		err(EXIT_FAILURE, "standard output");

	return status;
}

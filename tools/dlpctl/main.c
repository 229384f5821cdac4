// SPDX-License-Identifier: GPL-2.0-only
/* dlpctl: the user's tool for TI DLP micromirror devices. */

#include <err.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "dlpctl.h"

void *allocate(size_t bytes)
{
	void *memory;

	if (posix_memalign(&memory, 64, bytes))
		errx(EXIT_FAILURE, "out of memory for %zu bytes", bytes);

	return memset(memory, 0, bytes);
}

char *make_path(char *path, const char *format, ...)
{
	va_list args;
	int length;

	va_start(args, format);
	length = vsnprintf(path, PATH_MAX, format, args);
	va_end(args);
	if (length >= PATH_MAX)
		errx(EXIT_FAILURE, "%.40s...: the name is too long", path);

	return path;
}

static void print_help(FILE *out, const char *name, const struct command *command)
{
	fprintf(out, "usage: %s COMMAND [ARGUMENT]...\n\nCommands:\n", name);
	for (; command->name; command++)
		fprintf(out, "  %-10s %s\n", command->name, command->summary);
	fprintf(out, "\n'%s COMMAND --help' describes a command.\n", name);
}

int dispatch(const struct command *commands, int argc, char **argv)
{
	char name[32];

	if (argc < 2) {
		print_help(stderr, argv[0], commands);
		return EXIT_USAGE;
	}
	if (!strcmp(argv[1], "--help") || !strcmp(argv[1], "-h") || !strcmp(argv[1], "help")) {
		print_help(stdout, argv[0], commands);
		return EXIT_SUCCESS;
	}

	for (; commands->name; commands++) {
		if (!strcmp(argv[1], commands->name)) {
			snprintf(name, sizeof(name), "%s %s", argv[0], commands->name);
			argv[1] = name;
			return commands->run(argc - 1, argv + 1);
		}
	}

	usage_error(argv[0], "no such command: %s", argv[1]);
}

static int duty_main(int argc, char **argv)
{
	static const struct command commands[] = {
		{ "map", duty_map_main, "draw each mirror's landed duty as a heat map" },
		{ "save", duty_save_main, "write the history to its file" },
		{ "restore", duty_restore_main, "add the saved history to the present count" },
		{}
	};

	return dispatch(commands, argc, argv);
}

static int thermal_main(int argc, char **argv)
{
	static const struct command commands[] = {
		{ "array", thermal_array_main, "the array's temperature, from a sensor's" },
		{ "light", thermal_light_main, "the most light that a sensor temperature allows" },
		{ "density", thermal_density_main, "the DLP470NE's light density and its limits" },
		{}
	};

	return dispatch(commands, argc, argv);
}

int main(int argc, char **argv)
{
	static const struct command commands[] = {
		{ "status", status_main, "report each DMD's mode, rails, heat, duty and faults" },
		{ "show", show_main, "put an image file on the display" },
		{ "pattern", pattern_main, "put a test pattern on the display" },
		{ "preview", preview_main, "show what a DMD would make of an image file" },
		{ "duty", duty_main, "map, save or restore the history of landed duty" },
		{ "thermal", thermal_main, "work the data sheets' thermal worksheets" },
		{}
	};
	int status;

	argv[0] = "dlpctl";
	status = dispatch(commands, argc, argv);
	if (fflush(stdout) || ferror(stdout))
		err(EXIT_FAILURE, "standard output");

	return status;
}

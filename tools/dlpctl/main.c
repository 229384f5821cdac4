// SPDX-License-Identifier: GPL-2.0-only
/* dlpctl: the user's tool for TI DLP micromirror devices. */

#include <err.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <linux/array_size.h>

#include "dlpctl.h"

static const struct {
	const char *name;
	int (*run)(int argc, char **argv);
	const char *summary;
} commands[] = {
	{ "preview", preview_main, "show what a DMD would make of an image file" },
};

void usage_error(const char *command, const char *format, ...)
{
	va_list args;

	if (format) {
		va_start(args, format);
		vwarnx(format, args);
		va_end(args);
	}
	fprintf(stderr, "Try '%s --help'.\n", command);
	exit(EXIT_USAGE);
}

void *allocate(size_t bytes)
{
	void *memory;

	if (posix_memalign(&memory, 64, bytes))
		errx(EXIT_FAILURE, "out of memory for %zu bytes", bytes);

	return memset(memory, 0, bytes);
}

static void show_help(FILE *out)
{
	size_t i;

	fputs("usage: dlpctl COMMAND [ARGUMENT]...\n\nCommands:\n", out);
	for (i = 0; i < ARRAY_SIZE(commands); i++)
		fprintf(out, "  %-10s %s\n", commands[i].name, commands[i].summary);
	fputs("\n'dlpctl COMMAND --help' describes a command.\n", out);
}

static int run(int argc, char **argv)
{
	char name[32];
	size_t i;

	if (argc < 2) {
		show_help(stderr);
		return EXIT_USAGE;
	}
	if (!strcmp(argv[1], "--help") || !strcmp(argv[1], "-h") || !strcmp(argv[1], "help")) {
		show_help(stdout);
		return EXIT_SUCCESS;
	}

	for (i = 0; i < ARRAY_SIZE(commands); i++) {
		if (!strcmp(argv[1], commands[i].name)) {
			snprintf(name, sizeof(name), "dlpctl %s", commands[i].name);
			argv[1] = name;
			return commands[i].run(argc - 1, argv + 1);
		}
	}

	usage_error("dlpctl", "no such command: %s", argv[1]);
}

int main(int argc, char **argv)
{
	int status = run(argc, argv);

	if (fflush(stdout))
		err(EXIT_FAILURE, "standard output");

	return status;
}

// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/dispatch.h"
#include "common/exit.h"
#include "common/options.h"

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

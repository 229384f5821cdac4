/* SPDX-License-Identifier: GPL-2.0-only */
/* What the subcommands share. */

#ifndef DLPCTL_H
#define DLPCTL_H

#include <linux/types.h>

#define EXIT_USAGE	2

/* Each subcommand has a file, and a row in main.c. @argv[0] is "dlpctl NAME". */
int preview_main(int argc, char **argv);

/* Reports a wrong command line. With a NULL @format, getopt has done so already. */
__noreturn void usage_error(const char *command, const char *format, ...);

/* Zeroed and aligned to 64 bytes. Exits if memory is short. */
void *allocate(size_t bytes);

#endif

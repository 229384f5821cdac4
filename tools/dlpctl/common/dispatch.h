/* SPDX-License-Identifier: GPL-2.0-only */
/* Chooses a command by its name. */

#ifndef DLPCTL_COMMON_DISPATCH_H
#define DLPCTL_COMMON_DISPATCH_H

/* @run gets the whole command, such as "dlpctl duty save", as its argv[0]. */
struct command {
	const char *name;
	int (*run)(int argc, char **argv);
	const char *summary;
};

/* Runs the one of @commands that @argv[1] names. The list ends with an empty entry. */
int dispatch(const struct command *commands, int argc, char **argv);

#endif

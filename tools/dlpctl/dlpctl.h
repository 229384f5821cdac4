/* SPDX-License-Identifier: GPL-2.0-only */
/* What the subcommands share. */

#ifndef DLPCTL_H
#define DLPCTL_H

#include <stdio.h>

#include <linux/types.h>

/* After EXIT_SUCCESS and EXIT_FAILURE. Scripts rely on the numbers. */
#define EXIT_USAGE	2
#define EXIT_NO_DEVICE	3
#define EXIT_REFUSED	4
#define EXIT_LIMIT	5

/* @run gets the whole command, such as "dlpctl duty save", as its argv[0]. */
struct command {
	const char *name;
	int (*run)(int argc, char **argv);
	const char *summary;
};

/* Runs the one of @commands that @argv[1] names. The list ends with an empty entry. */
int dispatch(const struct command *commands, int argc, char **argv);

int status_main(int argc, char **argv);
int show_main(int argc, char **argv);
int pattern_main(int argc, char **argv);
int preview_main(int argc, char **argv);
int duty_map_main(int argc, char **argv);
int duty_save_main(int argc, char **argv);
int duty_restore_main(int argc, char **argv);
int thermal_array_main(int argc, char **argv);
int thermal_light_main(int argc, char **argv);
int thermal_density_main(int argc, char **argv);

/* Reports a wrong command line. With a NULL @format, getopt has done so already. */
__noreturn __printf(2, 3) void usage_error(const char *command, const char *format, ...);

/* These report a wrong value and exit. @option is its name without the dashes. */
double parse_number(const char *option, const char *text, double low, double high);
unsigned int parse_whole(const char *option, const char *text, unsigned int low, unsigned int high);
void parse_pair(const char *option, const char *text, char separator, unsigned int pair[2]);
const struct dlp_part *parse_part(const char *name);

void list_parts(FILE *out);

/* Zeroed and aligned to 64 bytes. Exits if memory is short. */
void *allocate(size_t bytes);

/* Fills a buffer of PATH_MAX bytes, and returns it. Exits if that is too short. */
__printf(2, 3) char *make_path(char *path, const char *format, ...);

#endif

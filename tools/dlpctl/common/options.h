/* SPDX-License-Identifier: GPL-2.0-only */
/* The values that users type. */

#ifndef DLPCTL_COMMON_OPTIONS_H
#define DLPCTL_COMMON_OPTIONS_H

#include <stdio.h>

#include <linux/types.h>

/* Reports a wrong command line. With a NULL @format, getopt has done so already. */
__noreturn __printf(2, 3) void usage_error(const char *command, const char *format, ...);

/* These report a wrong value and exit. @option is its name without the dashes. */
double parse_number(const char *option, const char *text, double low, double high);
unsigned int parse_whole(const char *option, const char *text, unsigned int low, unsigned int high);
void parse_pair(const char *option, const char *text, char separator, unsigned int pair[2]);
void parse_signed_pair(const char *option, const char *text, char separator, int low, int pair[2]);
const struct dlp_part *parse_part(const char *name);

/* Whether @text is @word, in either case and with any space around it. */
bool is_word(const char *text, const char *word);

void list_parts(FILE *out);

#endif

// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <err.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <linux/limits.h>

#include "dlp_format.h"

#include "common/exit.h"
#include "common/options.h"

/* A value that comes from a file written on Windows ends with a carriage return. */
#define SPACE	" \t\r\n"
#define DIGITS	"0123456789"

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

static bool is_blank(const char *text)
{
	return !text[strspn(text, SPACE)];
}

double parse_number(const char *option, const char *text, double low, double high)
{
	char *end;
	double value = strtod(text, &end);

	/* strtod() alone would take "nan" and hexadecimal. */
	if (end == text || !is_blank(end) || text[strspn(text, DIGITS SPACE "+-.eE")])
		errx(EXIT_USAGE, "--%s is '%s', but must be a number, with no unit or comma",
		     option, text);
	if (value < low || value > high)
		errx(EXIT_USAGE, "--%s is %s, but must be %g to %g", option, text, low, high);

	return value;
}

unsigned int parse_whole(const char *option, const char *text, unsigned int low, unsigned int high)
{
	char *end;
	long long value = strtoll(text, &end, 10);

	if (end == text || !is_blank(end) || value < low || value > high)
		errx(EXIT_USAGE, "--%s is %s, but must be %u to %u, and whole", option, text, low,
		     high);

	return value;
}

void parse_signed_pair(const char *option, const char *text, char separator, int low, int pair[2])
{
	const char *next = text;
	unsigned int i;
	char *end;

	for (i = 0; i < 2; i++, next = end + 1) {
		long value = strtol(next, &end, 10);
		bool valid = end != next && value >= low && value <= U16_MAX;

		end += strspn(end, SPACE);
		if (!valid || tolower((u8)*end) != (i ? '\0' : separator))
			errx(EXIT_USAGE, "--%s is '%s', but must be two numbers such as %s%c%s",
			     option, text, low ? "32" : "960", separator, low ? "-8" : "480");
		pair[i] = value;
	}
}

void parse_pair(const char *option, const char *text, char separator, unsigned int pair[2])
{
	parse_signed_pair(option, text, separator, 0, (int *)pair);
}

bool is_word(const char *text, const char *word)
{
	const char *start = text + strspn(text, SPACE);

	return !strncasecmp(start, word, strlen(word)) && is_blank(start + strlen(word));
}

void list_parts(FILE *out)
{
	const struct dlp_part *part;
	unsigned int i, m;

	fputs("DMDs and their modes:\n", out);
	for (i = 0; (part = dlp_part_get(i)); i++) {
		fprintf(out, "  %-12s", part->name);
		for (m = 0; m < part->num_modes; m++)
			fprintf(out, " %ux%u", part->modes[m].width, part->modes[m].height);
		fputc('\n', out);
	}
}

/* The data sheets write the names in capitals. */
const struct dlp_part *parse_part(const char *name)
{
	const struct dlp_part *part;
	unsigned int i;

	for (i = 0; (part = dlp_part_get(i)); i++)
		if (is_word(name, part->name))
			return part;

	warnx("no such DMD: %s", name);
	list_parts(stderr);
	exit(EXIT_USAGE);
}

// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <err.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <linux/array_size.h>
#include <linux/limits.h>
#include <linux/types.h>

#include "common/exit.h"
#include "common/number.h"
#include "common/typed.h"

#define DIGITS		"0123456789"
#define MARKS		".,' _"
#define MAX_LENGTH	128

/* For messages: what follows a number, and the units that may be typed. */
static const struct {
	const char *symbol, *choices;
} units[] = {
	[UNIT_NONE] = { "", "no unit" },
	[UNIT_TIMES] = { "", "no unit, x or %" },
	[UNIT_PIXELS] = { "", "no unit, or px" },
	[UNIT_RATIO] = { "", "no unit, % or ppm" },
	[UNIT_PERCENT] = { " %", "%" },
	[UNIT_SECONDS] = { " s", "s, ms, us, ns, min or h" },
	[UNIT_HERTZ] = { " Hz", "Hz, kHz or fps" },
	[UNIT_CELSIUS] = { " C", "C, F or K" },
	[UNIT_WATTS] = { " W", "W, mW, uW or kW" },
	[UNIT_LUMENS] = { " lm", "lm or klm" },
	[UNIT_C_PER_W] = { " C/W", "C/W or K/W" },
	[UNIT_W_PER_LUMEN] = { " W/lm", "W/lm or mW/lm" },
	[UNIT_LUMENS_PER_W] = { " lm/W", "lm/W" },
	[UNIT_MM2] = { " mm2", "mm2 or cm2" },
};

/*
 * The result is (number + @offset) * @times / @over. Dividing keeps "700 mW" the
 * very same as "0.7". In @names, "o" is the degree sign.
 */
static const struct spelling {
	enum unit unit;
	const char *names;
	double times, over, offset;
} spellings[] = {
	{ UNIT_TIMES, "x times", 1, 1 },
	{ UNIT_TIMES, "%", 1, 100 },
	{ UNIT_PIXELS, "px pixel pixels mirrors", 1, 1 },
	{ UNIT_RATIO, "w/w", 1, 1 },
	{ UNIT_RATIO, "% percent pct", 1, 100 },
	{ UNIT_RATIO, "ppm", 1, 1e6 },
	{ UNIT_PERCENT, "% percent pct", 1, 1 },
	{ UNIT_SECONDS, "s sec secs second seconds", 1, 1 },
	{ UNIT_SECONDS, "ms msec millisecond milliseconds", 1, 1e3 },
	{ UNIT_SECONDS, "us usec microsecond microseconds", 1, 1e6 },
	{ UNIT_SECONDS, "ns nsec nanosecond nanoseconds", 1, 1e9 },
	{ UNIT_SECONDS, "m min mins minute minutes", 60, 1 },
	{ UNIT_SECONDS, "h hr hrs hour hours", 3600, 1 },
	{ UNIT_SECONDS, "d day days", 86400, 1 },
	{ UNIT_HERTZ, "hz hertz fps /s", 1, 1 },
	{ UNIT_HERTZ, "khz", 1e3, 1 },
	{ UNIT_CELSIUS, "c o oc deg degc degrees degreesc celsius degreescelsius", 1, 1 },
	{ UNIT_CELSIUS, "f of degf degreesf fahrenheit degreesfahrenheit", 5, 9, -32 },
	{ UNIT_CELSIUS, "k ok kelvin", 1, 1, -273.15 },
	{ UNIT_WATTS, "w watt watts", 1, 1 },
	{ UNIT_WATTS, "mw milliwatt milliwatts", 1, 1e3 },
	{ UNIT_WATTS, "uw microwatt microwatts", 1, 1e6 },
	{ UNIT_WATTS, "kw kilowatt kilowatts", 1e3, 1 },
	{ UNIT_LUMENS, "lm lumen lumens", 1, 1 },
	{ UNIT_LUMENS, "klm", 1e3, 1 },
	{ UNIT_C_PER_W, "c/w oc/w degc/w k/w", 1, 1 },
	{ UNIT_W_PER_LUMEN, "w/lm", 1, 1 },
	{ UNIT_W_PER_LUMEN, "mw/lm", 1, 1e3 },
	{ UNIT_LUMENS_PER_W, "lm/w", 1, 1 },
	{ UNIT_MM2, "mm2", 1, 1 },
	{ UNIT_MM2, "cm2", 100, 1 },
};

/* One value of an option. @text is all that was typed, for messages. */
struct field {
	const char *option, *text;
	enum unit unit;
	double low, high;
	bool whole;
};

/* "1,250" has two readings. Other numbers have one, and the other is NAN. */
struct readings {
	double decimal, thousands;
};

static __noreturn void refuse(const struct field *field, const char *reason)
{
	errx(EXIT_USAGE, "--%s is '%s', but %s", field->option, field->text, reason);
}

/* Whether the @length characters at @text are digits in groups of three, as in 12,345,678. */
static bool is_grouped(const char *text, size_t length)
{
	size_t i, first = strspn(text, DIGITS);

	if (!first || first > 3 || *text == '0' || first >= length || (length - first) % 4)
		return false;
	for (i = first; i < length; i += 4)
		if (text[i] != text[first] || strspn(text + i + 1, DIGITS) != 3)
			return false;

	return true;
}

/* The value of @length digits and marks, of which only the one at @point is a decimal mark. */
static double digits_value(const char *text, size_t length, size_t point, long exponent)
{
	char plain[MAX_LENGTH + 32], *end = plain;
	size_t i;

	for (i = 0; i < length; i++)
		if (i == point || isdigit((u8)text[i]))
			*end++ = i == point ? '.' : text[i];
	sprintf(end, "e%ld", exponent);

	return strtod(plain, NULL);
}

/* Takes "e-4", "x 10^-4" or the same in superscripts, if *@text begins with one. */
static long take_exponent(const char **text)
{
	const char *next = *text;
	char digits[8] = "";
	int skip = 0, i = 0;

	if (sscanf(next, " %*1[xX*] 10%*1[-^]%n", &skip) != EOF && skip)
		next += skip - 1;
	else if (tolower((u8)*next) == 'e')
		next++;
	else
		return 0;

	for (; *next && strchr(i ? "^" DIGITS : "^+-" DIGITS, *next) && i < 5; next++)
		if (*next != '^')
			digits[i++] = *next;
	if (!strpbrk(digits, DIGITS))
		return 0;
	*text = next;

	return strtol(digits, NULL, 10);
}

/* Takes a number that has no sign from the start of *@text. */
static struct readings take_magnitude(const struct field *field, const char **text)
{
	struct readings readings = { NAN, NAN };
	const char *start = *text;
	size_t length = 0, point, i;
	long exponent;

	while (isdigit((u8)start[length]) ||
	       (start[length] && strchr(MARKS, start[length]) && isdigit((u8)start[length + 1])))
		length++;
	if (!length)
		refuse(field, "must be a number");

	/* C and Fortran print "5." and "5.e3". */
	*text += length + (start[length] == '.');
	exponent = take_exponent(text);

	for (point = length, i = 0; i < length; i++)
		if (start[i] == '.' || start[i] == ',')
			point = i;

	/* The last point or comma is a decimal mark if a whole number stands before it. */
	i = strspn(start, DIGITS);
	if (i == point ||
	    (is_grouped(start, point) && (point == length || start[i] != start[point])))
		readings.decimal = digits_value(start, length, point, exponent);
	if (point < length && is_grouped(start, length))
		readings.thousands = digits_value(start, length, length, exponent);

	/* Decimals may be in groups too, as in 0.000 17, but "1.5 2" is two numbers. */
	for (i = point + 1; i < length; i++)
		if (!isdigit((u8)start[i]) && (i - point) % 4)
			readings.decimal = NAN;

	if (isnan(readings.decimal) && isnan(readings.thousands))
		refuse(field, "must be one number, with any thousands in groups of three");

	return readings;
}

static const struct spelling *find_spelling(const struct field *field, const char *text)
{
	static const struct spelling bare = { .times = 1, .over = 1 };
	char name[MAX_LENGTH + 3] = " ", names[96], *end = name + 1;
	const char *next;
	unsigned int i;

	/* The end of a sentence may have been pasted too. */
	text += strspn(text, " ");
	for (next = text; next[strspn(next, ".,; ")]; next++)
		if (!strchr(" ^", *next))
			*end++ = *next;
	if (end == name + 1)
		return &bare;
	*end = ' ';

	/* Case does not matter, except that a capital M is mega and not milli. */
	for (i = 0; i < ARRAY_SIZE(spellings) && strncmp(name, " MW", 3); i++) {
		snprintf(names, sizeof(names), " %s ", spellings[i].names);
		if (spellings[i].unit == field->unit && strcasestr(names, name))
			return &spellings[i];
	}

	if (strpbrk(text, DIGITS) && !isalpha((u8)*text))
		refuse(field, "must be one number, and not a range or a list");
	errx(EXIT_USAGE, "--%s is '%s', but must be a number with %s%s", field->option, field->text,
	     *units[field->unit].symbol ? "the unit " : "", units[field->unit].choices);
}

static bool fits(const struct field *field, double value)
{
	return value >= field->low && value <= field->high &&
	       (!field->whole || value == rint(value));
}

static double choose(const struct field *field, struct readings value, bool has_comma)
{
	if (isnan(value.decimal) || isnan(value.thousands))
		return isnan(value.decimal) ? value.thousands : value.decimal;

	/* A count has no decimals, which mostly settles it. Elsewhere a point is always decimal. */
	if (field->whole && !(fits(field, value.decimal) && fits(field, value.thousands)))
		return fits(field, value.decimal) ? value.decimal : value.thousands;
	if (!field->whole && !has_comma) {
		if (fits(field, value.thousands))
			warnx("--%s is '%s', which is taken as %.10g and not as %.10g",
			      field->option, field->text, value.decimal, value.thousands);
		return value.decimal;
	}

	errx(EXIT_USAGE,
	     "--%s is '%s', which is ambiguous: the %s may mark decimals or thousands. Write %.10g or %.10g",
	     field->option, field->text, has_comma ? "comma" : "point", value.decimal,
	     value.thousands);
}

/* @plain is the field's text, or one half of a pair, in ASCII. */
static double parse(const struct field *field, const char *plain)
{
	const struct spelling *spelling;
	double sign = 1, divisor = 1, value;
	struct readings readings;
	bool has_comma;

	if (strlen(plain) > MAX_LENGTH)
		refuse(field, "is too long for a number");
	if (*plain == '(')
		refuse(field, "parentheses may or may not mean a minus sign, so leave them out");
	if (strstr(plain, "\u00b1") || strstr(plain, "+/-"))
		refuse(field, "must be one number, with no tolerance");

	/* The data sheets put a space after the sign. */
	if (*plain == '-' || *plain == '+')
		sign = *plain++ == '-' ? -1 : 1;
	plain += strspn(plain, " ");

	has_comma = memchr(plain, ',', strspn(plain, DIGITS) + 1);
	readings = take_magnitude(field, &plain);
	if (field->unit == UNIT_SECONDS && *plain == '/' && isdigit((u8)plain[1]))
		divisor = strtoul(plain + 1, (char **)&plain, 10);
	if (sign > 0 && !strcmp(plain, "-")) {
		/* As accounting programs write it. */
		sign = -1;
		plain++;
	}
	spelling = find_spelling(field, plain);

	readings.decimal = (sign * readings.decimal + spelling->offset) * spelling->times /
			   (spelling->over * divisor);
	readings.thousands = (sign * readings.thousands + spelling->offset) * spelling->times /
			     (spelling->over * divisor);
	value = choose(field, readings, has_comma);
	if (!fits(field, value))
		errx(EXIT_USAGE, "--%s is '%s', but must be %.10g to %.10g%s%s", field->option,
		     field->text, field->low, field->high, units[field->unit].symbol,
		     field->whole ? ", and whole" : "");

	return value;
}

static double parse_typed(const struct field *field)
{
	char *plain = typed_to_ascii(field->text);
	double value = parse(field, plain);

	free(plain);

	return value;
}

double parse_number(const char *option, const char *text, enum unit unit, double low, double high)
{
	return parse_typed(&(struct field){ option, text, unit, low, high });
}

unsigned int parse_whole(const char *option, const char *text, enum unit unit, unsigned int low,
			 unsigned int high)
{
	return parse_typed(&(struct field){ option, text, unit, low, high, true });
}

/* Commas and spaces can also stand inside a number, so they are tried last. */
static char *find_separator(char *text)
{
	char *next;

	for (next = text; *next; next++)
		if (strchr("xX*;", *next) && next > text && !strchr("pPiI", next[-1]))
			return next;

	next = strstr(text, ", ") ?: strchr(text, ',');

	return next ?: strchr(text, ' ');
}

void parse_signed_pair(const char *option, const char *text, char separator, int low, int pair[2])
{
	const struct field field = { option, text, UNIT_PIXELS, low, U16_MAX, true };
	char *plain = typed_to_ascii(text), *first = typed_trim(plain, " ()[]");
	char *second = find_separator(first);

	if (!second || !strpbrk(second, DIGITS))
		errx(EXIT_USAGE, "--%s is '%s', but must be two numbers such as %s%c%s", option,
		     text, low ? "32" : "960", separator, low ? "-8" : "480");

	*second++ = '\0';
	pair[0] = parse(&field, typed_trim(first, " "));
	pair[1] = parse(&field, typed_trim(second, " "));
	free(plain);
}

void parse_pair(const char *option, const char *text, char separator, unsigned int pair[2])
{
	parse_signed_pair(option, text, separator, 0, (int *)pair);
}

// SPDX-License-Identifier: GPL-2.0-only

#include <assert.h>
#include <math.h>
#include <stdio.h>

#include "common/json.h"

static char closers[8];
static unsigned int depth;
static bool needs_comma;

/* The bytes in the UTF-8 character at @text, or 0 if there is none. See RFC 3629. */
static unsigned int utf8_length(const u8 *text)
{
	unsigned int i, length = text[0] >= 0xf0 ? 4 : text[0] >= 0xe0 ? 3 : 2;
	u8 low = text[0] == 0xe0 ? 0xa0 : text[0] == 0xf0 ? 0x90 : 0x80;
	u8 high = text[0] == 0xed ? 0x9f : text[0] == 0xf4 ? 0x8f : 0xbf;

	if (text[0] < 0x80)
		return 1;
	if (text[0] < 0xc2 || text[0] > 0xf4 || text[1] < low || text[1] > high)
		return 0;

	for (i = 2; i < length; i++)
		if ((text[i] & 0xc0) != 0x80)
			return 0;

	return length;
}

/* A file's name can hold any bytes, but JSON must be UTF-8. */
static void quote(const char *text)
{
	putchar('"');
	while (*text) {
		unsigned int length = utf8_length((const u8 *)text);

		if (!length)
			fputs("\\ufffd", stdout);
		else if (*text == '"' || *text == '\\')
			printf("\\%c", *text);
		else if ((u8)*text < ' ')
			printf("\\u%04x", *text);
		else
			fwrite(text, 1, length, stdout);
		text += length ?: 1;
	}
	putchar('"');
}

static void start_value(const char *key)
{
	if (needs_comma)
		fputs(", ", stdout);
	needs_comma = true;

	if (key) {
		quote(key);
		fputs(": ", stdout);
	}
}

static void nest(const char *key, char opener, char closer)
{
	assert(depth < sizeof(closers));

	start_value(key);
	putchar(opener);
	closers[depth++] = closer;
	needs_comma = false;
}

void json_object(const char *key)
{
	nest(key, '{', '}');
}

void json_array(const char *key)
{
	nest(key, '[', ']');
}

void json_end(void)
{
	putchar(closers[--depth]);
	needs_comma = depth;
	if (!depth)
		putchar('\n');
}

void json_null(const char *key)
{
	start_value(key);
	fputs("null", stdout);
}

void json_bool(const char *key, bool value)
{
	start_value(key);
	fputs(value ? "true" : "false", stdout);
}

void json_string(const char *key, const char *value)
{
	start_value(key);
	if (value)
		quote(value);
	else
		fputs("null", stdout);
}

void json_number(const char *key, double value)
{
	start_value(key);
	if (isfinite(value))
		printf("%.15g", value);
	else
		fputs("null", stdout);
}

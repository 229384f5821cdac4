// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>

#include <linux/array_size.h>
#include <linux/types.h>

#include "common/memory.h"
#include "common/typed.h"

/* No replacement is longer than what it replaces. */
static const struct {
	const char *ascii, *forms;
} replacements[] = {
	/* The byte order mark, and the marks of no width that come along with a selection. */
	{ "", "\ufeff\u200b\u200e\u200f\u202a\u202c\u202d\u2060" },
	/* A value that comes from a file written on Windows ends with a carriage return. */
	{ " ", "\t\r\n\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000" },
	{ "-", "\u2010\u2011\u2012\u2013\u2014\u2212\ufe63" },
	{ "'", "\u2018\u2019" },
	{ "\"", "\u201c\u201d\u201e" },
	{ "x", "\u00d7\u2715" },
	{ "*", "\u00b7\u22c5" },
	{ "/", "\u2044\u2215" },
	{ "u", "\u00b5\u03bc" },
	/* The degree sign, and two that are mistaken for it. */
	{ "o", "\u00b0\u00ba\u02da" },
	{ "oC", "\u2103" },
	{ "oF", "\u2109" },
	{ "K", "\u212a" },
	/* Superscripts. */
	{ "^-", "\u207b" }, { "^0", "\u2070" }, { "^1", "\u00b9" }, { "^2", "\u00b2" },
	{ "^3", "\u00b3" }, { "^4", "\u2074" }, { "^5", "\u2075" }, { "^6", "\u2076" },
	{ "^7", "\u2077" }, { "^8", "\u2078" }, { "^9", "\u2079" },
};

/* Appends the plain form of one UTF-8 character of @size bytes, and returns the new end. */
static char *append(char *to, const u8 *from, size_t size)
{
	unsigned int i;

	/* East Asian keyboards give a wide copy of ASCII, from U+FF01 to U+FF5E. */
	if (size == 3 && from[0] == 0xef) {
		unsigned int code = 0xf000 | (from[1] & 0x3f) << 6 | (from[2] & 0x3f);

		if (code >= 0xff01 && code <= 0xff5e) {
			*to = code - 0xff01 + '!';
			return to + 1;
		}
	}

	/* A byte above ASCII that stands alone is only a piece of a character. */
	for (i = 0; i < ARRAY_SIZE(replacements) && (size > 1 || *from < 0x80); i++) {
		const char *forms = replacements[i].forms;

		if (memmem(forms, strlen(forms), from, size))
			return stpcpy(to, replacements[i].ascii);
	}

	return mempcpy(to, from, size);
}

static size_t character_size(const u8 *text)
{
	size_t i, size = *text >= 0xe0 ? 3 : *text >= 0xc0 ? 2 : 1;

	for (i = 1; i < size; i++)
		if ((text[i] & 0xc0) != 0x80)
			return 1;

	return size;
}

char *typed_trim(char *text, const char *characters)
{
	char *end;

	text += strspn(text, characters);
	for (end = strchr(text, '\0'); end > text && strchr(characters, end[-1]); end--)
		end[-1] = '\0';

	return text;
}

char *typed_to_ascii(const char *text)
{
	char *plain = allocate(strlen(text) + 1), *end = plain, *start;
	const u8 *from = (const u8 *)text;
	size_t size;

	for (; *from; from += size) {
		size = character_size(from);
		end = append(end, from, size);
	}
	start = typed_trim(plain, " \"'");

	return memmove(plain, start, strlen(start) + 1);
}

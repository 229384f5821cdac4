// SPDX-License-Identifier: GPL-2.0-only
/* iconv() is not used, since a static program or a small root has none of its converters. */

#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "common/text.h"

#define BYTE_ORDER_MARK	0xfeff
#define DOS_END_OF_FILE	0x1a

enum encoding { BYTES, UTF16_LE, UTF16_BE };

static char *put_utf8(char *out, u32 code)
{
	static const u8 leads[] = { 0x00, 0xc0, 0xe0, 0xf0 };
	unsigned int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

	*out++ = leads[more] | code >> (6 * more);
	while (more--)
		*out++ = 0x80 | (code >> (6 * more) & 0x3f);

	return out;
}

/* Without a byte order mark, UTF-16 shows by the zeros beside its first two letters. */
static enum encoding find_encoding(const u8 *bytes, size_t size)
{
	if (size < 2 || size % 2)
		return BYTES;
	if (!memcmp(bytes, "\xff\xfe", 2) || (size > 2 && !bytes[1] && !bytes[3]))
		return UTF16_LE;
	if (!memcmp(bytes, "\xfe\xff", 2) || (size > 2 && !bytes[0] && !bytes[2]))
		return UTF16_BE;

	return BYTES;
}

static u32 take_unit(const u8 **next, enum encoding encoding)
{
	const u8 *unit = *next;

	*next += encoding == BYTES ? 1 : 2;
	if (encoding == BYTES)
		return *unit;

	return encoding == UTF16_LE ? unit[0] | unit[1] << 8 : unit[0] << 8 | unit[1];
}

char *text_decode(const u8 *bytes, size_t size)
{
	enum encoding encoding = find_encoding(bytes, size);
	char *text = allocate(2 * size + 1), *out = text;
	const u8 *end = bytes + size;
	u32 code, before = 0;

	if (size >= 3 && !memcmp(bytes, "\xef\xbb\xbf", 3))
		bytes += 3;

	for (; bytes < end; before = code) {
		code = take_unit(&bytes, encoding);
		if (code >= 0xd800 && code < 0xdc00 && bytes < end)
			code = 0x10000 + ((code & 0x3ff) << 10) +
			       (take_unit(&bytes, encoding) & 0x3ff);

		if (code == BYTE_ORDER_MARK || (code == '\n' && before == '\r') ||
		    (code == DOS_END_OF_FILE && bytes == end))
			continue;

		if (!code || code == '\r' || code == '\n') {
			*out++ = '\n';
		} else if (code < ' ' && code != '\t') {
			free(text);
			return NULL;
		} else if (encoding == BYTES) {
			*out++ = code;
		} else {
			out = put_utf8(out, code);
		}
	}

	return text;
}

char *text_from_latin1(const char *text)
{
	char *utf8 = allocate(2 * strlen(text) + 1), *out = utf8;

	while (*text)
		out = put_utf8(out, (u8)*text++);

	return utf8;
}

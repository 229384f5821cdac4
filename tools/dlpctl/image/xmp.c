// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>

#include <expat.h>
#include <linux/types.h>

#include "image/input.h"
#include "image/xmp.h"

/* The property may be an attribute or an element. Expat puts its namespace before it. */
#define ORIENTATION	"http://ns.adobe.com/tiff/1.0/ Orientation"

struct search {
	bool inside;
	unsigned int orientation;
};

static void take_value(struct search *search, const char *text, size_t length)
{
	for (; length-- && !search->orientation; text++)
		if (*text >= '1' && *text <= '8')
			search->orientation = *text - '0';
}

static void element_starts(void *data, const char *name, const char **attributes)
{
	struct search *search = data;

	search->inside = !strcmp(name, ORIENTATION);
	for (; *attributes; attributes += 2)
		if (!strcmp(attributes[0], ORIENTATION))
			take_value(search, attributes[1], strlen(attributes[1]));
}

static void element_ends(void *data, const char *name)
{
	struct search *search = data;

	search->inside = false;
}

static void text_found(void *data, const char *text, int length)
{
	struct search *search = data;

	if (search->inside)
		take_value(search, text, length);
}

unsigned int xmp_orientation(const void *data, size_t size)
{
	XML_Parser parser = XML_ParserCreateNS(NULL, ' ');
	struct search search = {};

	if (!parser)
		input_fail("out of memory");

	XML_SetUserData(parser, &search);
	XML_SetElementHandler(parser, element_starts, element_ends);
	XML_SetCharacterDataHandler(parser, text_found);
	/* The padding at the end is often not valid XML, so an error does not undo a find. */
	XML_Parse(parser, data, size, true);
	XML_ParserFree(parser);

	return search.orientation;
}

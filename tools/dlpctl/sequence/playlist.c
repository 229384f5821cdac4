// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "common/exit.h"
#include "common/memory.h"
#include "sequence/playlist.h"

struct playlist_item *playlist_add(struct playlist *list, const char *name)
{
	size_t size = strlen(name) + 1;

	if (list->count == PLAYLIST_MAX)
		errx(EXIT_USAGE, "a sequence can have at most %d patterns, and %s is one more",
		     PLAYLIST_MAX, name);

	list->items[list->count].name = memcpy(allocate(size), name, size);

	return &list->items[list->count++];
}

void playlist_free(struct playlist *list)
{
	while (list->count--) {
		free(list->items[list->count].name);
		free(list->items[list->count].stripes);
	}
	free(list);
}

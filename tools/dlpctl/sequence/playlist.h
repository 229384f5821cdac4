/* SPDX-License-Identifier: GPL-2.0-only */
/* The patterns of a sequence, in their order. Errors are reported, and exit. */

#ifndef DLPCTL_SEQUENCE_PLAYLIST_H
#define DLPCTL_SEQUENCE_PLAYLIST_H

#include <linux/types.h>

#define PLAYLIST_MAX	4096

struct image_file;
struct stripes;

/**
 * struct playlist_item - one pattern
 * @name: the path of its file, or else its name
 * @stripes: what to draw, or NULL if it is read from a file
 * @page: of that file, from 0
 * @pages: in that file. They all follow each other in the list
 */
struct playlist_item {
	char *name;
	struct stripes *stripes;
	unsigned int page, pages;
};

/* @file stays open from its first page to its last. */
struct playlist {
	unsigned int count;
	struct playlist_item items[PLAYLIST_MAX];
	struct image_file *file;
};

/* The name is copied. The caller fills in the rest, and the list will free any stripes. */
struct playlist_item *playlist_add(struct playlist *list, const char *name);

void playlist_free(struct playlist *list);

#endif

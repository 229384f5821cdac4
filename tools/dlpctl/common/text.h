/* SPDX-License-Identifier: GPL-2.0-only */
/* Text files, as editors and shells on any system save them. */

#ifndef DLPCTL_COMMON_TEXT_H
#define DLPCTL_COMMON_TEXT_H

#include <linux/types.h>

/*
 * Makes a string of a file's bytes, with no byte order mark, and with '\n' between
 * its lines. UTF-16 becomes UTF-8, and other bytes stay as they are. A null
 * character also ends a line. Returns NULL if the bytes are not text.
 */
char *text_decode(const u8 *bytes, size_t size);

/* The same string in UTF-8, if it was in Latin-1. The caller frees either result. */
char *text_from_latin1(const char *text);

#endif

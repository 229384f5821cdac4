/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds the image files of a sequence. */

#ifndef DLPCTL_SEQUENCE_SOURCES_H
#define DLPCTL_SEQUENCE_SOURCES_H

#include "sequence/playlist.h"

/*
 * Adds an image, the images of a folder, or those that a text file names. "-" is
 * such a text on standard input. Errors are reported, and exit.
 */
void sources_add(struct playlist *list, const char *path);

#endif

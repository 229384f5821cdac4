/* SPDX-License-Identifier: GPL-2.0-only */
/* Turns one pattern into mirrors that are on or off. Errors are reported, and exit. */

#ifndef DLPCTL_SEQUENCE_MASK_H
#define DLPCTL_SEQUENCE_MASK_H

#include "sequence/grid.h"
#include "sequence/playlist.h"

/* The patterns of a list must be loaded in their order, each once. */
void mask_load(struct playlist *list, unsigned int index, const struct grid *grid, u8 *mask);

/* Writes it as a PNG file with one pixel for each mirror, which is white for on. */
void mask_write(const u8 *mask, const struct grid *grid, const char *path);

#endif

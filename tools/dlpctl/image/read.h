/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads an image file of any kind. Errors are reported, and exit. */

#ifndef DLPCTL_IMAGE_READ_H
#define DLPCTL_IMAGE_READ_H

#include "image/image.h"

struct image_file;

/* "-" is standard input. Only a TIFF file can have more than one page. */
struct image_file *image_open(const char *path);
unsigned int image_pages(const struct image_file *file);
void image_close(struct image_file *file);

/*
 * The image comes upright and laid on black. @index counts from 0. With @as_levels,
 * the file's numbers are taken as light levels, whatever it says that they mean.
 */
struct image image_read_page(struct image_file *file, unsigned int index, bool as_levels);

/* All of that for one page. @page counts from 1, and is 0 if the user has not chosen. */
struct image image_read(const char *path, unsigned int page, bool as_levels);

/* The paragraph of --help on what can be read. */
void image_help(void);

#endif

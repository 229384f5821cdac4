/* SPDX-License-Identifier: GPL-2.0-only */
/* Images with one pixel for each mirror, whose bytes are linear levels. */

#ifndef DLPCTL_IMAGE_MIRRORS_H
#define DLPCTL_IMAGE_MIRRORS_H

#include "dlp_format.h"
#include "image/image.h"

/* Runs the driver's formatter on an image of a mode's size, and decodes the planes. */
struct image mirrors_format(const struct dlp_part *part, const struct image *image,
			    bool shift_left);

/* The picture that the mirrors project, in sRGB with square pixels. */
struct image mirrors_project(const struct dlp_part *part, const struct image *mirrors,
			     bool shift_left, unsigned int zoom);

/* The same for the mirrors around one, each large and with an outline. */
struct image mirrors_close_up(const struct dlp_part *part, const struct image *mirrors,
			      bool shift_left, unsigned int zoom, unsigned int col,
			      unsigned int row);

/* Leaves each mirror white or black, by its bit in this plane. */
void mirrors_keep_plane(struct image *mirrors, unsigned int plane);

#endif

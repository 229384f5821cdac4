/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef SCENES_H
#define SCENES_H

#include "dlp_layer.h"

/* Each changes an XRGB8888 image into what it is in @frame, from the frame before. */
void draw_hud(const struct dlp_layer *image, unsigned int frame);
void draw_square(const struct dlp_layer *image, unsigned int at, unsigned int size);

/* A number from 0 to @range that goes up by one in each frame, and then down again. */
int sway(unsigned int frame, int range);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* Writes an image in the format that its name asks for. Errors are reported, and exit. */

#ifndef DLPCTL_IMAGE_WRITE_H
#define DLPCTL_IMAGE_WRITE_H

#include "image/image.h"

/*
 * Refuses a @path, unless it is NULL, that cannot be used. Call it when the inputs have been
 * opened and before anything is printed or written, since "-" takes over standard output.
 */
void image_check_output(const char *path);

/* The file states whether the image is sRGB or linear. Without an extension, it is a PNG. */
void image_write(const struct image *image, const char *path);

/*
 * The same, except that without an extension it is a PPM. That never has a comment, since
 * scripts rely on the header that the simulated board's mirrors.ppm has too.
 */
void image_write_mirrors(const struct image *image, const char *path);

/* The paragraph of --help on what can be written. */
void image_output_help(void);

#endif

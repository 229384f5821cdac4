// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include <netpbm/pam.h>

#include "image/input.h"
#include "image/read_pnm.h"

static void pnm_failed(const char *message)
{
	errx(EXIT_FAILURE, "%s: damaged or incomplete PNM: %s", input_name(), message);
}

struct image read_pnm(FILE *file)
{
	unsigned int x, y, c;
	struct image image;
	struct pam pam;
	tuple *line;

	pm_init("dlpctl", 0);
	pm_setusererrormsgfn(pnm_failed);
	pnm_readpaminit(file, &pam, PAM_STRUCT_SIZE(tuple_type));
	image = input_new_image(pam.width, pam.height);
	if (pam.depth > PIXEL_BYTES)
		input_fail("the image has more than four channels");
	line = pnm_allocpamrow(&pam);

	for (y = 0; y < image.height; y++) {
		pnm_readpamrow(&pam, line);
		for (x = 0; x < image.width; x++) {
			sample *in = line[x];
			sample alpha = pam.depth % 2 ? pam.maxval : in[pam.depth - 1];
			u8 *out = image_pixel(&image, x, y);

			for (c = 0; c < 3; c++, in += pam.depth >= 3)
				out[c] = pnm_scalesample(*in, pam.maxval, 255);
			out[ALPHA] = pnm_scalesample(alpha, pam.maxval, 255);
		}
	}
	pnm_freepamrow(line);

	return image;
}

/* libnetpbm wants white space after the last number, and not every editor adds it. */
struct image read_plain_pnm(FILE *file)
{
	FILE *copy = input_copy(file, "\n");
	struct image image = read_pnm(copy);

	fclose(copy);

	return image;
}

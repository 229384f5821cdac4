// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <netpbm/pam.h>

#include "image/input.h"
#include "image/read_pnm.h"

static void pnm_failed(const char *message)
{
	input_fail("damaged or incomplete PNM: %s", message);
}

/* A PAM file names its channels. Four of them may be inks, and not RGB and alpha. */
static void check_model(const struct pam *pam)
{
	const char *type = pam->tuple_type;
	bool gray = !strncasecmp(type, "GRAYSCALE", 9) || !strncasecmp(type, "BLACKANDWHITE", 13);
	bool rgb = !strcasecmp(type, "RGB") || !strcasecmp(type, "RGB_ALPHA") ||
		   !strcasecmp(type, "RGBA");

	if (*type && !gray && !rgb)
		input_refuse_model(type);
	if (pam->depth > (gray ? 2 : 4) || (rgb && pam->depth < 3))
		input_fail("the image has %u channels, which are neither gray nor RGB", pam->depth);
}

/* PNM has no field for a transfer curve, so a comment such as "# gamma 1.0" states it. */
static void read_comments(FILE *file, struct color *color)
{
	off_t pixels = ftello(file);
	double gamma;
	char *line = NULL;
	size_t room;

	rewind(file);
	while (ftello(file) < pixels && getline(&line, &room, file) > 0) {
		const char *comment = strchr(line, '#');

		/* Some give the power that encodes, such as 0.45, and some the one that decodes. */
		if (comment && ftello(file) <= pixels &&
		    sscanf(comment, "# %*1[gG]%*1[aA]%*2[mM]%*1[aA]%*[ :=]%lf", &gamma) == 1)
			color_set_gamma(color, gamma < 1 ? 1 / gamma : gamma);
	}
	free(line);

	if (fseeko(file, pixels, SEEK_SET))
		input_fail("%m");
}

void read_pnm(FILE *file, struct raster *raster)
{
	unsigned int x, y, c;
	struct pam pam;
	tuple *line;

	pm_init("dlpctl", 0);
	pm_setusererrormsgfn(pnm_failed);
	pnm_readpaminit(file, &pam, PAM_STRUCT_SIZE(tuple_type));
	check_model(&pam);
	raster_begin(raster, pam.width, pam.height, pam.depth >= 3 ? 3 : 1, pam.depth % 2 == 0,
		     pam.maxval);
	read_comments(file, &raster->color);
	line = pnm_allocpamrow(&pam);

	for (y = 0; y < raster->height; y++) {
		pnm_readpamrow(&pam, line);
		for (x = 0; x < raster->width; x++)
			for (c = 0; c < pam.depth; c++)
				raster->line[x * pam.depth + c] = line[x][c];
		raster_add_line(raster);
	}
	pnm_freepamrow(line);
}

/* libnetpbm wants white space after the last number, and not every editor adds it. */
void read_plain_pnm(FILE *file, struct raster *raster)
{
	FILE *copy = input_copy(file, "\n");

	read_pnm(copy, raster);
	fclose(copy);
}

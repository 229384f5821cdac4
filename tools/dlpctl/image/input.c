// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "image/image.h"
#include "image/input.h"

/* The libraries' error callbacks have no argument for it. */
static const char *file_name;

const char *input_name(void)
{
	return file_name;
}

void input_fail(const char *reason)
{
	errx(EXIT_FAILURE, "%s: %s", file_name, reason);
}

void input_check_size(long long width, long long height)
{
	if (width <= 0 || height <= 0)
		input_fail("the image has no pixels");
	if (width > IMAGE_MAX_SIDE || height > IMAGE_MAX_SIDE ||
	    width * height > IMAGE_MAX_MEGAPIXELS * 1000000)
		errx(EXIT_FAILURE,
		     "%s: %lldx%lld is too large: the limits are %d pixels a side and %d megapixels",
		     file_name, width, height, IMAGE_MAX_SIDE, IMAGE_MAX_MEGAPIXELS);
}

struct image input_new_image(long long width, long long height)
{
	input_check_size(width, height);

	return image_new(width, height);
}

FILE *input_copy(FILE *file, const char *suffix)
{
	FILE *copy = tmpfile();
	char buffer[BUFSIZ];
	size_t size;

	if (!copy)
		err(EXIT_FAILURE, "temporary file");

	while ((size = fread(buffer, 1, sizeof(buffer), file)))
		if (fwrite(buffer, 1, size, copy) != size)
			err(EXIT_FAILURE, "temporary file");
	if (ferror(file))
		err(EXIT_FAILURE, "%s", file_name);
	if (fputs(suffix, copy) < 0 || fseek(copy, 0, SEEK_SET))
		err(EXIT_FAILURE, "temporary file");

	return copy;
}

FILE *input_open(const char *path)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "rb") : stdin;

	file_name = file == stdin ? "standard input" : path;
	if (!file)
		err(EXIT_FAILURE, "%s", path);

	/* The readers seek from the start. A pipe cannot, and standard input may be past it. */
	if (ftello(file)) {
		FILE *stream = file;

		file = input_copy(stream, "");
		fclose(stream);
	}

	return file;
}

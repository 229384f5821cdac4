// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/output.h"
#include "image/image.h"
#include "image/input.h"

/* The libraries' error callbacks have no argument for it. */
static const char *file_name;

const char *input_name(void)
{
	return file_name;
}

void input_set_name(const char *path)
{
	file_name = strcmp(path, "-") ? path : "standard input";
}

void input_fail(const char *format, ...)
{
	char reason[512];
	va_list args;

	va_start(args, format);
	vsnprintf(reason, sizeof(reason), format, args);
	va_end(args);
	errx(EXIT_FAILURE, "%s: %s", file_name, reason);
}

void input_refuse_model(const char *model)
{
	input_fail("its color model is %s, which cannot be read; save it as RGB or gray", model);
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

	input_set_name(path);
	if (!file)
		err(EXIT_FAILURE, "%s", path);
	output_protect(fileno(file), file_name);

	/* The readers seek from the start. A pipe cannot, and standard input may be past it. */
	if (ftello(file)) {
		FILE *stream = file;

		file = input_copy(stream, "");
		fclose(stream);
	}

	return file;
}

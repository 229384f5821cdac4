// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/path.h"

char *make_path(char *path, const char *format, ...)
{
	va_list args;
	int length;

	va_start(args, format);
	length = vsnprintf(path, PATH_MAX, format, args);
	va_end(args);
	if (length >= PATH_MAX)
		errx(EXIT_FAILURE, "%.40s...: the name is too long", path);

	return path;
}

/* SPDX-License-Identifier: GPL-2.0-only */
/* The one file that is being read, and the errors that name it. Each error exits. */

#ifndef DLPCTL_IMAGE_INPUT_H
#define DLPCTL_IMAGE_INPUT_H

#include <stdio.h>

#include "image/image.h"

/* "-" is standard input. The result can seek, and no output will replace the file. */
FILE *input_open(const char *path);
void input_set_name(const char *path);
const char *input_name(void);

/* A temporary file that holds the rest of @file, and then @suffix. */
FILE *input_copy(FILE *file, const char *suffix);

__noreturn __printf(1, 2) void input_fail(const char *format, ...);
__noreturn void input_refuse_model(const char *model);
void input_check_size(long long width, long long height);

#endif

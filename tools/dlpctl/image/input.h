/* SPDX-License-Identifier: GPL-2.0-only */
/* The one file that is being read, and the errors that name it. Each error exits. */

#ifndef DLPCTL_IMAGE_INPUT_H
#define DLPCTL_IMAGE_INPUT_H

#include <stdio.h>

#include "image/image.h"

/* "-" is standard input. The result is at its start, and can seek. */
FILE *input_open(const char *path);
const char *input_name(void);

/* A temporary file that holds the rest of @file, and then @suffix. */
FILE *input_copy(FILE *file, const char *suffix);

__noreturn void input_fail(const char *reason);
void input_check_size(long long width, long long height);

/* Checks the size that the file states, and gives a black image of it. */
struct image input_new_image(long long width, long long height);

#endif

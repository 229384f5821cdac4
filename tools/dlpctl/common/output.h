/* SPDX-License-Identifier: GPL-2.0-only */
/* The files that a command writes its results to. Errors are reported, and exit. */

#ifndef DLPCTL_COMMON_OUTPUT_H
#define DLPCTL_COMMON_OUTPUT_H

#include <stdio.h>

/* Notes that the command reads this file, so that no output replaces it under any name. */
void output_protect(int fd, const char *name);

/*
 * Refuses a @path that is protected. If @path is standard output, which "-" stands for,
 * whatever the command prints from now on goes to standard error instead.
 */
void output_check(const char *path);

/* Checks @path, and empties it. Once it is written, it is protected too. */
FILE *output_open(const char *path);
void output_close(FILE *file, const char *path);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* Writes files. Each function returns 0 or a negative errno. */

#ifndef DLPCTL_COMMON_FILE_H
#define DLPCTL_COMMON_FILE_H

#include <stddef.h>

/* To a file that exists, such as one in sysfs. */
int file_write(const char *path, const void *data, size_t size);

/* Whenever the power goes, @name is either as it was or wholly new. The caller locks @dir_fd. */
int file_replace(int dir_fd, const char *name, const void *data, size_t size);

/* The same for @name, and then for @second. */
int file_replace_both(int dir_fd, const char *name, const char *second, const void *data,
		      size_t size);

/* Replaces @name, and makes its old contents @second without writing them again. */
int file_rotate(int dir_fd, const char *name, const char *second, const void *data, size_t size);

/*
 * Gives a file that is about to be replaced a name of its own: @prefix and the first number that
 * is free. That is returned in @kept, which has PATH_MAX bytes. The caller locks the directory.
 */
int file_keep_aside(const char *path, const char *prefix, char *kept);

/* For its owner alone, and proof against a power cut. It may exist already. */
int file_make_dir(const char *path);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* Writes files. Each function returns 0 or a negative errno. */

#ifndef DLPCTL_COMMON_FILE_H
#define DLPCTL_COMMON_FILE_H

#include <stddef.h>

/* To a file that exists, such as one in sysfs. */
int file_write(const char *path, const void *data, size_t size);

/* Whenever the power goes, @name is either as it was or wholly new. The caller locks @dir_fd. */
int file_replace(int dir_fd, const char *name, const void *data, size_t size);

/* For its owner alone, and proof against a power cut. It may exist already. */
int file_make_dir(const char *path);

#endif

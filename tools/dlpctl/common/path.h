/* SPDX-License-Identifier: GPL-2.0-only */
/* Builds the names of files. */

#ifndef DLPCTL_COMMON_PATH_H
#define DLPCTL_COMMON_PATH_H

#include <linux/types.h>

/* Fills a buffer of PATH_MAX bytes, and returns it. Exits if that is too short. */
__printf(2, 3) char *make_path(char *path, const char *format, ...);

#endif

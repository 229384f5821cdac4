/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads sysfs. Any file may be absent, as may any @dir, which is then empty. */

#ifndef DLPCTL_DEVICE_SYSFS_H
#define DLPCTL_DEVICE_SYSFS_H

#include <glob.h>
#include <sys/types.h>

#include <linux/types.h>

#define SYSFS_WORD	64

const char *sysfs_root(void);

bool sysfs_has(const char *dir, const char *name);

/* Returns the bytes read, which are none on any error. */
size_t sysfs_read(const char *dir, const char *name, void *buffer, size_t size);

/* Gives the first line in @word, or returns NULL. */
char *sysfs_word(const char *dir, const char *name, char word[SYSFS_WORD]);

/* A whole number, or NAN. */
double sysfs_number(const char *dir, const char *name);

/* Gives the matches of @pattern in @dir in @found, which starts as zeros. */
void sysfs_glob(const char *dir, const char *pattern, glob_t *found);

#endif

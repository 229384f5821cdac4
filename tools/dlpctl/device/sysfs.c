// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/path.h"
#include "device/sysfs.h"

const char *sysfs_root(void)
{
	return secure_getenv("DLPCTL_SYSFS") ?: "/sys";
}

bool sysfs_has(const char *dir, const char *name)
{
	char path[PATH_MAX];

	return *dir && !access(make_path(path, "%s/%s", dir, name), F_OK);
}

size_t sysfs_read(const char *dir, const char *name, void *buffer, size_t size)
{
	char path[PATH_MAX];
	ssize_t got;
	int fd;

	fd = *dir ? open(make_path(path, "%s/%s", dir, name), O_RDONLY) : -1;
	if (fd < 0)
		return 0;

	got = read(fd, buffer, size);
	close(fd);

	return got < 0 ? 0 : got;
}

char *sysfs_word(const char *dir, const char *name, char word[SYSFS_WORD])
{
	word[sysfs_read(dir, name, word, SYSFS_WORD - 1)] = '\0';
	word[strcspn(word, "\n")] = '\0';

	return *word ? word : NULL;
}

double sysfs_number(const char *dir, const char *name)
{
	char word[SYSFS_WORD], *end;
	long long value;

	if (!sysfs_word(dir, name, word))
		return NAN;

	errno = 0;
	value = strtoll(word, &end, 10);

	return *end || errno ? NAN : (double)value;
}

void sysfs_glob(const char *dir, const char *pattern, glob_t *found)
{
	char escaped[2 * PATH_MAX], path[PATH_MAX];
	size_t length = 0;

	if (!*dir)
		return;

	for (dir = make_path(path, "%s", dir); *dir; dir++) {
		if (strchr("*?[{\\", *dir))
			escaped[length++] = '\\';
		escaped[length++] = *dir;
	}
	escaped[length] = '\0';

	glob(make_path(path, "%s/%s", escaped, pattern), GLOB_BRACE, NULL, found);
}

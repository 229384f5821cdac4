// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/file.h"
#include "common/path.h"

static int write_all(int fd, const void *data, size_t size)
{
	while (size) {
		ssize_t done = write(fd, data, size);

		if (done <= 0)
			return done ? -errno : -EIO;

		data += done;
		size -= done;
	}

	return 0;
}

int file_write(const char *path, const void *data, size_t size)
{
	int ret, fd = open(path, O_WRONLY);

	if (fd < 0)
		return -errno;

	ret = write_all(fd, data, size);
	close(fd);

	return ret;
}

int file_replace(int dir_fd, const char *name, const void *data, size_t size)
{
	char temporary[PATH_MAX];
	int fd, ret;

	/* Its name is fixed, so that power cuts cannot fill the disk with leftovers. */
	unlinkat(dir_fd, make_path(temporary, ".%s.tmp", name), 0);
	fd = openat(dir_fd, temporary, O_WRONLY | O_CREAT | O_EXCL, 0600);
	if (fd < 0)
		return -errno;

	ret = write_all(fd, data, size);
	if (!ret && fsync(fd))
		ret = -errno;
	if (close(fd) && !ret)
		ret = -errno;
	if (!ret && renameat(dir_fd, temporary, dir_fd, name))
		ret = -errno;
	if (ret) {
		unlinkat(dir_fd, temporary, 0);
		return ret;
	}

	return fsync(dir_fd) ? -errno : 0;
}

int file_make_dir(const char *path)
{
	char parent[PATH_MAX];
	int fd, ret;

	if (mkdir(path, 0700))
		return errno == EEXIST ? 0 : -errno;

	fd = open(make_path(parent, "%s/..", path), O_RDONLY | O_DIRECTORY);
	if (fd < 0)
		return -errno;

	ret = fsync(fd) ? -errno : 0;
	close(fd);

	return ret;
}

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

int file_replace_both(int dir_fd, const char *name, const char *second, const void *data,
		      size_t size)
{
	int ret = file_replace(dir_fd, name, data, size);

	return ret ? ret : file_replace(dir_fd, second, data, size);
}

int file_rotate(int dir_fd, const char *name, const char *second, const void *data, size_t size)
{
	char temporary[PATH_MAX];
	int ret;

	/* Some file systems, such as FAT, have no links. Those get the new data twice. */
	unlinkat(dir_fd, make_path(temporary, ".%s.tmp", second), 0);
	if (linkat(dir_fd, name, dir_fd, temporary, 0))
		return file_replace_both(dir_fd, name, second, data, size);

	/* In this order the two names never share their blocks, so no one fault hits both. */
	ret = file_replace(dir_fd, name, data, size);
	if (!ret && renameat(dir_fd, temporary, dir_fd, second))
		ret = -errno;
	if (ret)
		unlinkat(dir_fd, temporary, 0);

	return ret;
}

int file_keep_aside(const char *path, const char *prefix, char *kept)
{
	struct stat file, other;
	unsigned int number;

	if (stat(path, &file))
		return -errno;

	for (number = 1; !lstat(make_path(kept, "%s%u", prefix, number), &other); number++)
		if (other.st_dev == file.st_dev && other.st_ino == file.st_ino)
			return 0;

	return link(path, kept) && rename(path, kept) ? -errno : 0;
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

// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <linux/types.h>

#include "common/exit.h"
#include "common/memory.h"
#include "common/output.h"

static struct protected_file {
	struct protected_file *next;
	struct stat status;
	const char *role;
	char name[];
} *protected_files;

/* Standard output as it was at the start, and the path that has claimed it. */
static int stdout_fd = STDOUT_FILENO;
static const char *stdout_path;

static bool is_same(const struct stat *a, const struct stat *b)
{
	return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static void protect(int fd, const char *role, const char *name)
{
	struct protected_file *file;
	struct stat status;

	if (fstat(fd, &status) || !S_ISREG(status.st_mode))
		return;

	file = allocate(sizeof(*file) + strlen(name) + 1);
	*file = (struct protected_file){ protected_files, status, role };
	memcpy(file->name, name, strlen(name) + 1);
	protected_files = file;
}

void output_protect(int fd, const char *name)
{
	protect(fd, "the input", name);
}

static const char *name_of(const char *path)
{
	return strcmp(path, "-") ? path : "standard output";
}

static void claim_stdout(const char *path)
{
	if (stdout_path)
		errx(EXIT_USAGE, "only one output can go to standard output");
	if (isatty(STDOUT_FILENO))
		errx(EXIT_USAGE, "standard output is a terminal; send it to a file or a pipe");

	fflush(stdout);
	stdout_path = path;
	stdout_fd = dup(STDOUT_FILENO);
	if (stdout_fd < 0 || dup2(STDERR_FILENO, STDOUT_FILENO) < 0)
		err(EXIT_FAILURE, "standard output");
}

void output_check(const char *path)
{
	const struct protected_file *file;
	struct stat status, standard = {};

	if (path == stdout_path)
		return;

	fstat(stdout_fd, &standard);
	if (!strcmp(path, "-"))
		status = standard;
	else if (stat(path, &status))
		return;

	for (file = protected_files; file; file = file->next)
		if (is_same(&file->status, &status))
			errx(EXIT_USAGE,
			     "%s is the same file as %s, %s, and would overwrite it; choose another name",
			     name_of(path), file->role, file->name);

	/* /dev/stdout is standard output too, but /dev/null can take any number of outputs. */
	if (!strcmp(path, "-") || (is_same(&status, &standard) && !S_ISCHR(status.st_mode)))
		claim_stdout(path);
}

FILE *output_open(const char *path)
{
	FILE *file;

	output_check(path);
	file = path == stdout_path ? fdopen(dup(stdout_fd), "wb") : fopen(path, "wb");
	if (!file)
		err(EXIT_FAILURE, "%s", name_of(path));

	return file;
}

void output_close(FILE *file, const char *path)
{
	protect(fileno(file), "another output", name_of(path));
	if (ferror(file) || fclose(file))
		err(EXIT_FAILURE, "%s", name_of(path));
}

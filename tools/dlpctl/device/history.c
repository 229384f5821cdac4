// SPDX-License-Identifier: GPL-2.0-only
/* The checks are as strict as the driver's, so that what passes here can be restored. */

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <linux/minmax.h>
#include <zlib.h>

#include "common/exit.h"
#include "common/memory.h"
#include "common/output.h"
#include "common/path.h"
#include "device/dmd.h"
#include "device/history.h"
#include "device/sysfs.h"

#define NOTES_DIR	"/run/dlp"
#define UNFINISHED	"it did not run to its end"
#define MESSAGE_BYTES	(2 * PATH_MAX)

static __printf(3, 4) int problem(struct history *history, int status, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(history->problem, sizeof(history->problem), format, args);
	va_end(args);

	return status;
}

static size_t size_for(const struct dlp_part *part)
{
	return sizeof(struct dlp_duty_header) + (part->cols * part->rows + 1) * sizeof(__le32);
}

static size_t largest_size(void)
{
	const struct dlp_part *part;
	size_t size = 0;
	unsigned int i;

	for (i = 0; (part = dlp_part_get(i)); i++)
		size = max(size, size_for(part));

	return size;
}

u32 history_ppb(const struct history *history, size_t mirror)
{
	return le32toh(((const __le32 *)(history->header + 1))[mirror]);
}

static bool values_are_possible(const struct history *history)
{
	const struct dlp_duty_header *header = history->header;
	u64 left_ns = le64toh(header->landed_ns);
	size_t i;

	if (!header->id || le32toh(header->flags) & ~DLP_DUTY_ESTIMATE ||
	    left_ns > DLP_DUTY_MAX_NS || le64toh(header->unread_ns) > left_ns)
		return false;

	for (i = 0; i < DLP_DUTY_TEMP_BANDS; i++) {
		if (le64toh(header->temp_ns[i]) > left_ns)
			return false;

		left_ns -= le64toh(header->temp_ns[i]);
	}

	for (i = 0; i < history->part->cols * history->part->rows; i++)
		if (history_ppb(history, i) > DLP_DUTY_FULL_PPB)
			return false;

	return true;
}

/* The checksum is the last word, so it can be checked without trusting the header. */
static bool checksum_is_right(const struct history *history)
{
	const u8 *bytes = (const u8 *)history->header;
	__le32 stored;

	if (history->size < sizeof(*history->header))
		return false;

	memcpy(&stored, bytes + history->size - sizeof(stored), sizeof(stored));

	return crc32(0, bytes, history->size - sizeof(stored)) == le32toh(stored);
}

/* Past the bytes that were read, the buffer holds zeros. */
static int check(struct history *history)
{
	const struct dlp_duty_header *header = history->header;
	char name[sizeof(header->part) + 1] = {};
	const struct dlp_part *part;
	size_t size = history->size;

	history->damaged = !checksum_is_right(history);

	if (memcmp(header->magic, DLP_DUTY_MAGIC, min(size, sizeof(header->magic))))
		return problem(history, EXIT_REFUSED, "not a duty history");
	if (size < sizeof(*header))
		return problem(history, EXIT_REFUSED, "cut short, at %zu bytes", size);
	if (le32toh(header->version) != DLP_DUTY_VERSION)
		return problem(history, EXIT_REFUSED, "of version %u, and only %u is known",
			       le32toh(header->version), DLP_DUTY_VERSION);

	part = dlp_part_find(memcpy(name, header->part, sizeof(header->part)));
	if (!part)
		return problem(history, EXIT_REFUSED, "of an unknown part");
	if (le16toh(header->columns) != part->cols || le16toh(header->rows) != part->rows ||
	    le32toh(header->size) != size_for(part))
		return problem(history, EXIT_REFUSED, "corrupt: its size is not a %s's", name);
	if (size < size_for(part))
		return problem(history, EXIT_REFUSED, "cut short, at %zu of %zu bytes", size,
			       size_for(part));
	if (size > size_for(part))
		return problem(history, EXIT_REFUSED, "corrupt: longer than %zu bytes",
			       size_for(part));

	history->part = part;
	if (history->damaged)
		return problem(history, EXIT_REFUSED, "corrupt: its checksum is wrong");

	history->damaged = !values_are_possible(history);
	if (history->damaged)
		return problem(history, EXIT_REFUSED, "corrupt: it holds an impossible value");

	return 0;
}

static int failed_access(struct history *history)
{
	/* A bad block, a file system's own checksum, or a corrupt inode. */
	history->damaged = errno == EIO || errno == EBADMSG || errno == EUCLEAN;

	return problem(history, EXIT_FAILURE, "%m");
}

int history_read(struct history *history, const char *path)
{
	size_t room = largest_size() + 1;
	ssize_t got = 0;
	int fd;

	*history = (struct history){ .header = allocate(room) };
	fd = strcmp(path, "-") ? open(path, O_RDONLY) : dup(STDIN_FILENO);
	if (fd < 0)
		return failed_access(history);
	output_protect(fd, path);

	do {
		history->size += got;
		got = read(fd, (u8 *)history->header + history->size, room - history->size);
	} while (got > 0);
	if (got < 0)
		failed_access(history);
	close(fd);

	return got < 0 ? EXIT_FAILURE : check(history);
}

int history_read_dmd(struct history *history, const struct dmd *dmd)
{
	char path[PATH_MAX];

	*history = (struct history){};
	if (!dmd_is_bound(dmd))
		return problem(history, EXIT_NO_DEVICE, "no driver is bound");
	if (access(make_path(path, "%s/landed_duty/map", dmd->dir), R_OK) && errno == EACCES)
		return problem(history, EXIT_FAILURE, "only root can read the history");

	return history_read(history, path) ? EXIT_FAILURE : 0;
}

void history_free(struct history *history)
{
	free(history->header);
	history->header = NULL;
}

static const char *notes_dir(void)
{
	return getenv("DLPCTL_RUN") ?: NOTES_DIR;
}

/* Each file has its own note, so that a backup to another disk says nothing of the usual one. */
static const char *note_path(char *note, const char *path)
{
	char dir[PATH_MAX], real[PATH_MAX];
	const char *name = basename(path);

	make_path(dir, "%.*s", (int)(name - path - 1), path);
	if (!realpath(dir, real))
		make_path(real, "%s", dir);

	return make_path(note, "%s/%s-%08lx", notes_dir(), name,
			 crc32(0, (const u8 *)real, strlen(real)));
}

/* A note that cannot be made must not stop the save. */
int history_begin_save(const char *path)
{
	char note[PATH_MAX];
	int fd;

	mkdir(notes_dir(), 0755);
	fd = open(note_path(note, path), O_WRONLY | O_CREAT | O_APPEND, 0644);
	if (fd < 0)
		return fd;

	/* The lock tells a save that is running from one that was killed. */
	flock(fd, LOCK_EX | LOCK_NB);
	if (!lseek(fd, 0, SEEK_END))
		dprintf(fd, UNFINISHED);

	return fd;
}

void history_end_save(int note, const char *failure)
{
	if (note < 0)
		return;

	if (!ftruncate(note, 0) && failure)
		dprintf(note, "%s", failure);
	close(note);
}

static bool last_save_failed(const char *path, char *message)
{
	char note[PATH_MAX], text[PATH_MAX] = "";
	int fd = open(note_path(note, path), O_RDONLY);
	bool running, failed;

	if (fd < 0)
		return false;

	running = flock(fd, LOCK_SH | LOCK_NB);
	failed = read(fd, text, sizeof(text) - 1) > 0 && !(running && !strcmp(text, UNFINISHED));
	close(fd);
	snprintf(message, MESSAGE_BYTES, "the last save failed: %s", text);

	return failed;
}

/* A file that is missing or that this user may not read is not known to be bad. */
static bool is_bad(const struct dmd *dmd, const char *path, char *message)
{
	struct history history;
	bool bad;

	if (access(path, R_OK))
		return false;

	bad = history_read(&history, path) || history.part != dmd->part;
	snprintf(message, MESSAGE_BYTES, "%s: %s", path,
		 *history.problem ? history.problem : "of another part");
	history_free(&history);

	return bad;
}

static bool has_unrestored(const char *path, char *message)
{
	char dir[PATH_MAX], pattern[PATH_MAX];
	const char *name = basename(path);
	glob_t files = {};
	bool found;

	make_path(dir, "%.*s", (int)(name - path - 1), path);
	sysfs_glob(dir, make_path(pattern, "%s" HISTORY_UNRESTORED "*", name), &files);
	found = files.gl_pathc;
	if (found)
		snprintf(message, MESSAGE_BYTES, "the count may lack the time in %s",
			 files.gl_pathv[0]);
	globfree(&files);

	return found;
}

const char *history_find_problem(const struct dmd *dmd, const char *dir)
{
	char path[PATH_MAX], target[PATH_MAX], copy[PATH_MAX];
	static char message[MESSAGE_BYTES];

	if (!realpath(make_path(path, "%s/%s.duty", dir, dmd->name), target))
		make_path(target, "%s", path);
	make_path(copy, "%s" HISTORY_COPY, target);

	if (last_save_failed(path, message) || is_bad(dmd, path, message) ||
	    is_bad(dmd, copy, message) || has_unrestored(target, message))
		return message;

	return NULL;
}

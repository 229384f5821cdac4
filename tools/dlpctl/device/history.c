// SPDX-License-Identifier: GPL-2.0-only
/* The checks are as strict as the driver's, so that what passes here can be restored. */

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <linux/minmax.h>
#include <zlib.h>

#include "common/exit.h"
#include "common/memory.h"
#include "common/output.h"
#include "common/path.h"
#include "device/dmd.h"
#include "device/history.h"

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

/* Past the bytes that were read, the buffer holds zeros. */
static int check(struct history *history)
{
	const struct dlp_duty_header *header = history->header;
	char name[sizeof(header->part) + 1] = {};
	const struct dlp_part *part;
	size_t size = history->size;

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

	/* The checksum stands where one more mirror would. */
	history->part = part;
	if (crc32(0, (const u8 *)header, size - sizeof(__le32)) !=
	    history_ppb(history, part->cols * part->rows))
		return problem(history, EXIT_REFUSED, "corrupt: its checksum is wrong");
	if (!values_are_possible(history))
		return problem(history, EXIT_REFUSED, "corrupt: it holds an impossible value");

	return 0;
}

int history_read(struct history *history, const char *path)
{
	size_t room = largest_size() + 1;
	ssize_t got = 0;
	int fd;

	*history = (struct history){ .header = allocate(room) };
	fd = strcmp(path, "-") ? open(path, O_RDONLY) : dup(STDIN_FILENO);
	if (fd < 0)
		return problem(history, EXIT_FAILURE, "%m");
	output_protect(fd, path);

	do {
		history->size += got;
		got = read(fd, (u8 *)history->header + history->size, room - history->size);
	} while (got > 0);
	if (got < 0)
		problem(history, EXIT_FAILURE, "%m");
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

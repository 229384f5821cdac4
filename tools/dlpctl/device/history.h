/* SPDX-License-Identifier: GPL-2.0-only */
/* A history of landed duty, from sysfs or from a file. */

#ifndef DLPCTL_DEVICE_HISTORY_H
#define DLPCTL_DEVICE_HISTORY_H

#include "../../../include/uapi/linux/dlp_duty.h"
#include "device/dmd.h"

#define HISTORY_DIR	"/var/lib/dlp"

/* The name of a DMD's file, followed by these, names the files beside it. */
#define HISTORY_COPY		".copy"
/* A damaged file whose time the count has, or all but the last save of it. */
#define HISTORY_DAMAGED		".damaged-"
/* A file whose time may be missing from the count. */
#define HISTORY_UNRESTORED	".unrestored-"

/**
 * struct history - all that was read, in one allocation
 * @header: the start of the bytes
 * @size: their number
 * @part: the DMD that they are of
 * @damaged: they are no history at all, as opposed to one of another version or part
 * @problem: why they could not be read, or are not valid
 */
struct history {
	struct dlp_duty_header *header;
	size_t size;
	const struct dlp_part *part;
	bool damaged;
	char problem[128];
};

/*
 * These return 0, or with a problem EXIT_FAILURE if it cannot be read, EXIT_REFUSED if it
 * is not valid and EXIT_NO_DEVICE if there is no driver. history_free() follows either way.
 */
int history_read(struct history *history, const char *path);
int history_read_dmd(struct history *history, const struct dmd *dmd);
void history_free(struct history *history);

/*
 * A save to @path leaves a note in memory for "dlpctl status", since its disk may be what fails.
 * history_begin_save() returns the note for history_end_save(), whose @failure is NULL after a
 * success. A save that is killed in between counts as failed.
 */
int history_begin_save(const char *path);
void history_end_save(int note, const char *failure);

/* Returns what is wrong with the files that keep a DMD's history in @dir, or NULL. */
const char *history_find_problem(const struct dmd *dmd, const char *dir);

/* The part of the landed time that a mirror was on, in parts per billion. */
u32 history_ppb(const struct history *history, size_t mirror);

#endif

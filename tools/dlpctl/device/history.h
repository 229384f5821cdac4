/* SPDX-License-Identifier: GPL-2.0-only */
/* A history of landed duty, from sysfs or from a file. */

#ifndef DLPCTL_DEVICE_HISTORY_H
#define DLPCTL_DEVICE_HISTORY_H

#include "../../../include/uapi/linux/dlp_duty.h"
#include "device/dmd.h"

#define HISTORY_DIR	"/var/lib/dlp"

/**
 * struct history - all that was read, in one allocation
 * @header: the start of the bytes
 * @size: their number
 * @part: the DMD that they are of
 * @problem: why they could not be read, or are not valid
 */
struct history {
	struct dlp_duty_header *header;
	size_t size;
	const struct dlp_part *part;
	char problem[128];
};

/*
 * These return 0, or with a problem EXIT_FAILURE if it cannot be read, EXIT_REFUSED if it
 * is not valid and EXIT_NO_DEVICE if there is no driver. history_free() follows either way.
 */
int history_read(struct history *history, const char *path);
int history_read_dmd(struct history *history, const struct dmd *dmd);
void history_free(struct history *history);

/* The part of the landed time that a mirror was on, in parts per billion. */
u32 history_ppb(const struct history *history, size_t mirror);

#endif

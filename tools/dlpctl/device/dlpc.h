/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reads and decodes what a DLPC23x reports. @dir is the controller in sysfs, and
 * @name one of its files. Each function returns 0 or a negative errno.
 */

#ifndef DLPCTL_DEVICE_DLPC_H
#define DLPCTL_DEVICE_DLPC_H

#include <linux/types.h>

#define DLPC_ERROR_KINDS	4
#define DLPC_MAX_HISTORY	62

/* Bit N of an error's kinds is dlpc_error_kinds[N]. */
extern const char * const dlpc_error_kinds[DLPC_ERROR_KINDS];

struct dlpc_error {
	unsigned int kinds, code, detail;
};

struct dlpc_status {
	const char *mode;
	bool initialized, busy, emergency;
	u8 tag;
	struct dlpc_error error;
};

/* What the bits of @polarities mean is not known. */
struct dlpc_source {
	const char *type, *port;
	bool is_video;
	double hz, clock_mhz;
	u8 polarities;
	unsigned int total_width, total_height, width, height;
};

struct dlpc_history {
	unsigned int count;
	struct dlpc_error errors[DLPC_MAX_HISTORY];
};

int dlpc_read_status(const char *dir, const char *name, struct dlpc_status *status);
int dlpc_read_source(const char *dir, const char *name, struct dlpc_source *source);
int dlpc_read_history(const char *dir, const char *name, struct dlpc_history *history);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds the DMDs, and the devices that belong to each. */

#ifndef DLPCTL_DEVICE_DMD_H
#define DLPCTL_DEVICE_DMD_H

#include <limits.h>

#include "dlp_format.h"

/**
 * struct dmd - a DMD in the device tree; a path is empty where the board has no such thing
 * @next: in the order of their names
 * @part: its geometry
 * @name: of its platform device
 * @dir: that device in sysfs
 * @mirrored: the board reflects the picture about just one axis
 * @shift_left: its odd rows of mirrors lie to the left of its even rows
 * @settle_ns: the dark time with which each slot of a frame begins
 * @sources: the number of its light sources
 * @card: the DRM device's node
 * @connector: the one on that device which its controller follows
 * @watchdog_ms: that device goes dark after this long without a commit; or 0
 * @rails: the regulator in sysfs
 * @hwmon: the temperatures in sysfs
 * @light: the backlight in sysfs
 * @controller: its DLPC23x in sysfs
 */
struct dmd {
	struct dmd *next;
	const struct dlp_part *part;
	char name[NAME_MAX + 1];
	char dir[PATH_MAX];
	bool mirrored;
	bool shift_left;
	u32 settle_ns;
	unsigned int sources;
	char card[PATH_MAX];
	char connector[NAME_MAX + 1];
	u32 watchdog_ms;
	char rails[PATH_MAX];
	char hwmon[PATH_MAX];
	char light[PATH_MAX];
	char controller[PATH_MAX];
};

/* Every DMD, whether it has a driver or not. */
struct dmd *dmd_list(void);

/* The DMD with this name or DRM node, or every one for NULL. Exits if there is none. */
struct dmd *dmd_select(const char *device);

/* The same, but exits if there are several. */
struct dmd *dmd_select_one(const char *device);

void dmd_free(struct dmd *list);

bool dmd_is_bound(const struct dmd *dmd);

/* Whether a user keeps its mirrors parked. */
bool dmd_is_kept_parked(const struct dmd *dmd);

/* Whether its driver says that no picture is lit. */
bool dmd_is_dark(const struct dmd *dmd);

/* The number of faults of all kinds, since its driver was bound. */
unsigned long dmd_count_faults(const struct dmd *dmd);

/* Whether the odd rows of its picture lie to the left of the even rows, as it is mounted. */
bool dmd_picture_shifts_left(const struct dmd *dmd);

bool dmd_has_card(const struct dmd *dmd, const char *node);

#endif

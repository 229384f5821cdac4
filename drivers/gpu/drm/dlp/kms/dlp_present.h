/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PRESENT_H
#define DLP_PRESENT_H

#include <linux/ktime.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "dlp_sheet.h"

struct dlp_device;
struct drm_atomic_commit;

/**
 * struct dlp_cursor - a change to the cursor for which no client waits
 * @work: makes a frame of it, unless a commit does so first
 * @due: @work makes none before this; under the device's lock
 * @lock: for all that follows
 * @waiting: @sheet is not in the scene yet
 * @sheet: the newest of them
 */
struct dlp_cursor {
	struct work_struct work;
	ktime_t due;
	spinlock_t lock;	/* see above */
	bool waiting;
	struct dlp_sheet sheet;
};

void dlp_present_init(struct dlp_device *dlp);
void dlp_present_commit(struct dlp_device *dlp, struct drm_atomic_commit *state, bool all);
void dlp_present_nothing(struct dlp_device *dlp, struct drm_atomic_commit *state);
void dlp_present_cursor(struct dlp_device *dlp, struct drm_plane_state *state);
void dlp_present_stop(struct dlp_device *dlp);
u32 dlp_present_crc(struct dlp_device *dlp);

#endif

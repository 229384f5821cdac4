/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_DUTY_H
#define DLP_DUTY_H

#include <linux/bitmap.h>
#include <linux/dlp_duty.h>
#include <linux/mutex.h>
#include <linux/rwsem.h>
#include <linux/wait.h>

#include "../format/dlp_landed.h"
#include "dlp_duty_copy.h"
#include "dlp_duty_picture.h"
#include "dlp_duty_watch.h"

#define DLP_DUTY_GROUP_NAME	"landed_duty"
#define DLP_DUTY_FULL_PPM	1000000U
/* The band from 0 to 10 C. */
#define DLP_DUTY_TEMP_COLD	1
#define DLP_DUTY_TEMP_UNKNOWN	(DLP_DUTY_TEMP_BANDS - 1)

struct device;
struct dlp_retained;

/**
 * struct dlp_duty_times - the landed time, and its parts
 * @landed_ns: all of it
 * @unread_ns: in which the picture was not known
 * @temp_ns: in each band of array temperature
 * @estimate: some was counted from samples of a framebuffer
 */
struct dlp_duty_times {
	u64 landed_ns;
	u64 unread_ns;
	u64 temp_ns[DLP_DUTY_TEMP_BANDS];
	bool estimate;
};

/**
 * struct dlp_duty - how long each mirror has been landed on
 * @dev: the DMD, on which sysfs shows the figures
 * @part: its geometry
 * @copies: of the history, on their way through sysfs
 * @watch: what is looked at while the mirrors are landed
 * @id: of this history
 * @started_ns: when the spell began that is yet to be closed, or 0. Set without @lock
 * @stopped_ns: when it ended, or 0. Likewise
 * @replaced: woken when @pictures changes
 * @history: read for a pass over the array, written for a snapshot or a restore
 * @restored_id: under @history
 * @lock: for all that follows. A reader holds it for one band at a time
 * @landed: the counters
 * @counts: room for one tile's
 * @tiles: the picture that the loader has, or NULL
 * @seq: how it is played
 * @retained: our own copy of both, once their owner has taken them back from landed mirrors
 * @may_sample: and whether its time may be sampled
 * @exact: the board or root has asked that nothing be sampled
 * @pictures: how many there have been
 * @running: a spell is open
 * @epoch: its start
 * @retired_ns: the start of the spell's last frame that has been counted up to
 * @past_ticks: the length of all closed spells
 * @times: as of when they were last asked for or changed
 * @temp_band: the one that the time since then belongs to
 * @unread: and whether the picture has been known since
 * @lit_ppm: dlp_duty_lit_ppm() of picture @lit_picture
 * @lit_picture: a value of @pictures
 * @snapshot: is being filled, or NULL
 * @snapshot_ns: the time into the spell that it stands for
 * @snapshot_bands: those that it still lacks
 */
struct dlp_duty {
	struct device *dev;
	const struct dlp_part *part;
	struct dlp_copies copies;
	struct dlp_watch watch;
	u64 id;
	atomic64_t started_ns;
	atomic64_t stopped_ns;
	wait_queue_head_t replaced;
	struct rw_semaphore history;
	u64 restored_id;

	struct mutex lock;	/* see above */
	struct dlp_landed *landed;
	u64 counts[DLP_TILE_MIRRORS];
	const void *tiles;
	const struct dlp_sequence *seq;
	struct dlp_retained *retained;
	bool may_sample;
	bool exact;
	unsigned long pictures;
	bool running;
	ktime_t epoch;
	u64 retired_ns;
	u64 past_ticks;
	struct dlp_duty_times times;
	unsigned int temp_band;
	bool unread;
	u32 lit_ppm;
	unsigned long lit_picture;
	u32 *snapshot;
	u64 snapshot_ns;
	unsigned long *snapshot_bands;
};

struct dlp_duty *devm_dlp_duty_create(struct device *dev, const struct dlp_part *part,
				      bool estimate);
struct dlp_duty *dev_get_dlp_duty(struct device *dev);
void dlp_duty_replace(struct dlp_duty *duty, const struct dlp_picture *picture);
bool dlp_duty_is_idle(struct dlp_duty *duty);
void dlp_duty_start(struct dlp_duty *duty, ktime_t epoch);
void dlp_duty_stop(struct dlp_duty *duty, ktime_t when);
bool dlp_duty_settle(struct dlp_duty *duty);
void dlp_duty_forget(struct dlp_duty *duty);
void dlp_duty_set_temp_band(struct dlp_duty *duty, unsigned int band);
void dlp_duty_set_exact(struct dlp_duty *duty, bool exact);
bool dlp_duty_is_sampling(const struct dlp_duty *duty);
struct dlp_duty_times dlp_duty_times(struct dlp_duty *duty);
bool dlp_duty_read_band(struct dlp_duty *duty, unsigned int band, u32 *ppb);
struct dlp_duty_times dlp_duty_snapshot(struct dlp_duty *duty, u32 *ppb);
void dlp_duty_add(struct dlp_duty *duty, const struct dlp_duty_times *times, const u32 *ppb);

#endif

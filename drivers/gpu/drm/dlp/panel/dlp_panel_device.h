/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PANEL_DEVICE_H
#define DLP_PANEL_DEVICE_H

#include <linux/dlp/temperature.h>
#include <linux/dlp/thread.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include <drm/drm_panel.h>

#include "../duty/dlp_duty.h"
#include "dlp_panel.h"
#include "dlp_panel_ladder.h"

struct dlp_panel;

/* Takes one rung up or down. It runs on the panel's thread, and may be called again and again. */
typedef enum dlp_outcome (*dlp_move_fn)(struct dlp_panel *panel, struct dlp_step *step);

/**
 * struct dlp_panel_ops - the steps that one kind of board supplies
 * @move: for each rung up to the mirrors; NULL where there is nothing to do.
 *	While the mirrors may be landed, none may wait for longer than a line takes
 */
struct dlp_panel_ops {
	dlp_move_fn move[DLP_RUNG_MIRRORS + 1];
};

/**
 * struct dlp_loader - the supply and the lines of a DMD behind a loader
 * @supply: the mirror rails
 * @rails: what their driver offers beyond the regulator core; NULL if another driver has them
 * @reset: active until the rails are up
 * @park: the request to the loader
 * @parked: its answer; optional
 * @park_us: the longest until that answer
 * @heartbeat: optional
 * @supply_notifier: for @supply
 * @panic_notifier: for the kernel's
 * @supply_on: @supply is enabled
 * @supply_troubled: it has reported a fault since it last came up
 * @release_by: when to stop waiting for @supply to be let go
 * @answer_by: when the loader's answer is due
 * @answer_changed: @parked has been seen at the other level since the request
 * @beat: the level of @heartbeat
 * @missed_beats: failures in a row to change it
 */
struct dlp_loader {
	struct regulator *supply;
	struct dlp_supply *rails;
	struct gpio_desc *reset;
	struct gpio_desc *park;
	struct gpio_desc *parked;
	u32 park_us;
	struct gpio_desc *heartbeat;
	struct notifier_block supply_notifier;
	struct notifier_block panic_notifier;

	bool supply_on;
	bool supply_troubled;
	ktime_t release_by;
	ktime_t answer_by;
	bool answer_changed;
	bool beat;
	unsigned int missed_beats;
};

/**
 * struct dlp_light - the light source
 * @backlight: switches and dims it
 * @kill: puts it out at once; optional
 * @off_us: how long it goes on shining once @backlight has been turned off
 * @thread: calls @backlight, which may take long
 * @on: what @thread is to make of it. This and all that follows is under the panel's lock
 * @asked: counts the requests to @thread
 * @answered: the last that it has finished
 * @error: how that went
 * @answer_by: when to stop waiting for @thread
 */
struct dlp_light {
	struct backlight_device *backlight;
	struct gpio_desc *kill;
	u32 off_us;
	struct dlp_thread thread;

	bool on;
	unsigned long asked;
	unsigned long answered;
	int error;
	ktime_t answer_by;
};

/**
 * struct dlp_faults - what has gone wrong, under the panel's lock
 * @count: of each kind. May be read without the lock
 * @last: %DLP_NUM_FAULTS before the first. May be read without the lock
 * @standing: a bit for each kind that has been counted, and has not passed since
 * @unreported: a bit for each kind that @report has yet to tell of
 * @line: the last that could not be driven
 * @line_error: why not
 * @report: tells user space
 */
struct dlp_faults {
	unsigned int count[DLP_NUM_FAULTS];
	enum dlp_fault last;
	unsigned long standing;
	unsigned long unreported;
	const char *line;
	int line_error;
	struct work_struct report;
};

/**
 * struct dlp_panel - one DMD
 * @base: for the bridge. Its own backlight is unused: a fault also darkens the light
 * @dev: for messages
 * @board: from the device tree
 * @ops: those of a loader or of a controller
 * @loader: unused behind a controller
 * @controller: once its bridge is attached; NULL behind a loader
 * @light: the light source
 * @temp: optional
 * @temp_client: for @temp
 * @duty: has its own lock, which @thread never takes
 * @book: does the part of @duty's counting that takes time
 * @spec: the board, as the ladder needs to know it
 * @thread: alone moves the rungs
 * @verdict: the temperature's, as @thread last saw it
 * @epoch_ns: when the mirrors were last let land
 * @progress: is woken when @thread has parked the mirrors, and when it comes to rest
 * @request_lock: is held by whoever asks for something, until @thread has done it
 * @lock: for all that follows
 * @ladder: how far the DMD has come
 * @goal: the bridge's
 * @park: user space keeps the mirrors parked, whatever @goal is
 * @barred: a fault keeps the DMD off until the next modeset
 * @has_picture: the loader has the frame that should be seen
 * @watchdog_ms: how long a picture stays fresh, or 0 for ever
 * @stale_at: when this one stops being fresh, or 0 until it has been put on show
 * @alarm: for @thread's next decision
 * @news: likewise
 * @asked: counts the requests to @thread
 * @answered: the last that it has come to rest after
 * @may_be_landed: the mirrors have been asked to land, and no request to park has arrived since
 * @landed: a spell is being counted
 * @held_ns: how long the mirrors have been landed in holds, up to @held_since_ns
 * @held_since_ns: when they last landed in a hold, or 0 once they are parked
 * @faults: so far
 */
struct dlp_panel {
	struct drm_panel base;
	struct device *dev;
	struct dlp_board board;
	const struct dlp_panel_ops *ops;
	struct dlp_loader loader;
	struct dlp_controller *controller;
	struct dlp_light light;

	struct dlp_temp *temp;
	struct dlp_temp_client temp_client;
	struct dlp_duty *duty;
	struct work_struct book;

	struct dlp_ladder_spec spec;
	struct dlp_thread thread;
	enum dlp_temp_verdict verdict;
	atomic64_t epoch_ns;
	wait_queue_head_t progress;
	struct mutex request_lock;	/* see above */

	spinlock_t lock;		/* see above */
	struct dlp_ladder ladder;
	enum dlp_goal goal;
	bool park;
	bool barred;
	bool has_picture;
	u32 watchdog_ms;
	ktime_t stale_at;
	enum dlp_alarm_level alarm;
	unsigned long news;
	unsigned long asked;
	unsigned long answered;
	bool may_be_landed;
	bool landed;
	u64 held_ns;
	u64 held_since_ns;
	struct dlp_faults faults;
};

static inline struct dlp_panel *to_dlp_panel(struct drm_panel *base)
{
	return container_of(base, struct dlp_panel, base);
}

#endif

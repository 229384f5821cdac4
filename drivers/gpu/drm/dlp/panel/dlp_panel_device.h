/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The state that the files of the panel driver share.
 *
 * The panel is the DMD itself, a chip of tiny mirrors. They are "landed" while they are
 * tilted to show a picture, and "parked" while they lie flat, as they must before their
 * supply rails fall. This driver decides when the DMD is powered, landed and lit. Those
 * steps are the "rungs" of the ladder in dlp_panel_ladder.h, and one real-time thread
 * takes them all. See Documentation/gpu/dlp/power.rst.
 */

#ifndef DLP_PANEL_DEVICE_H
#define DLP_PANEL_DEVICE_H

#include <linux/dlp/line.h>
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
 * @move: takes each rung, up to that of the mirrors, up or down. An entry is NULL where the
 *	board has nothing to do. While the mirrors may be landed, none may block for longer than
 *	it takes to drive a GPIO
 */
struct dlp_panel_ops {
	dlp_move_fn move[DLP_RUNG_MIRRORS + 1];
};

/**
 * struct dlp_loader - the supply and the GPIOs of a DMD on a stream board
 * @supply: the regulator that stands for the three mirror rails
 * @rails: the extra operations of dlp-regulator, or NULL if another driver has the rails
 * @reset: holds the DMD in reset until the rails are up
 * @park: asks the loader, the logic that drives the DMD, to park the mirrors
 * @parked: is active once the loader has parked them; optional
 * @park_us: the longest that the loader takes to park or unpark
 * @heartbeat: toggles to tell the loader that Linux is alive; optional
 * @supply_notifier: receives the faults of @supply
 * @panic_notifier: takes the DMD down in a kernel panic
 * @supply_on: this driver has enabled @supply
 * @supply_troubled: @supply has reported a fault since it last came up
 * @release_by: when to give up retrying to disable @supply
 * @answer_by: when the loader must have answered the last change of @park
 * @answer_changed: @parked has been seen at its old level since that change, so it is not
 *	stuck at the new one
 * @beat: the present level of @heartbeat
 * @missed_beats: how many writes to @heartbeat have failed in a row
 */
struct dlp_loader {
	struct regulator *supply;
	struct dlp_supply *rails;
	struct dlp_output reset;
	struct dlp_output park;
	struct gpio_desc *parked;
	u32 park_us;
	struct dlp_output heartbeat;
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
 * @backlight: switches and dims the light
 * @kill: a GPIO that puts the light out at once; optional
 * @off_us: how long the light goes on shining after @backlight has been turned off
 * @thread: calls @backlight, which may be too slow for the panel's own thread
 * @on: the state that @thread is to set. This and all that follows is under the panel's
 *	lock
 * @asked: the number of the latest request to @thread
 * @answered: the number of the latest request that @thread has finished
 * @error: the result of that request
 * @answer_by: when to stop waiting for @thread
 */
struct dlp_light {
	struct backlight_device *backlight;
	struct dlp_output kill;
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
 * @count: how often each kind has begun. May be read without the lock
 * @last: the latest kind, or %DLP_NUM_FAULTS if none. May be read without the lock
 * @standing: a bit for each kind that has been counted, and has not passed since
 * @unreported: a bit for each kind that @report has not logged yet
 * @line: the name of the last GPIO that failed
 * @line_error: the error with which it failed
 * @report: logs new faults and sends their uevents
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
 * @base: the DRM panel that the bridge uses. Its backlight member is left unset, since this
 *	driver must also switch the light at a fault
 * @dev: for messages
 * @board: what the device tree says about the DMD
 * @ops: the steps of a stream board, or those of a controller board
 * @loader: the supply and lines of a stream board; unused behind a controller
 * @controller: TI's controller, once its bridge is attached; NULL on a stream board
 * @light: the light source
 * @temp: the driver of the array's temperature, or NULL if the board has no sensor
 * @temp_client: the callbacks that @temp uses
 * @duty: counts each mirror's time on each side. It has its own lock, which @thread never
 *	takes
 * @book: does the slow part of that counting, so that @thread need not
 * @spec: the board's fixed times and features, for the ladder
 * @thread: the real-time thread, which alone takes rungs up and down
 * @verdict: whether the temperature allows a picture, as @thread last saw it
 * @epoch_ns: when the request to park was last released, which starts the loader's first
 *	pass
 * @progress: is woken when @thread has parked the mirrors, and when it comes to rest
 * @request_lock: is held by a caller that asks for a change, until @thread has made it
 * @lock: protects all that follows
 * @ladder: which rungs are up, down or on their way
 * @goal: the state that the bridge has asked for
 * @park: user space keeps the mirrors parked, whatever @goal is
 * @barred: a fault keeps the DMD off until the next modeset
 * @has_picture: the loader or controller has the picture that should be seen
 * @watchdog_ms: how long a picture may stand without a commit, or 0 for no limit
 * @stale_at: when the present picture reaches that limit, or 0 until it is on show
 * @alarm: the gravest alarm that has been raised since @thread last decided on a step
 * @news: a bit for each rung whose pending step may have ended since then
 * @asked: the number of the latest request to @thread
 * @answered: the number of the latest request after which @thread has come to rest
 * @may_be_landed: the mirrors have been asked to land, and no request to park has arrived since
 * @landed: the present stretch of landed time is being counted
 * @held_ns: the time for which the mirrors have been landed in the dark, for rebalancing,
 *	up to @held_since_ns
 * @held_since_ns: when they last landed for rebalancing, or 0 once they are parked
 * @faults: the faults since the driver was bound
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

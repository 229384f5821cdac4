/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_DEVICE_H
#define DLPC23X_DEVICE_H

#include <linux/cleanup.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "../duty/dlp_duty_sampler.h"
#include "../panel/dlp_panel.h"
#include "dlpc23x_board.h"
#include "dlpc23x_bus.h"
#include "dlpc23x_protocol.h"
#include "dlpc_power.h"

#define DLPC23X_POLL_US		1000
#define DLPC23X_NO_FAULT	DLP_NUM_FAULTS

/* In the order of a start. A fault leads from any of them to the first. */
enum dlpc23x_state {
	DLPC23X_OFF,
	DLPC23X_WAITING,	/* for the chipset to be off, before PROJ_ON is asserted again */
	DLPC23X_BOOTING,
	DLPC23X_BOOTED,		/* it takes commands, and is dark and in standby */
	DLPC23X_READY,		/* it has also been set up for the video */
	DLPC23X_DISPLAYING,
};

/**
 * struct dlpc23x_link - what the host knows of the controller's tags
 * @status: the last that was read
 * @tag: the last that the host has used up
 * @shown: the last in Short Status that has been accounted for
 * @trace: of the last write, which may still appear
 * @reply: to a Read Activate
 */
struct dlpc23x_link {
	struct dlpc23x_status status;
	u8 tag;
	u8 shown;
	enum dlpc23x_trace trace;
	u8 reply[DLPC23X_READ_BYTES(DLPC23X_MAX_READ)];
};

/**
 * struct dlpc23x_fault - the last fault
 * @kind: is %DLPC23X_NO_FAULT again once a new start has begun
 * @reported: the panel knows of it
 * @at: when it was found, or 0 if there has been none
 * @backoff_ms: from then until the recovery
 * @status: the last that was read before it
 * @has_history: @history could be read before the chipset was turned off
 * @history: the controller's error history
 */
struct dlpc23x_fault {
	enum dlp_fault kind;
	bool reported;
	ktime_t at;
	unsigned int backoff_ms;
	struct dlpc23x_status status;
	bool has_history;
	u8 history[DLPC23X_HISTORY_BYTES];
};

/**
 * struct dlpc23x_reading - the DMD's temperature, for readers that cannot wait for the bus
 * @lock: guards the rest
 * @mc: millidegrees Celsius
 * @at: when it was read, or 0 while the controller is off or starting
 */
struct dlpc23x_reading {
	spinlock_t lock;	/* see above */
	int mc;
	ktime_t at;
};

/**
 * struct dlpc23x - one controller
 * @dev: on SPI or I2C
 * @bus: the same
 * @board: from the device tree
 * @proj_on: asks the chipset on
 * @light: its dimming
 * @panel: the DMD, once it has been found
 * @controller: for @panel
 * @sampler: for @panel's landed duty
 * @reading: the last temperature
 * @monitor: boots the controller, polls it, keeps its watchdog alive, and reports faults
 * @booted: is woken when a boot has ended, well or badly
 * @recover: behind a bridge: sets the link status, and starts again after a fault
 * @recovering: the modeset under way is that of @recover
 * @interrupted: HOST_IRQ has come since the last good poll
 * @report_lock: is held while the panel is told of a fault
 * @output_lock: guards @output_on, and is held while the panel is turned on or off
 * @output_on: the panel is enabled and the sampler runs
 * @lock: for the bus and all that follows. The panel's threads take it, so the
 *	panel is never called under it
 * @connector: while the bridge is enabled, else NULL
 * @closed: the system is going down
 * @state: how far the chipset has been started
 * @state_at: when it began to wait or to boot
 * @mute: its last fault was that it did not answer, and it has not booted since
 * @link: its status and tags
 * @logged: the errors of Short Status that have been logged
 * @dimming: the backlight's level
 * @dimmed_at: when it was last sent
 * @source: what the user wants displayed, as Source Select numbers it
 * @bezel: the horizontal and the vertical offset that the user wants
 * @measured_at: when the temperature was last asked for
 * @video_at: when the video was last known to be on display
 * @fault: the last
 */
struct dlpc23x {
	struct device *dev;
	const struct dlpc23x_bus *bus;
	struct dlpc23x_board board;
	struct dlpc_power proj_on;
	struct backlight_device *light;
	struct drm_panel *panel;
	struct dlp_controller controller;
	struct dlp_sampler sampler;
	struct dlpc23x_reading reading;
	struct dlp_thread monitor;
	wait_queue_head_t booted;
	struct delayed_work recover;
	bool recovering;
	bool interrupted;
	struct mutex report_lock;	/* see above */
	struct mutex output_lock;	/* see above */
	bool output_on;

	struct rt_mutex lock;
	struct drm_connector *connector;
	bool closed;
	enum dlpc23x_state state;
	ktime_t state_at;
	bool mute;
	struct dlpc23x_link link;
	u16 logged;
	u16 dimming;
	ktime_t dimmed_at;
	u8 source;
	s32 bezel[2];
	ktime_t measured_at;
	ktime_t video_at;
	struct dlpc23x_fault fault;
};

/* Whoever holds the lock runs at the monitor's priority while that waits for it. */
DEFINE_GUARD(dlpc23x, struct dlpc23x *, rt_mutex_lock(&_T->lock), rt_mutex_unlock(&_T->lock))

#endif

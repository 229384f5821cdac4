/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The state that the files of the DLPC23x driver share.
 *
 * A DLPC23x is TI's controller for a micromirror device (DMD). It takes ordinary video,
 * and its chipset powers the DMD. This driver turns the chipset on with the PROJ_ON
 * line, commands it over SPI or I2C, and polls its "Short Status" for faults. Each
 * command carries a running number, its "tag", by which the status shows that it has
 * run. See Documentation/gpu/dlp/controller.rst.
 */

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
 * @status: the last Short Status that was read
 * @tag: the tag of the last command that was sent
 * @shown: the last tag in a Short Status that the driver could explain
 * @trace: of the last write, which may still appear
 * @missed: a request for Short Status has failed since that write was sent
 * @deadline: by when a transfer must have succeeded, or 0 if the last one has
 * @reply: the buffer for the answer to a read
 */
struct dlpc23x_link {
	struct dlpc23x_status status;
	u8 tag;
	u8 shown;
	enum dlpc23x_trace trace;
	bool missed;
	ktime_t deadline;
	u8 reply[DLPC23X_READ_BYTES(DLPC23X_MAX_READ)];
};

/**
 * struct dlpc23x_fault - the last fault
 * @kind: which fault it was, or %DLPC23X_NO_FAULT once a new start has begun
 * @lasting: the controller stays off until the next modeset
 * @reported: the panel has been told of it
 * @at: when it was found, or 0 if there has been none
 * @backoff_ms: how long after @at the driver starts the controller again
 * @status: the last Short Status that was read before the fault
 * @has_history: @history could be read before the chipset was turned off
 * @history: the controller's error history
 */
struct dlpc23x_fault {
	enum dlp_fault kind;
	bool lasting;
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
 * @mc: the temperature, in millidegrees Celsius
 * @at: when it was read, or 0 while the controller is off or starting
 */
struct dlpc23x_reading {
	spinlock_t lock;	/* see above */
	int mc;
	ktime_t at;
};

/**
 * struct dlpc23x - one controller
 * @dev: the SPI or I2C device
 * @bus: the transfer functions for that bus
 * @board: what the device tree says about the controller
 * @proj_on: the line that asks the chipset to turn on
 * @light: the backlight device, which sets the controller's dimming level
 * @panel: the DMD. It is used only while the display driver or the follower is bound
 * @controller: the callbacks by which @panel starts and stops the picture
 * @sampler: reads the framebuffer, to estimate the wear of @panel's mirrors
 * @reading: the last temperature
 * @monitor: boots the controller, polls it, keeps its watchdog alive, and reports faults
 * @booted: is woken when a boot has ended, well or badly
 * @recover: sets a bridge's link status, and starts the controller again after a fault
 * @recovering: the modeset that is under way was started by @recover
 * @interrupted: HOST_IRQ has come since the last good poll
 * @report_lock: is held while the panel is told of a fault
 * @output_lock: guards @output_on, and is held while the panel is turned on or off
 * @output_on: the panel is enabled and the sampler runs
 * @lock: protects the bus and all that follows. The panel's threads take it, so the panel
 *	is never called under it
 * @connector: the bridge's connector while the bridge is enabled, or NULL
 * @closed: the system is going down
 * @state: how far the chipset has been started
 * @state_at: when the chipset entered %DLPC23X_WAITING or %DLPC23X_BOOTING
 * @mute: the controller did not answer at its last boot
 * @link: the controller's status and tags
 * @logged: the errors of Short Status that have been logged
 * @watches_tests: the video has been selected since the last set-up, so a self-test error
 *	that is new can no longer come from waiting for that video
 * @landed: @panel allows the controller to display
 * @brightness: the last level that the backlight has accepted, even while it was blank
 * @dimming: the backlight's level
 * @dimmed_at: when @dimming was last sent
 * @source: what the user wants displayed, as Source Select numbers it
 * @bezel: how far the user wants the picture moved, horizontally and vertically
 * @measured_at: when the temperature was last asked for
 * @video_at: when the video was last known to be on display
 * @fault: the last fault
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
	bool watches_tests;
	bool landed;
	u16 brightness;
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

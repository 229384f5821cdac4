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

/**
 * struct dlpc23x - one controller
 * @dev: on SPI or I2C
 * @bus: the same
 * @board: from the device tree
 * @proj_on: asks the chipset on
 * @light: its dimming
 * @panel: the DMD, once the bridge is attached
 * @controller: for @panel
 * @sampler: for @panel's landed duty
 * @monitor: polls the controller, keeps its watchdog alive, and reports faults
 * @recover: sets the link status, and sets the mode again after a fault
 * @interrupted: HOST_IRQ has come since the last good poll
 * @report_lock: is held while the panel is told of a fault
 * @lock: for the bus and all that follows. Taken under the panel's and the
 *	backlight's locks
 * @connector: while the bridge is enabled, else NULL
 * @closed: the system is going down
 * @on: PROJ_ON is asserted, and nothing has gone wrong since
 * @displaying: the controller has been put in its display mode
 * @on_at: when PROJ_ON was last asserted
 * @status: the last that was read
 * @tag: of the last command that we know to have been executed
 * @dimming: the backlight's level
 * @dimmed_at: when it was last sent
 * @fault: the last since the chipset was turned on, or %DLPC23X_NO_FAULT
 * @reported: the panel knows of @fault
 * @failed_at: when that was
 * @backoff_ms: from then until the recovery
 * @recovering: the modeset under way is our own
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
	struct dlp_thread monitor;
	struct delayed_work recover;
	bool interrupted;
	struct mutex report_lock;	/* see above */

	struct rt_mutex lock;
	struct drm_connector *connector;
	bool closed;
	bool on;
	bool displaying;
	ktime_t on_at;
	struct dlpc23x_status status;
	u8 tag;
	u16 dimming;
	ktime_t dimmed_at;
	enum dlp_fault fault;
	bool reported;
	ktime_t failed_at;
	unsigned int backoff_ms;
	bool recovering;
};

/* Whoever holds the lock runs at the monitor's priority while that waits for it. */
DEFINE_GUARD(dlpc23x, struct dlpc23x *, rt_mutex_lock(&_T->lock), rt_mutex_unlock(&_T->lock))

#endif

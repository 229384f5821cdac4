/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PANEL_DEVICE_H
#define DLP_PANEL_DEVICE_H

#include <linux/dlp/temperature.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/workqueue.h>

#include <drm/drm_panel.h>

#include "../duty/dlp_duty.h"
#include "dlp_panel.h"

/**
 * struct dlp_panel - one DMD
 * @base: for the bridge. Its own backlight is unused: a fault also darkens the light
 * @dev: for messages
 * @board: from the device tree
 * @light: the light source
 * @controller: once its bridge is attached; NULL behind a loader
 * @supply: the mirror rails. NULL behind a controller, as are the lines
 * @reset: low until the rails are up
 * @park: the request to the loader
 * @parked_line: its answer; optional
 * @park_us: the longest until that answer
 * @temp: optional
 * @temp_client: for @temp
 * @supply_notifier: for @supply
 * @supply_events: %REGULATOR_EVENT_* that @work has yet to see
 * @work: acts on faults, and tries again what could not be done
 * @epoch_ns: when the mirrors were last unparked
 * @duty: has its own lock, which is taken under @lock
 * @lock: for the lines, the supply, the light and all that follows
 * @prepared: the bridge wants the rails up
 * @enabled: the bridge wants the picture shown
 * @holding: the bridge wants the mirrors landed in the dark
 * @held_ns: how long they have been, up to @held_since_ns
 * @held_since_ns: when they last landed in a hold, or 0 once they are parked
 * @has_picture: the loader has the frame that should be seen
 * @supply_on: @supply is enabled
 * @powered: and its rails were found good
 * @parked: the mirrors are known to be parked
 * @lit: the light may be on
 * @latched: faults that last until the next modeset, by &enum dlp_fault
 * @power_failed: the board's power was failing when last seen
 * @verdict: the temperature's, as last acted on
 * @last_fault: %DLP_NUM_FAULTS before the first. May be read without @lock
 * @faults: of each kind. May be read without @lock
 */
struct dlp_panel {
	struct drm_panel base;
	struct device *dev;
	struct dlp_board board;
	struct backlight_device *light;
	struct dlp_controller *controller;
	struct regulator *supply;
	struct gpio_desc *reset;
	struct gpio_desc *park;
	struct gpio_desc *parked_line;
	u32 park_us;

	struct dlp_temp *temp;
	struct dlp_temp_client temp_client;
	struct notifier_block supply_notifier;
	atomic_long_t supply_events;
	struct delayed_work work;
	atomic64_t epoch_ns;
	struct dlp_duty *duty;

	struct mutex lock;	/* see above */
	bool prepared;
	bool enabled;
	bool holding;
	u64 held_ns;
	u64 held_since_ns;
	bool has_picture;
	bool supply_on;
	bool powered;
	bool parked;
	bool lit;
	unsigned long latched;
	bool power_failed;
	enum dlp_temp_verdict verdict;
	enum dlp_fault last_fault;
	unsigned int faults[DLP_NUM_FAULTS];
};

static inline struct dlp_panel *to_dlp_panel(struct drm_panel *base)
{
	return container_of(base, struct dlp_panel, base);
}

#endif

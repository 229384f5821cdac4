/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_DMD_H
#define DLP_DMD_H

#include <linux/dlp/temperature.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/workqueue.h>

#include <drm/drm_panel.h>

#include "dlp_duty.h"

struct file;

/**
 * struct dlp_copy - a history on its way through sysfs
 * @file: the one that reads or writes it, or NULL. Only ever compared
 * @write: which of the two
 * @bytes: all of it
 * @offset: how far @file has come
 * @used: when, in jiffies
 */
struct dlp_copy {
	const struct file *file;
	bool write;
	void *bytes;
	size_t offset;
	unsigned long used;
};

struct dlp_copies {
	struct mutex lock;	/* for @copy; taken over the duty's locks */
	struct dlp_copy copy[2];
	struct delayed_work expire;
};

/**
 * struct dlp_watch - what is looked at while the mirrors are landed
 * @temp: finds the band of array temperature
 * @threshold: counts the mirrors past @threshold_ppm
 * @threshold_ppm: the user's
 * @past_threshold: as @threshold last counted
 */
struct dlp_watch {
	struct delayed_work temp;
	struct delayed_work threshold;
	u32 threshold_ppm;
	u32 past_threshold;
};

/**
 * struct dlp_dmd - one DMD
 * @panel: for the bridge. Its own backlight is unused: a fault also darkens the light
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
 * @copies: of @duty's history
 * @watch: on @duty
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
struct dlp_dmd {
	struct drm_panel panel;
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
	struct dlp_duty duty;
	struct dlp_copies copies;
	struct dlp_watch watch;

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

static inline struct dlp_dmd *to_dlp_dmd(struct drm_panel *panel)
{
	return container_of(panel, struct dlp_dmd, panel);
}

/* dlp_dmd_board.c */
int dlp_board_parse(struct device *dev, struct dlp_board *board);

/* dlp_dmd_fault.c */
extern const struct attribute_group dlp_fault_group;
void dlp_dmd_record(struct dlp_dmd *dmd, enum dlp_fault fault);

/* dlp_dmd_heat.c */
int dlp_dmd_get_sensor(struct dlp_dmd *dmd);

/* dlp_dmd_modes.c */
int dlp_dmd_get_modes(struct drm_panel *panel, struct drm_connector *connector);

/* dlp_dmd_panel.c */
extern const struct drm_panel_funcs dlp_dmd_funcs;

/* dlp_dmd_power.c */
int dlp_dmd_take_over(struct dlp_dmd *dmd);
void dlp_dmd_update(struct dlp_dmd *dmd);
void dlp_dmd_forgive(struct dlp_dmd *dmd);
void dlp_dmd_drop_picture(struct dlp_dmd *dmd);

/* dlp_duty_copy.c */
int dlp_copies_init(struct dlp_dmd *dmd);
ssize_t dlp_copy_read(struct dlp_dmd *dmd, struct file *file, char *buf, loff_t offset,
		      size_t count);
ssize_t dlp_copy_write(struct dlp_dmd *dmd, struct file *file, const char *buf, loff_t offset,
		       size_t count);

/* dlp_duty_history.c */
size_t dlp_history_size(const struct dlp_dmd *dmd);
void dlp_history_make(struct dlp_dmd *dmd, struct dlp_duty_header *header);
int dlp_history_check_header(const struct dlp_dmd *dmd, const struct dlp_duty_header *header);
int dlp_history_take(struct dlp_dmd *dmd, struct dlp_duty_header *header);

/* dlp_duty_watch.c */
int dlp_watch_init(struct dlp_dmd *dmd);
void dlp_watch_now(struct dlp_dmd *dmd);

/* dlp_duty_sysfs.c */
extern const struct attribute_group dlp_duty_group;

#endif

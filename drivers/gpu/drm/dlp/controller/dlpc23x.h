/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_H
#define DLPC23X_H

#include <linux/mutex.h>
#include <linux/workqueue.h>

#include <drm/drm_modes.h>

#include "../panel/dlp_panel.h"
#include "dlpc23x_bus.h"
#include "dlpc23x_protocol.h"

#define DLPC23X_MAX_MODES	4
#define DLPC23X_POLL_US		1000
#define DLPC23X_NO_FAULT	DLP_NUM_FAULTS

struct drm_crtc;

struct dlpc23x_mode {
	struct drm_display_mode timings;
	u8 batch;
};

/**
 * struct dlpc23x_board - what the device tree says of a controller
 * @part: the DMD that it drives
 * @modes: the preferred one first
 * @num_modes: entries in @modes
 * @bus_format: of its video input
 * @bus_flags: the clock edge and enable polarity of the board's timings
 * @openldi: that is not parallel
 * @swap_flips: the orientation's bit 0 is vertical
 * @brightness: at first
 * @startup_ms: the longest from PROJ_ON until it is initialised
 * @power_off_ms: the longest from the release of PROJ_ON until it is off
 * @command_ms: the longest that a command takes
 * @keep_alive_ms: between dimming commands, or 0
 */
struct dlpc23x_board {
	const struct dlp_part *part;
	struct dlpc23x_mode modes[DLPC23X_MAX_MODES];
	unsigned int num_modes;
	u32 bus_format;
	u32 bus_flags;
	bool openldi;
	bool swap_flips;
	u32 brightness;
	u32 startup_ms;
	u32 power_off_ms;
	u32 command_ms;
	u32 keep_alive_ms;
};

/**
 * struct dlpc23x_sampler - makes pictures of a framebuffer, for the landed duty
 * @work: takes a sample. All that follows is its own while it is enabled
 * @interval_ms: the user's
 * @plane: the CRTC's primary
 * @job: for the formatter
 * @curve: @job's
 * @scratch: @job's
 * @seq: with no load time, so that it follows the data sheet's formula
 * @damage: the whole array
 * @tiles: the panel has one, and the next sample goes to the other
 * @front: the first of those
 */
struct dlpc23x_sampler {
	struct delayed_work work;
	u32 interval_ms;
	struct drm_plane *plane;
	struct dlp_job job;
	struct dlp_curve curve;
	struct dlp_scratch *scratch;
	struct dlp_sequence seq;
	u64 *damage;
	void *tiles[2];
	unsigned int front;
};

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
 * @lock: for the bus and all that follows. Taken under the panel's and the
 *	backlight's locks
 * @connector: while the bridge is enabled, else NULL
 * @closed: the system is going down
 * @on: PROJ_ON is asserted, and nothing has gone wrong since
 * @displaying: the controller has been put in its display mode
 * @on_at: when PROJ_ON was last asserted
 * @off_until: when the chipset is sure to be off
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
	struct gpio_desc *proj_on;
	struct backlight_device *light;
	struct drm_panel *panel;
	struct dlp_controller controller;
	struct dlpc23x_sampler sampler;
	struct delayed_work monitor;
	struct delayed_work recover;
	bool interrupted;

	struct mutex lock;	/* see above */
	struct drm_connector *connector;
	bool closed;
	bool on;
	bool displaying;
	ktime_t on_at;
	ktime_t off_until;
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

/* dlpc23x_bridge.c */
int dlpc23x_bridge_add(struct dlpc23x *dlpc);

/* dlpc23x_chip.c */
int dlpc23x_chip_init(struct dlpc23x *dlpc, int irq);
void dlpc23x_power_on(struct dlpc23x *dlpc, u8 batch, u8 orientation);
void dlpc23x_power_off(struct dlpc23x *dlpc);

/* dlpc23x_link.c */
int dlpc23x_await_boot(struct dlpc23x *dlpc);
int dlpc23x_poll(struct dlpc23x *dlpc);
int dlpc23x_command(struct dlpc23x *dlpc, u8 opcode, const u8 *data, u8 length);

/* dlpc23x_recover.c */
void dlpc23x_recover(struct work_struct *work);

/* dlpc23x_sample.c */
int dlpc23x_sampler_init(struct dlpc23x *dlpc);
void dlpc23x_sampler_start(struct dlpc23x *dlpc, struct drm_crtc *crtc,
			   const struct drm_display_mode *mode);
void dlpc23x_sampler_stop(struct dlpc23x *dlpc);

#endif

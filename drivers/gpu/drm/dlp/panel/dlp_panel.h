/* SPDX-License-Identifier: GPL-2.0-only */
/* What a DMD offers its bridge, beyond struct drm_panel. */

#ifndef DLP_PANEL_H
#define DLP_PANEL_H

#include <linux/ktime.h>

#include "../format/dlp_frame.h"

struct backlight_device;
struct device;
struct device_node;
struct drm_connector;
struct drm_display_info;
struct drm_display_mode;
struct drm_panel;

#define DLP_REFRESH_HZ	60

enum dlp_picture_mode {
	DLP_PICTURE_VIDEO,
	DLP_PICTURE_LINEAR,
	DLP_PICTURE_BINARY,
};

enum dlp_fault {
	DLP_FAULT_RAIL,
	DLP_FAULT_POWER_FAIL,
	DLP_FAULT_PARK,
	DLP_FAULT_HOT,
	DLP_FAULT_COLD,
	DLP_FAULT_SENSOR,
	DLP_FAULT_LINK,
	DLP_FAULT_WATCHDOG,
	DLP_FAULT_EMERGENCY,
	DLP_FAULT_RESET,
	DLP_FAULT_STANDBY,
	DLP_NUM_FAULTS
};

/**
 * struct dlp_board - a DMD, and how it is lit and mounted
 * @part: its geometry
 * @timing: of its light sources
 * @colors: what each source shows
 * @picture_mode: until user space chooses
 * @shift_left: odd rows lie to the left of even rows
 * @reflect_x: the picture must swap left and right
 * @reflect_y: the picture must swap top and bottom
 */
struct dlp_board {
	const struct dlp_part *part;
	struct dlp_timing timing;
	enum dlp_color colors[DLP_MAX_SOURCES];
	enum dlp_picture_mode picture_mode;
	bool shift_left;
	bool reflect_x, reflect_y;
};

/**
 * struct dlp_picture - a frame that the loader has
 * @tiles: stay as they are until another picture, a blank or a disable
 * @seq: likewise; it changes only while the panel is disabled
 * @damage: the tiles that differ from the picture before
 * @arrived: when its transfer ended
 * @unread: behind a controller: the video could not be sampled, so this is a guess
 */
struct dlp_picture {
	const void *tiles;
	const struct dlp_sequence *seq;
	const u64 *damage;
	ktime_t arrived;
	bool unread;
};

/**
 * struct dlp_controller - a chipset that has the DMD's rails and lines
 * @land: shows the video, or stops that. It is called under the panel's lock.
 *	Stopping does not fail, and the reason for any other failure follows
 *	with dlp_panel_blank()
 */
struct dlp_controller {
	int (*land)(struct dlp_controller *controller, bool landed);
};

struct drm_panel *dlp_depend_on_panel(struct device *dev, struct device_node *node);
int dlp_panel_set_controller(struct drm_panel *panel, struct dlp_controller *controller,
			     struct backlight_device *light);
const struct dlp_board *dlp_panel_board(struct drm_panel *panel);
void dlp_panel_show(struct drm_panel *panel, const struct dlp_picture *picture);
void dlp_panel_blank(struct drm_panel *panel, enum dlp_fault why);
ktime_t dlp_panel_epoch(struct drm_panel *panel);

u64 dlp_panel_landed_ns(struct drm_panel *panel);
u64 dlp_panel_held_ns(struct drm_panel *panel);
int dlp_panel_plan_balance(struct drm_panel *panel, void *tiles, u64 step_ns);
bool dlp_panel_may_hold(struct drm_panel *panel);
int dlp_panel_hold(struct drm_panel *panel, const struct dlp_picture *picture);
void dlp_panel_release(struct drm_panel *panel);

void dlp_connector_set_link(struct drm_connector *connector, bool good);
void dlp_part_describe(const struct dlp_part *part, struct drm_display_info *info);
void dlp_mode_init(struct drm_display_mode *mode, const struct dlp_mode *size, unsigned int hz);
u32 dlp_mode_period_ns(const struct drm_display_mode *mode);

#endif

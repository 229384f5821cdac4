/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PANEL_FAULT_H
#define DLP_PANEL_FAULT_H

#include <linux/sysfs.h>

#include "dlp_panel_ladder.h"

struct dlp_output;
struct dlp_panel;
struct drm_connector;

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
	DLP_FAULT_LINE,
	DLP_FAULT_SELF_TEST,
	DLP_FAULT_VIDEO,
	DLP_FAULT_LIGHT,
	DLP_NUM_FAULTS
};

extern const struct attribute_group dlp_fault_group;

int devm_dlp_faults_init(struct dlp_panel *panel);
void dlp_panel_report_soon(struct dlp_panel *panel, bool at_rest);
void dlp_panel_record(struct dlp_panel *panel, enum dlp_fault fault);
void dlp_panel_raise(struct dlp_panel *panel, enum dlp_fault fault, enum dlp_alarm_level alarm);
void dlp_panel_note_line(struct dlp_panel *panel, const char *name, int error);
int dlp_panel_drive(struct dlp_panel *panel, struct dlp_output *line, bool active);
void dlp_connector_set_link(struct drm_connector *connector, bool good);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PANEL_POWER_H
#define DLP_PANEL_POWER_H

#include "dlp_panel_device.h"

int dlp_panel_power_init(struct dlp_panel *panel);
int dlp_panel_take_over(struct dlp_panel *panel);
void dlp_panel_settle(struct dlp_panel *panel);
void dlp_panel_request(struct dlp_panel *panel, enum dlp_goal goal,
		       const struct dlp_picture *picture);
void dlp_panel_request_park(struct dlp_panel *panel);

#endif

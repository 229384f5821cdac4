/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PANEL_HEAT_H
#define DLP_PANEL_HEAT_H

struct device;
struct dlp_panel;

int dlp_panel_get_sensor(struct dlp_panel *panel);
int dlp_panel_read_array_mc(struct device *dev, int *mc);

#endif

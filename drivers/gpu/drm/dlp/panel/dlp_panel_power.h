/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PANEL_POWER_H
#define DLP_PANEL_POWER_H

struct dlp_panel;

int dlp_panel_take_over(struct dlp_panel *panel);
void dlp_panel_update(struct dlp_panel *panel);
void dlp_panel_forgive(struct dlp_panel *panel);
void dlp_panel_drop_picture(struct dlp_panel *panel);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PANEL_LOADER_H
#define DLP_PANEL_LOADER_H

#include "dlp_panel_device.h"

int dlp_loader_init(struct dlp_panel *panel);
int dlp_loader_take_over(struct dlp_panel *panel);
void dlp_loader_beat(struct dlp_panel *panel);

#endif

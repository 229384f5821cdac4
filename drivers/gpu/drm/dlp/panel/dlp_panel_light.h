/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PANEL_LIGHT_H
#define DLP_PANEL_LIGHT_H

#include "dlp_panel_ladder.h"

struct dlp_panel;

int dlp_panel_get_light(struct dlp_panel *panel);
enum dlp_outcome dlp_light_move(struct dlp_panel *panel, struct dlp_step *step);
enum dlp_outcome dlp_light_move_gate(struct dlp_panel *panel, struct dlp_step *step);

#endif

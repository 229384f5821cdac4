/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PANEL_PANIC_H
#define DLP_PANEL_PANIC_H

struct dlp_panel;

int dlp_panic_init(struct dlp_panel *panel);

#endif

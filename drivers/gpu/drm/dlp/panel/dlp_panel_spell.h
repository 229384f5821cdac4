/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PANEL_SPELL_H
#define DLP_PANEL_SPELL_H

#include <linux/types.h>

struct dlp_panel;

int devm_dlp_spell_init(struct dlp_panel *panel);
bool dlp_spell_announce(struct dlp_panel *panel);
void dlp_spell_begin(struct dlp_panel *panel);
void dlp_spell_withdraw(struct dlp_panel *panel);
void dlp_spell_end(struct dlp_panel *panel);

#endif

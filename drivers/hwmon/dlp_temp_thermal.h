/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_TEMP_THERMAL_H
#define DLP_TEMP_THERMAL_H

struct dlp_temp;

int dlp_temp_register_zone(struct dlp_temp *temp);
void dlp_temp_move_trips(struct dlp_temp *temp);

#endif

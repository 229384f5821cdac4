/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_TEMP_LIGHT_H
#define DLP_TEMP_LIGHT_H

struct dlp_temp;

int dlp_light_init(struct dlp_temp *temp);
void dlp_light_follow(struct dlp_temp *temp);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_TEMP_WATCH_H
#define DLP_TEMP_WATCH_H

struct dlp_temp;

int dlp_temp_watch(struct dlp_temp *temp);
void dlp_temp_start(struct dlp_temp *temp);
void dlp_temp_stop(struct dlp_temp *temp);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_TEMP_TMP411_H
#define DLP_TEMP_TMP411_H

struct dlp_temp;

int dlp_tmp411_init(struct dlp_temp *temp);
int dlp_tmp411_read(struct dlp_temp *temp, int *mc);

#endif

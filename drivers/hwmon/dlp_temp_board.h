/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_TEMP_BOARD_H
#define DLP_TEMP_BOARD_H

struct dlp_temp;

int dlp_temp_parse(struct dlp_temp *temp);

#endif

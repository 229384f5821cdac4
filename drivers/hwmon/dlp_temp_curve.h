/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_TEMP_CURVE_H
#define DLP_TEMP_CURVE_H

struct dlp_temp;

int dlp_temp_find_light_curve(struct dlp_temp *temp);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_TEMP_SENSOR_H
#define DLP_TEMP_SENSOR_H

struct dlp_reading;
struct dlp_temp;

int dlp_sensor_init(struct dlp_temp *temp);
int dlp_sensor_read(struct dlp_temp *temp, struct dlp_reading *reading);

#endif

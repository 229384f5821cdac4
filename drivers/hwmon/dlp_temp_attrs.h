/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_TEMP_ATTRS_H
#define DLP_TEMP_ATTRS_H

struct dlp_temp;

int dlp_temp_register_hwmon(struct dlp_temp *temp);
void dlp_temp_notify_alarms(struct dlp_temp *temp, unsigned long changed);
void dlp_temp_notify_cold(struct dlp_temp *temp);

#endif

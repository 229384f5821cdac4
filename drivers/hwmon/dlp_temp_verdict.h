/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_TEMP_VERDICT_H
#define DLP_TEMP_VERDICT_H

#include <linux/ktime.h>

struct dlp_reading;
struct dlp_temp;

void dlp_verdict_init(struct dlp_temp *temp);
void dlp_verdict_take(struct dlp_temp *temp, int error, const struct dlp_reading *reading);
ktime_t dlp_verdict_expire(struct dlp_temp *temp);
void dlp_verdict_set_watching(struct dlp_temp *temp, bool watching);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_DUTY_HISTORY_H
#define DLP_DUTY_HISTORY_H

#include <linux/types.h>

struct dlp_duty;
struct dlp_duty_header;

size_t dlp_history_size(const struct dlp_duty *duty);
void dlp_history_make(struct dlp_duty *duty, struct dlp_duty_header *header);
int dlp_history_check_header(const struct dlp_duty *duty, const struct dlp_duty_header *header);
int dlp_history_take(struct dlp_duty *duty, struct dlp_duty_header *header);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_TEMP_REPORT_H
#define DLP_TEMP_REPORT_H

struct dlp_temp;

void dlp_report_init(struct dlp_temp *temp);
void dlp_report_soon(struct dlp_temp *temp);
void dlp_report_flush(struct dlp_temp *temp);

#endif

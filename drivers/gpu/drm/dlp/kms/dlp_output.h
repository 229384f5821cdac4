/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_OUTPUT_H
#define DLP_OUTPUT_H

struct dlp_device;

int dlp_output_find(struct dlp_device *dlp);
int dlp_output_init(struct dlp_device *dlp);
void dlp_output_list_modes(struct dlp_device *dlp);

#endif

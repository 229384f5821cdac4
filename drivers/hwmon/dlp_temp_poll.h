/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_TEMP_POLL_H
#define DLP_TEMP_POLL_H

struct dlp_temp;
struct dlp_temp_client;

int dlp_temp_init(struct dlp_temp *temp);
void dlp_temp_start(struct dlp_temp *temp);
void dlp_temp_stop(struct dlp_temp *temp);
int dlp_temp_attach(struct dlp_temp *temp, struct dlp_temp_client *client);
void dlp_temp_detach(struct dlp_temp *temp);

#endif

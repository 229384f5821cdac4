/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_TEMP_CLIENT_H
#define DLP_TEMP_CLIENT_H

struct dlp_temp;
struct dlp_temp_client;

void dlp_client_init(struct dlp_temp *temp);
int dlp_client_start(struct dlp_temp *temp);
int dlp_client_attach(struct dlp_temp *temp, struct dlp_temp_client *client);
void dlp_client_detach(struct dlp_temp *temp);

#endif

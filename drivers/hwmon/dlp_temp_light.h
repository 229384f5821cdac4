/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_TEMP_LIGHT_H
#define DLP_TEMP_LIGHT_H

#include <linux/types.h>

struct dlp_temp;

void dlp_light_follow(struct dlp_temp *temp);
void dlp_light_restore(void *data);
u32 dlp_light_level_ppm(const struct dlp_temp *temp, unsigned int dim);
int dlp_temp_predict_mc(const struct dlp_temp *temp, unsigned int dim);

#endif

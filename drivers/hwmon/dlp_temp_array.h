/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_TEMP_ARRAY_H
#define DLP_TEMP_ARRAY_H

#include <linux/types.h>

struct dlp_temp;

enum dlp_temp_channel {
	DLP_CHANNEL_ARRAY,
	DLP_CHANNEL_WORST,
	DLP_CHANNEL_SENSOR,
};

int dlp_temp_array_mc(struct dlp_temp *temp, u32 on_ppm);
int dlp_temp_read(struct dlp_temp *temp, enum dlp_temp_channel channel, int *mc);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_TEMP_ARRAY_H
#define DLP_TEMP_ARRAY_H

#include <linux/types.h>

struct dlp_temp;

enum dlp_temp_channel {
	DLP_CHANNEL_ARRAY,
	DLP_CHANNEL_WORST,
	DLP_CHANNEL_SENSOR,
	DLP_CHANNEL_WINDOW,
	DLP_CHANNEL_DELTA,
};

/* Under the lock. */
int dlp_temp_lit_mc(const struct dlp_temp *temp, int level);
int dlp_temp_array_mc(const struct dlp_temp *temp, u32 on_ppm);
int dlp_temp_coolest_mc(const struct dlp_temp *temp);

/* These sleep. */
int dlp_temp_read(struct dlp_temp *temp, enum dlp_temp_channel channel, int *mc);
u64 dlp_temp_cold_ns(struct dlp_temp *temp);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_DUTY_WATCH_H
#define DLP_DUTY_WATCH_H

#include <linux/workqueue.h>

struct device;
struct dlp_duty;
struct dlp_public;

/**
 * struct dlp_watch - what is looked at while the mirrors are landed
 * @read_array_mc: gives the temperature of the array whose device it is passed, or an error
 * @temp: finds the band of array temperature
 * @threshold: counts the mirrors past @threshold_ppm
 * @threshold_ppm: the user's
 * @past_threshold: as @threshold last counted
 * @public: the figures for users without privilege
 */
struct dlp_watch {
	int (*read_array_mc)(struct device *dev, int *mc);
	struct delayed_work temp;
	struct delayed_work threshold;
	u32 threshold_ppm;
	u32 past_threshold;
	struct dlp_public *public;
};

int dlp_watch_init(struct dlp_duty *duty, int (*read_array_mc)(struct device *dev, int *mc));
void dlp_watch_now(struct dlp_duty *duty);

#endif

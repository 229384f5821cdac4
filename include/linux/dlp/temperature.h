/* SPDX-License-Identifier: GPL-2.0-only */
/* What the driver of a DMD and that of its temperature know of each other. */

#ifndef _LINUX_DLP_TEMPERATURE_H
#define _LINUX_DLP_TEMPERATURE_H

#include <linux/err.h>
#include <linux/types.h>

struct device;
struct device_node;
struct dlp_temp;

/* With any but the first, the light must be off and the mirrors parked. */
enum dlp_temp_verdict {
	DLP_TEMP_OK,
	DLP_TEMP_PENDING,	/* no reading is due yet, or the sensor is asleep */
	DLP_TEMP_HOT,
	DLP_TEMP_COLD,
	DLP_TEMP_FAULT,
	DLP_TEMP_LIGHT,		/* the backlight does not take the level that it is given */
};

/**
 * struct dlp_temp_client - the DMD whose temperature is taken
 * @changed: the verdict is new. It is called under a spinlock, from a real-time
 *	thread, and must not wait for anything
 * @has_picture: a picture is on show, or is waiting for a good verdict. It is called
 *	as @changed is
 * @on_ppm: the part of the light that now meets mirrors that are on
 * @worst_duty_ppm: the most that any mirror has landed on one side
 * @cold_ns: optional. The time landed from 0 to 10 C, in the DMD's life
 */
struct dlp_temp_client {
	void (*changed)(struct dlp_temp_client *client);
	bool (*has_picture)(struct dlp_temp_client *client);
	u32 (*on_ppm)(struct dlp_temp_client *client);
	u32 (*worst_duty_ppm)(struct dlp_temp_client *client);
	u64 (*cold_ns)(struct dlp_temp_client *client);
};

#if IS_ENABLED(CONFIG_SENSORS_DLP)

struct dlp_temp *devm_dlp_temp_attach(struct device *dev, struct device_node *node,
				      struct dlp_temp_client *client);
enum dlp_temp_verdict dlp_temp_verdict(struct dlp_temp *temp);
int dlp_temp_array(struct dlp_temp *temp, int *mc);

#else

static inline struct dlp_temp *devm_dlp_temp_attach(struct device *dev, struct device_node *node,
						    struct dlp_temp_client *client)
{
	return ERR_PTR(-ENODEV);
}

static inline enum dlp_temp_verdict dlp_temp_verdict(struct dlp_temp *temp)
{
	return DLP_TEMP_FAULT;
}

static inline int dlp_temp_array(struct dlp_temp *temp, int *mc)
{
	return -ENODATA;
}

#endif

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* The state that the driver's files share. */

#ifndef DLP_TEMP_H
#define DLP_TEMP_H

#include <linux/dlp/temperature.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/rwsem.h>
#include <linux/workqueue.h>

#include "dlp_temp_model.h"

#define DLP_MAX_INCIDENT_UW	1000000000
#define DLP_MAX_LUMENS		100000

/* The light starts to dim this far below the limit, in tenths of its level. */
#define DLP_DIM_MARGIN_MC	5000
#define DLP_DIM_STEPS		10

/* Of every limit but the highest. */
#define DLP_HYSTERESIS_MC	2000

enum dlp_alarm {
	DLP_ALARM_LCRIT,
	DLP_ALARM_MIN,
	DLP_ALARM_MAX,
	DLP_ALARM_CRIT,
	DLP_ALARM_FAULT,
	DLP_NUM_ALARMS
};

/**
 * struct dlp_temp - the temperature of one DMD
 * @dev: for messages
 * @part: the DMD's figures
 * @diode: the sensor is the DMD's diode, and not on its ceramic
 * @curve: the board's
 * @light: optional
 * @tmp411: the sensor, or NULL
 * @n_factor: for @tmp411
 * @tmp411_ready: when @tmp411 has a result in the right range
 * @channel: the sensor, or NULL
 * @hwmon: from the hwmon core
 * @zone: from the thermal core
 * @poll: reads the sensor
 * @stale: runs if @poll hangs
 * @derate: follows the landed duty
 * @client_lock: for @client. Not taken under @lock
 * @client: optional
 * @lock: for all that follows. Taken under the thermal core's locks, and over
 *	the backlight's
 * @heat: the model
 * @crit_mc: the limit
 * @crit_hyst_mc: how far below the limit the picture returns
 * @derated_mc: the long-term limit, on a part that has one
 * @valid: @sensor_mc is fresh
 * @sensor_mc: the last reading
 * @read_at: its time
 * @cold_ns: time between the lowest and the long-term temperature
 * @alarms: by &enum dlp_alarm
 * @verdict: may be read without @lock
 * @lit: the light is not blanked
 * @chosen: the backlight level that the user chose
 * @applied: the level that the backlight was left at
 * @dim: steps by which @applied is below @chosen
 * @dim_wanted: the steps that the thermal core asks for
 */
struct dlp_temp {
	struct device *dev;
	const struct dlp_heat_part *part;
	bool diode;
	struct dlp_derating curve;
	struct backlight_device *light;

	struct i2c_client *tmp411;
	s8 n_factor;
	ktime_t tmp411_ready;
	struct iio_channel *channel;

	struct device *hwmon;
	struct thermal_zone_device *zone;
	struct delayed_work poll;
	struct delayed_work stale;
	struct delayed_work derate;

	struct rw_semaphore client_lock;
	struct dlp_temp_client *client;

	struct mutex lock;	/* see above */
	struct dlp_heat heat;
	int crit_mc;
	int crit_hyst_mc;
	int derated_mc;
	bool valid;
	int sensor_mc;
	ktime_t read_at;
	u64 cold_ns;
	unsigned long alarms;
	enum dlp_temp_verdict verdict;
	bool lit;
	int chosen;
	int applied;
	unsigned int dim;
	unsigned int dim_wanted;
};

static inline bool dlp_has_cold_range(const struct dlp_heat_part *part)
{
	return part->long_term_mc > part->lowest_mc;
}

static inline int dlp_temp_dim_mc(const struct dlp_temp *temp)
{
	return temp->crit_mc - DLP_DIM_MARGIN_MC;
}

static inline int dlp_temp_max_mc(const struct dlp_temp *temp)
{
	return temp->part->derated_mc ? min(temp->derated_mc, temp->crit_mc) :
					dlp_temp_dim_mc(temp);
}

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* The state that the driver's files share. */

#ifndef DLP_TEMP_H
#define DLP_TEMP_H

#include <linux/backlight.h>
#include <linux/dlp/temperature.h>
#include <linux/dlp/thread.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/rwsem.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "dlp_temp_model.h"

#define DLP_MAX_INCIDENT_UW	1000000000
#define DLP_MAX_LUMENS		100000

/* The light starts to dim this far below a limit, in tenths of its level. */
#define DLP_DIM_MARGIN_MC	5000
#define DLP_DIM_STEPS		10

/* Of every limit but the highest of the array and of the window. */
#define DLP_HYSTERESIS_MC	2000

/* The long-term limit follows one mirror, so users without privilege get whole degrees. */
#define DLP_PUBLIC_STEP_MC	1000

/* A sensor that has not answered for this long is a fault. */
#define DLP_STALE_MS		700

enum dlp_alarm {
	DLP_ALARM_LCRIT,
	DLP_ALARM_MIN,
	DLP_ALARM_MAX,
	DLP_ALARM_CRIT,
	DLP_ALARM_FAULT,
	DLP_ALARM_WINDOW_LCRIT,
	DLP_ALARM_WINDOW_CRIT,
	DLP_ALARM_DELTA_CRIT,
	DLP_NUM_ALARMS
};

/**
 * struct dlp_reading - what the sensors say
 * @sensor_mc: the diode or the ceramic
 * @window_mc: the window's edge, on a board that measures it
 */
struct dlp_reading {
	int sensor_mc;
	int window_mc;
};

/**
 * struct dlp_tmp411 - a TMP411
 * @client: NULL where the sensor is an IIO channel
 * @n_factor: the board's
 * @ready: when the chip has a result in the right range
 */
struct dlp_tmp411 {
	struct i2c_client *client;
	s8 n_factor;
	ktime_t ready;
};

/**
 * struct dlp_light - the light source, and how far it is dimmed
 * @device: optional
 * @curve: the most light that each of its levels can give
 * @known: @curve is also the least
 * @own_ops: those of @device's driver
 * @ops: stand in for them, and dim
 * @thread: hands a new @dim to @device
 * @lit: the light may be on. This and all that follows is under &dlp_temp.lock
 * @chosen: the level that the user chose
 * @level: the highest level that the light may have, or will have when it is on
 * @dim: steps by which it is to be below @chosen
 * @array_dim: the steps that the thermal core asks for
 * @window_dim: the steps that the window needs
 * @window_due: when @window_dim may change again
 */
struct dlp_light {
	struct backlight_device *device;
	struct dlp_light_curve curve;
	bool known;
	const struct backlight_ops *own_ops;
	const struct backlight_ops *ops;
	struct dlp_thread thread;

	bool lit;
	int chosen;
	int level;
	unsigned int dim;
	unsigned int array_dim;
	unsigned int window_dim;
	ktime_t window_due;
};

/**
 * struct dlp_news - what has happened since the last report
 * @changed: alarms, by &enum dlp_alarm
 * @raised: those of them that were raised
 * @mc: the temperature that raised each
 * @error: the cause of %DLP_ALARM_FAULT
 */
struct dlp_news {
	unsigned long changed;
	unsigned long raised;
	int mc[DLP_NUM_ALARMS];
	int error;
};

/**
 * struct dlp_temp - the temperature of one DMD
 * @dev: for messages
 * @part: the DMD's figures
 * @diode: the sensor is the DMD's diode, and not on its ceramic
 * @curve: the board's derating
 * @light: optional
 * @tmp411: the sensor, unless @channel is
 * @channel: the sensor, or NULL
 * @window: the window's sensor, or NULL
 * @hwmon: from the hwmon core
 * @zone: from the thermal core
 * @poll: the real-time thread that reads the sensors
 * @stale: the real-time thread that acts if @poll hangs
 * @poll_lock: is held for a reading. Only suspend and resume take it besides @poll
 * @poll_due: when the next is, under @poll_lock
 * @report: does what may take long, after each reading
 * @review: follows the client's slow figures
 * @cold_reported: @review has found the time in the cold used up
 * @client_lock: is held for a call to @client that may sleep
 * @client: optional. Changes under both locks
 * @lock: for all that follows. No other lock stands between a reading and the
 *	verdict, and a task that holds this one cannot be starved
 * @heat: the model
 * @crit_mc: the limit
 * @crit_hyst_mc: how far below the limit the picture returns
 * @derated_mc: the long-term limit, on a part that has one
 * @watching: the driver is not suspended. Changes under @poll_lock too
 * @valid: @reading is fresh
 * @reading: the last good one
 * @heard_at: when the sensor last gave a reading, or said that it is asleep
 * @failures: readings that have failed in a row
 * @cold_ns: time between the lowest and the long-term temperature, since probe
 * @life_cold_ns: the client's count of that time, as last asked for
 * @public_on_ppm: the picture, as far as any user may know it
 * @alarms: by &enum dlp_alarm
 * @news: for @report
 * @verdict: may be read without @lock
 */
struct dlp_temp {
	struct device *dev;
	const struct dlp_heat_part *part;
	bool diode;
	struct dlp_derating curve;
	struct dlp_light light;

	struct dlp_tmp411 tmp411;
	struct iio_channel *channel;
	struct iio_channel *window;

	struct device *hwmon;
	struct thermal_zone_device *zone;
	struct dlp_thread poll;
	struct dlp_thread stale;
	struct mutex poll_lock;	/* see above */
	ktime_t poll_due;
	struct work_struct report;
	struct delayed_work review;
	bool cold_reported;

	struct rw_semaphore client_lock;
	struct dlp_temp_client *client;

	spinlock_t lock;	/* see above */
	struct dlp_heat heat;
	int crit_mc;
	int crit_hyst_mc;
	int derated_mc;
	bool watching;
	bool valid;
	struct dlp_reading reading;
	ktime_t heard_at;
	unsigned int failures;
	u64 cold_ns;
	u64 life_cold_ns;
	u32 public_on_ppm;
	unsigned long alarms;
	struct dlp_news news;
	enum dlp_temp_verdict verdict;
};

static inline bool dlp_has_cold_range(const struct dlp_heat_part *part)
{
	return part->long_term_mc > part->lowest_mc;
}

/* Only a board that gives the derating curve is dimmed by it. Any user can read the trip. */
static inline int dlp_temp_dim_mc(const struct dlp_temp *temp)
{
	int mc = temp->crit_mc - DLP_DIM_MARGIN_MC;

	return temp->curve.count ? min(mc, rounddown(temp->derated_mc, DLP_PUBLIC_STEP_MC)) : mc;
}

static inline int dlp_temp_max_mc(const struct dlp_temp *temp)
{
	return temp->part->derated_mc ? min(temp->derated_mc, temp->crit_mc) :
					dlp_temp_dim_mc(temp);
}

static inline int dlp_temp_delta_mc(const struct dlp_temp *temp)
{
	return abs(temp->reading.window_mc - temp->reading.sensor_mc);
}

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The state that the files of the temperature driver share.
 *
 * The mirror array of a micromirror device (DMD) has no sensor of its own. This driver
 * calculates its temperature from a sensor nearby and the power of the light that falls
 * on it. It dims that light near the limit, and gives the DMD's driver a "verdict" on
 * whether a picture may be shown. See Documentation/hwmon/dlp-hwmon.rst.
 */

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
 * @sensor_mc: the temperature of the DMD's diode or ceramic package, in millidegrees
 * @window_mc: that of the edge of its glass window, on a board that measures it
 */
struct dlp_reading {
	int sensor_mc;
	int window_mc;
};

/**
 * struct dlp_tmp411 - a TMP411 temperature sensor
 * @client: the chip, or NULL if the sensor is an IIO channel
 * @n_factor: the board's correction for the diode's ideality
 * @ready: when the chip will have its first result since it was set up
 */
struct dlp_tmp411 {
	struct i2c_client *client;
	s8 n_factor;
	ktime_t ready;
};

/**
 * struct dlp_light - the light source, and how far it is dimmed
 * @device: the backlight, or NULL if the board names none
 * @curve: the most light that each of its levels can give
 * @known: @curve is exact, and not only an upper bound
 * @own_ops: the operations of the backlight's own driver
 * @ops: the operations that take their place, and apply the dimming
 * @stand_in: is passed to @own_ops in place of @device while the light is dimmed
 * @thread: updates @device when @dim changes, and after an update has failed
 * @lit: the light may be on. This and all that follows is under &dlp_temp.lock
 * @chosen: the level that the user chose
 * @level: the highest level that the light may have, or will have when it is on
 * @least: the lowest level that the light may have now, which is 0 if it may be off
 * @unconfirmed_since: when the first update began that no success has followed, or 0
 * @dim: the tenths by which the light is to be below @chosen
 * @array_dim: the tenths that the thermal core asks for
 * @window_dim: the tenths that the window's temperature calls for
 * @window_due: when @window_dim may change again
 */
struct dlp_light {
	struct backlight_device *device;
	struct dlp_light_curve curve;
	bool known;
	const struct backlight_ops *own_ops;
	const struct backlight_ops *ops;
	struct backlight_device stand_in;
	struct dlp_thread thread;

	bool lit;
	int chosen;
	int level;
	int least;
	ktime_t unconfirmed_since;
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
 * @part: the DMD's thermal figures, from its data sheet, but with the board's highest temperature
 * @diode: the sensor is the DMD's diode, and not on its ceramic
 * @curve: the long-term limit against the mirrors' wear, if the board gives it
 * @light: the light source, if the board names one
 * @tmp411: the sensor, if @channel is NULL
 * @channel: the sensor if it is an IIO channel, or NULL
 * @window: the window's sensor, or NULL
 * @hwmon: the registered hwmon device
 * @zone: the registered thermal zone
 * @poll: the real-time thread that reads the sensors
 * @stale: the real-time thread that acts if @poll hangs
 * @poll_lock: is held during a reading. Only suspend and resume take it besides @poll
 * @poll_due: when the next reading is due; protected by @poll_lock
 * @report: logs, sends uevents and updates the thermal zone after a reading
 * @review: asks @client once a minute for its wear and its time in the cold
 * @cold_reported: @review has reported that the allowed time in the cold is used up
 * @client_lock: is held for a call to @client that may sleep
 * @client: the DMD's driver, or NULL. It is changed with both @client_lock and @lock held
 * @lock: for all that follows. No other lock stands between a reading and the
 *	verdict, and a task that holds this one cannot be starved
 * @heat: the figures from which the array's temperature is calculated
 * @crit_mc: the temperature at which the display goes dark
 * @crit_hyst_mc: how far below the limit the picture returns
 * @derated_mc: the long-term limit, on a part that has one
 * @watching: the driver is not suspended. Changes under @poll_lock too
 * @valid: @reading is recent enough to be used
 * @reading: the last good reading
 * @heard_at: when the sensor last gave a reading, or was asleep with no picture waiting
 * @failures: how many readings have failed in a row
 * @cold_ns: the time that the array has spent below its long-term range, since probe
 * @life_cold_ns: the same over the DMD's whole life, as @client last gave it
 * @public_on_ppm: the picture's brightness, made coarse enough for any user to know
 * @alarms: a bit for each &enum dlp_alarm that is raised
 * @news: what @report has yet to tell
 * @verdict: whether a picture may be shown. May be read without @lock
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

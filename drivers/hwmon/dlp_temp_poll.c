// SPDX-License-Identifier: GPL-2.0-only
/* Polls the sensor, and decides whether the DMD may show a picture. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/thermal.h>

#include "dlp_temp.h"
#include "dlp_temp_array.h"
#include "dlp_temp_attrs.h"
#include "dlp_temp_light.h"
#include "dlp_temp_poll.h"
#include "dlp_temp_sensor.h"

#define DLP_POLL_MS		100
#define DLP_STALE_MS		700
#define DLP_DERATE_MS		60000
#define DLP_CRIT_HYST_MC	5000

static void dlp_temp_alarm(struct dlp_temp *temp, enum dlp_alarm alarm, bool raise, bool clear)
{
	if (raise || clear)
		__assign_bit(alarm, &temp->alarms, raise);
}

static void dlp_temp_take(struct dlp_temp *temp, int sensor_mc)
{
	const struct dlp_heat_part *part = temp->part;
	int max_mc = dlp_temp_max_mc(temp);
	ktime_t now = ktime_get();
	bool was_valid = temp->valid;
	int mc;

	temp->valid = true;
	temp->sensor_mc = sensor_mc;
	dlp_light_follow(temp);
	mc = dlp_temp_array_mc(temp, 0);

	if (was_valid && mc >= part->lowest_mc && mc < part->long_term_mc)
		temp->cold_ns += ktime_to_ns(ktime_sub(now, temp->read_at));
	temp->read_at = now;

	__clear_bit(DLP_ALARM_FAULT, &temp->alarms);
	dlp_temp_alarm(temp, DLP_ALARM_LCRIT, mc < part->lowest_mc,
		       mc >= part->lowest_mc + DLP_HYSTERESIS_MC);
	dlp_temp_alarm(temp, DLP_ALARM_MAX, mc >= max_mc, mc < max_mc - DLP_HYSTERESIS_MC);
	if (dlp_has_cold_range(part))
		dlp_temp_alarm(temp, DLP_ALARM_MIN, mc < part->long_term_mc,
			       mc >= part->long_term_mc + DLP_HYSTERESIS_MC);

	/* Turning the light off cools the array at once, so both sides assume that it is on. */
	dlp_temp_alarm(temp, DLP_ALARM_CRIT, dlp_temp_predict_mc(temp, temp->dim) >= temp->crit_mc,
		       dlp_temp_predict_mc(temp, 0) < temp->crit_mc - temp->crit_hyst_mc);
}

static void dlp_temp_lose(struct dlp_temp *temp, int error)
{
	temp->valid = false;
	if (__test_and_set_bit(DLP_ALARM_FAULT, &temp->alarms))
		return;

	if (error == -ENOLINK)
		dev_err(temp->dev, "the diode is open\n");
	else if (error == -ERANGE)
		dev_err(temp->dev, "the sensor's reading cannot be true\n");
	else if (error == -EINPROGRESS)
		dev_err(temp->dev, "the TMP411 has lost its settings\n");
	else if (error == -ETIME)
		dev_err(temp->dev, "the sensor has given no reading for %d ms\n", DLP_STALE_MS);
	else
		dev_err(temp->dev, "cannot read the sensor: %pe\n", ERR_PTR(error));
}

static enum dlp_temp_verdict dlp_temp_judge(const struct dlp_temp *temp)
{
	if (test_bit(DLP_ALARM_FAULT, &temp->alarms))
		return DLP_TEMP_FAULT;
	if (test_bit(DLP_ALARM_CRIT, &temp->alarms))
		return DLP_TEMP_HOT;
	if (test_bit(DLP_ALARM_LCRIT, &temp->alarms))
		return DLP_TEMP_COLD;

	return temp->valid ? DLP_TEMP_OK : DLP_TEMP_PENDING;
}

/* @error is that of dlp_sensor_read(), or -ETIME. */
static void dlp_temp_update(struct dlp_temp *temp, int error, int sensor_mc)
{
	enum dlp_temp_verdict before, after;
	unsigned long changed;

	scoped_guard(mutex, &temp->lock) {
		changed = temp->alarms;

		if (!error)
			dlp_temp_take(temp, sensor_mc);
		else if (error != -EINPROGRESS || temp->valid)
			dlp_temp_lose(temp, error);

		changed ^= temp->alarms;
		before = temp->verdict;
		after = dlp_temp_judge(temp);
		WRITE_ONCE(temp->verdict, after);

		if (after != before && after == DLP_TEMP_HOT)
			dev_warn(temp->dev, "too hot: the lit array is at %d mC, the limit at %d mC\n",
				 dlp_temp_predict_mc(temp, temp->dim), temp->crit_mc);
		if (after != before && after == DLP_TEMP_COLD)
			dev_warn(temp->dev, "too cold: the array is at %d mC, the limit at %d mC\n",
				 dlp_temp_array_mc(temp, 0), temp->part->lowest_mc);
	}

	if (after != before) {
		guard(rwsem_read)(&temp->client_lock);

		if (temp->client)
			temp->client->changed(temp->client);
	}

	dlp_temp_notify_alarms(temp, changed);
}

static void dlp_temp_poll(struct work_struct *work)
{
	struct dlp_temp *temp = container_of(work, struct dlp_temp, poll.work);
	int mc = 0, ret;

	ret = dlp_sensor_read(temp, &mc);
	if (!ret)
		mod_delayed_work(system_highpri_wq, &temp->stale, msecs_to_jiffies(DLP_STALE_MS));

	dlp_temp_update(temp, ret, mc);
	thermal_zone_device_update(temp->zone, THERMAL_EVENT_TEMP_SAMPLE);
	queue_delayed_work(system_highpri_wq, &temp->poll, msecs_to_jiffies(DLP_POLL_MS));
}

static void dlp_temp_stale(struct work_struct *work)
{
	dlp_temp_update(container_of(work, struct dlp_temp, stale.work), -ETIME, 0);
}

static void dlp_temp_derate(struct work_struct *work)
{
	struct dlp_temp *temp = container_of(work, struct dlp_temp, derate.work);
	u32 duty_ppm = temp->client->worst_duty_ppm(temp->client);

	scoped_guard(mutex, &temp->lock)
		temp->derated_mc = dlp_derated_mc(temp->part, &temp->curve, duty_ppm);

	queue_delayed_work(system_dfl_wq, &temp->derate, msecs_to_jiffies(DLP_DERATE_MS));
}

int dlp_temp_attach(struct dlp_temp *temp, struct dlp_temp_client *client)
{
	guard(rwsem_write)(&temp->client_lock);

	if (temp->client)
		return -EBUSY;

	temp->client = client;
	if (temp->curve.count)
		queue_delayed_work(system_dfl_wq, &temp->derate, 0);

	return 0;
}

void dlp_temp_detach(struct dlp_temp *temp)
{
	cancel_delayed_work_sync(&temp->derate);

	scoped_guard(rwsem_write, &temp->client_lock)
		temp->client = NULL;

	guard(mutex)(&temp->lock);
	temp->derated_mc = temp->part->derated_mc;
}

/**
 * dlp_temp_verdict() - whether the DMD may show a picture
 * @temp: from devm_dlp_temp_attach()
 *
 * Context: any.
 * Return: %DLP_TEMP_OK, or why not.
 */
enum dlp_temp_verdict dlp_temp_verdict(struct dlp_temp *temp)
{
	return READ_ONCE(temp->verdict);
}
EXPORT_SYMBOL_GPL(dlp_temp_verdict);

/* Takes a first reading before it returns. */
void dlp_temp_start(struct dlp_temp *temp)
{
	queue_delayed_work(system_highpri_wq, &temp->stale, msecs_to_jiffies(DLP_STALE_MS));
	dlp_temp_poll(&temp->poll.work);
}

void dlp_temp_stop(struct dlp_temp *temp)
{
	cancel_delayed_work_sync(&temp->poll);
	cancel_delayed_work_sync(&temp->stale);

	scoped_guard(mutex, &temp->lock)
		temp->valid = false;

	dlp_temp_update(temp, -EINPROGRESS, 0);
}

int dlp_temp_init(struct dlp_temp *temp)
{
	temp->crit_mc = temp->part->highest_mc;
	temp->crit_hyst_mc = DLP_CRIT_HYST_MC;
	temp->derated_mc = temp->part->derated_mc;
	temp->verdict = DLP_TEMP_PENDING;
	temp->lit = true;

	INIT_DELAYED_WORK(&temp->poll, dlp_temp_poll);
	INIT_DELAYED_WORK(&temp->stale, dlp_temp_stale);
	INIT_DELAYED_WORK(&temp->derate, dlp_temp_derate);
	init_rwsem(&temp->client_lock);

	return devm_mutex_init(temp->dev, &temp->lock);
}

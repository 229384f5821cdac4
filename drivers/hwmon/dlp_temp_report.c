// SPDX-License-Identifier: GPL-2.0-only
/* What follows a reading and may take long: the log, uevents, the thermal core and dimming. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/thermal.h>

#include "dlp_temp.h"
#include "dlp_temp_attrs.h"
#include "dlp_temp_light.h"
#include "dlp_temp_report.h"

static void dlp_report_fault(struct device *dev, int error)
{
	switch (error) {
	case -ENOLINK:
		dev_err(dev, "the diode is open\n");
		break;
	case -ERANGE:
		dev_err(dev, "the sensor's reading cannot be true\n");
		break;
	case -EINPROGRESS:
		dev_err(dev, "the TMP411 has lost its settings\n");
		break;
	case -ESTALE:
		dev_err(dev, "the TMP411 has stopped converting\n");
		break;
	case -EAGAIN:
		dev_err(dev, "the sensor is asleep while the light is on\n");
		break;
	case -ETIME:
		dev_err(dev, "the sensor has given no reading for %d ms\n", DLP_STALE_MS);
		break;
	default:
		dev_err(dev, "cannot read the sensor: %pe\n", ERR_PTR(error));
	}
}

static void dlp_report_raised(struct dlp_temp *temp, const struct dlp_news *news,
			      enum dlp_alarm alarm)
{
	const struct dlp_heat_part *part = temp->part;
	struct device *dev = temp->dev;
	int mc = news->mc[alarm];

	switch (alarm) {
	case DLP_ALARM_FAULT:
		dlp_report_fault(dev, news->error);
		break;
	case DLP_ALARM_CRIT:
		dev_warn(dev, "too hot: the lit array is at %d mC, the limit at %d mC\n", mc,
			 READ_ONCE(temp->crit_mc));
		break;
	case DLP_ALARM_WINDOW_CRIT:
		dev_warn(dev, "too hot: the window is at %d mC, the limit at %d mC\n", mc,
			 part->window_mc);
		break;
	case DLP_ALARM_DELTA_CRIT:
		dev_warn(dev, "too hot: the window is %d mC from the ceramic, the limit at %d mC\n",
			 mc, part->window_delta_mc);
		break;
	case DLP_ALARM_LCRIT:
	case DLP_ALARM_WINDOW_LCRIT:
		dev_warn(dev, "too cold: the %s is at %d mC, the limit at %d mC\n",
			 alarm == DLP_ALARM_LCRIT ? "array" : "window", mc, part->lowest_mc);
		break;
	default:
		break;
	}
}

static void dlp_report(struct work_struct *work)
{
	struct dlp_temp *temp = container_of(work, struct dlp_temp, report);
	struct dlp_news news = { };
	unsigned int alarm;

	scoped_guard(spinlock, &temp->lock)
		swap(news, temp->news);

	for_each_set_bit(alarm, &news.raised, DLP_NUM_ALARMS)
		dlp_report_raised(temp, &news, alarm);
	dlp_temp_notify_alarms(temp, news.changed);

	thermal_zone_device_update(temp->zone, THERMAL_EVENT_TEMP_SAMPLE);
	dlp_light_follow(temp);
}

void dlp_report_soon(struct dlp_temp *temp)
{
	queue_work(system_highpri_wq, &temp->report);
}

void dlp_report_flush(struct dlp_temp *temp)
{
	flush_work(&temp->report);
}

void dlp_report_init(struct dlp_temp *temp)
{
	INIT_WORK(&temp->report, dlp_report);
}

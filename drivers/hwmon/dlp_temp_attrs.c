// SPDX-License-Identifier: GPL-2.0-only
/* The hwmon device, as Documentation/hwmon/dlp-hwmon.rst describes it. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/dlp/privilege.h>
#include <linux/hwmon.h>
#include <linux/math64.h>

#include "dlp_temp.h"
#include "dlp_temp_array.h"
#include "dlp_temp_attrs.h"
#include "dlp_temp_thermal.h"

/* The user may lower the limit, but not into the range of the cold ones. */
#define DLP_MIN_CRIT_MC		20000
#define DLP_MIN_CRIT_HYST_MC	1000
#define DLP_MAX_CRIT_HYST_MC	30000

static const struct {
	enum dlp_temp_channel channel;
	u32 attr;
} dlp_alarm_attrs[DLP_NUM_ALARMS] = {
	[DLP_ALARM_LCRIT] = { DLP_CHANNEL_WORST, hwmon_temp_lcrit_alarm },
	[DLP_ALARM_MIN] = { DLP_CHANNEL_WORST, hwmon_temp_min_alarm },
	[DLP_ALARM_MAX] = { DLP_CHANNEL_WORST, hwmon_temp_max_alarm },
	[DLP_ALARM_CRIT] = { DLP_CHANNEL_WORST, hwmon_temp_crit_alarm },
	[DLP_ALARM_FAULT] = { DLP_CHANNEL_SENSOR, hwmon_temp_fault },
	[DLP_ALARM_WINDOW_LCRIT] = { DLP_CHANNEL_WINDOW, hwmon_temp_lcrit_alarm },
	[DLP_ALARM_WINDOW_CRIT] = { DLP_CHANNEL_WINDOW, hwmon_temp_crit_alarm },
	[DLP_ALARM_DELTA_CRIT] = { DLP_CHANNEL_DELTA, hwmon_temp_crit_alarm },
};

/* Not under the lock: the core reads the temperature for its thermal zones. */
void dlp_temp_notify_alarms(struct dlp_temp *temp, unsigned long changed)
{
	unsigned int alarm;

	for_each_set_bit(alarm, &changed, DLP_NUM_ALARMS)
		hwmon_notify_event(temp->hwmon, hwmon_temp, dlp_alarm_attrs[alarm].attr,
				   dlp_alarm_attrs[alarm].channel);
}

static int dlp_hwmon_crit_mc(const struct dlp_temp *temp, int channel, bool hyst)
{
	if (channel == DLP_CHANNEL_WINDOW)
		return temp->part->window_mc - (hyst ? DLP_DIM_MARGIN_MC : 0);
	if (channel == DLP_CHANNEL_DELTA)
		return temp->part->window_delta_mc - (hyst ? DLP_HYSTERESIS_MC : 0);

	return temp->crit_mc - (hyst ? temp->crit_hyst_mc : 0);
}

static int dlp_hwmon_read_state(struct dlp_temp *temp, u32 attr, int channel, long *value)
{
	int step_mc = temp->curve.count && !dlp_may_see_picture() ? DLP_PUBLIC_STEP_MC : 1;
	const struct dlp_heat_part *part = temp->part;
	unsigned int alarm;

	guard(spinlock)(&temp->lock);

	switch (attr) {
	case hwmon_temp_lcrit:
	case hwmon_temp_lcrit_hyst:
		*value = part->lowest_mc + (attr == hwmon_temp_lcrit ? 0 : DLP_HYSTERESIS_MC);
		return 0;
	case hwmon_temp_min:
	case hwmon_temp_min_hyst:
		*value = part->long_term_mc + (attr == hwmon_temp_min ? 0 : DLP_HYSTERESIS_MC);
		return 0;
	case hwmon_temp_max:
	case hwmon_temp_max_hyst:
		*value = rounddown(dlp_temp_max_mc(temp), step_mc) -
			 (attr == hwmon_temp_max ? 0 : DLP_HYSTERESIS_MC);
		return 0;
	case hwmon_temp_crit:
	case hwmon_temp_crit_hyst:
		*value = dlp_hwmon_crit_mc(temp, channel, attr == hwmon_temp_crit_hyst);
		return 0;
	}

	for (alarm = 0; alarm < DLP_NUM_ALARMS; alarm++) {
		if (attr == dlp_alarm_attrs[alarm].attr &&
		    channel == dlp_alarm_attrs[alarm].channel) {
			*value = test_bit(alarm, &temp->alarms);
			return 0;
		}
	}

	return -EOPNOTSUPP;
}

static int dlp_hwmon_read(struct device *dev, enum hwmon_sensor_types type, u32 attr, int channel,
			  long *value)
{
	struct dlp_temp *temp = dev_get_drvdata(dev);
	int mc, ret;

	if (attr != hwmon_temp_input)
		return dlp_hwmon_read_state(temp, attr, channel, value);

	ret = dlp_temp_read(temp, channel, &mc);
	if (!ret)
		*value = mc;

	return ret;
}

static int dlp_hwmon_read_string(struct device *dev, enum hwmon_sensor_types type, u32 attr,
				 int channel, const char **label)
{
	static const char * const labels[] = {
		[DLP_CHANNEL_ARRAY] = "array",
		[DLP_CHANNEL_WORST] = "array_worst",
		[DLP_CHANNEL_SENSOR] = "ceramic",
		[DLP_CHANNEL_WINDOW] = "window",
		[DLP_CHANNEL_DELTA] = "window_delta",
	};
	struct dlp_temp *temp = dev_get_drvdata(dev);

	*label = channel == DLP_CHANNEL_SENSOR && temp->diode ? "diode" : labels[channel];

	return 0;
}

static int dlp_hwmon_write(struct device *dev, enum hwmon_sensor_types type, u32 attr, int channel,
			   long value)
{
	struct dlp_temp *temp = dev_get_drvdata(dev);

	scoped_guard(spinlock, &temp->lock) {
		if (attr == hwmon_temp_crit)
			temp->crit_mc = clamp_val(value, DLP_MIN_CRIT_MC, temp->part->highest_mc);
		else if (attr == hwmon_temp_crit_hyst)
			temp->crit_hyst_mc = temp->crit_mc -
					     clamp_val(value, temp->crit_mc - DLP_MAX_CRIT_HYST_MC,
						       temp->crit_mc - DLP_MIN_CRIT_HYST_MC);
		else
			return -EOPNOTSUPP;
	}

	dlp_temp_move_trips(temp);

	return 0;
}

static umode_t dlp_hwmon_is_visible(const void *data, enum hwmon_sensor_types type, u32 attr,
				    int channel)
{
	const struct dlp_temp *temp = data;

	if (type != hwmon_temp || (channel >= DLP_CHANNEL_WINDOW && !temp->window))
		return 0;

	switch (attr) {
	case hwmon_temp_crit:
	case hwmon_temp_crit_hyst:
		return channel == DLP_CHANNEL_WORST ? 0644 : 0444;
	case hwmon_temp_min:
	case hwmon_temp_min_hyst:
	case hwmon_temp_min_alarm:
		return dlp_has_cold_range(temp->part) ? 0444 : 0;
	default:
		return 0444;
	}
}

static const struct hwmon_ops dlp_hwmon_ops = {
	.is_visible = dlp_hwmon_is_visible,
	.read = dlp_hwmon_read,
	.read_string = dlp_hwmon_read_string,
	.write = dlp_hwmon_write,
};

static const struct hwmon_channel_info * const dlp_hwmon_channels[] = {
	HWMON_CHANNEL_INFO(chip, HWMON_C_REGISTER_TZ),
	HWMON_CHANNEL_INFO(temp,
			   HWMON_T_INPUT | HWMON_T_LABEL,
			   HWMON_T_INPUT | HWMON_T_LABEL |
			   HWMON_T_LCRIT | HWMON_T_LCRIT_HYST | HWMON_T_LCRIT_ALARM |
			   HWMON_T_MIN | HWMON_T_MIN_HYST | HWMON_T_MIN_ALARM |
			   HWMON_T_MAX | HWMON_T_MAX_HYST | HWMON_T_MAX_ALARM |
			   HWMON_T_CRIT | HWMON_T_CRIT_HYST | HWMON_T_CRIT_ALARM,
			   HWMON_T_INPUT | HWMON_T_LABEL | HWMON_T_FAULT,
			   HWMON_T_INPUT | HWMON_T_LABEL |
			   HWMON_T_LCRIT | HWMON_T_LCRIT_HYST | HWMON_T_LCRIT_ALARM |
			   HWMON_T_CRIT | HWMON_T_CRIT_HYST | HWMON_T_CRIT_ALARM,
			   HWMON_T_INPUT | HWMON_T_LABEL |
			   HWMON_T_CRIT | HWMON_T_CRIT_HYST | HWMON_T_CRIT_ALARM),
	NULL
};

static const struct hwmon_chip_info dlp_hwmon_chip = {
	.ops = &dlp_hwmon_ops,
	.info = dlp_hwmon_channels,
};

static ssize_t dlp_light_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlp_temp *temp = dev_get_drvdata(dev);

	guard(spinlock)(&temp->lock);

	return sysfs_emit(buf, "%llu\n",
			  div_u64(temp->heat.light, temp->part->by_lumens ? DLP_PPM : 1));
}

static ssize_t dlp_light_store(struct device *dev, struct device_attribute *attr, const char *buf,
			       size_t count)
{
	struct dlp_temp *temp = dev_get_drvdata(dev);
	bool lumens = temp->part->by_lumens;
	u32 value;
	int ret;

	ret = kstrtou32(buf, 10, &value);
	if (ret)
		return ret;

	/* Clamping would understate the heat. */
	if (value > (lumens ? DLP_MAX_LUMENS : DLP_MAX_INCIDENT_UW))
		return -ERANGE;

	guard(spinlock)(&temp->lock);
	temp->heat.light = (u64)value * (lumens ? DLP_PPM : 1);

	return count;
}

static u64 dlp_cold_seconds(struct dlp_temp *temp)
{
	return div_u64(dlp_temp_cold_ns(temp), NSEC_PER_SEC);
}

static bool dlp_cold_is_used_up(struct dlp_temp *temp)
{
	return dlp_cold_seconds(temp) >= temp->part->cold_hours * 3600;
}

/* Tells the log and pollers if cold_alarm has changed since the last call. */
void dlp_temp_notify_cold(struct dlp_temp *temp)
{
	char *env[2] = { "NAME=cold_alarm", NULL };

	if (dlp_cold_is_used_up(temp) == temp->cold_reported)
		return;

	temp->cold_reported = !temp->cold_reported;
	if (temp->cold_reported)
		dev_warn(temp->dev, "the DMD has used up its %u hours in the cold\n",
			 temp->part->cold_hours);

	sysfs_notify(&temp->hwmon->kobj, NULL, "cold_alarm");
	kobject_uevent_env(&temp->hwmon->kobj, KOBJ_CHANGE, env);
}

static ssize_t cold_seconds_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%llu\n", dlp_cold_seconds(dev_get_drvdata(dev)));
}

static ssize_t cold_alarm_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", dlp_cold_is_used_up(dev_get_drvdata(dev)));
}

static struct device_attribute dev_attr_incident_microwatt =
	__ATTR(incident_microwatt, 0644, dlp_light_show, dlp_light_store);
static struct device_attribute dev_attr_screen_lumens =
	__ATTR(screen_lumens, 0644, dlp_light_show, dlp_light_store);
static DEVICE_ATTR_RO(cold_seconds);
static DEVICE_ATTR_RO(cold_alarm);

static struct attribute *dlp_extra_attrs[] = {
	&dev_attr_incident_microwatt.attr,
	&dev_attr_screen_lumens.attr,
	&dev_attr_cold_seconds.attr,
	&dev_attr_cold_alarm.attr,
	NULL
};

static umode_t dlp_extra_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	struct dlp_temp *temp = dev_get_drvdata(kobj_to_dev(kobj));

	if (attr == &dev_attr_cold_seconds.attr || attr == &dev_attr_cold_alarm.attr)
		return dlp_has_cold_range(temp->part) ? attr->mode : 0;

	return (attr == &dev_attr_screen_lumens.attr) == temp->part->by_lumens ? attr->mode : 0;
}

static const struct attribute_group dlp_extra_group = {
	.attrs = dlp_extra_attrs,
	.is_visible = dlp_extra_is_visible,
};
__ATTRIBUTE_GROUPS(dlp_extra);

int dlp_temp_register_hwmon(struct dlp_temp *temp)
{
	temp->hwmon = devm_hwmon_device_register_with_info(temp->dev, "dlp", temp, &dlp_hwmon_chip,
							   dlp_extra_groups);

	return PTR_ERR_OR_ZERO(temp->hwmon);
}

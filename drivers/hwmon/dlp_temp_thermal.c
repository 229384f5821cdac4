// SPDX-License-Identifier: GPL-2.0-only
/*
 * The light as a cooling device, and the array as its thermal zone. The zone
 * has no critical trip: a hot DMD is parked, and the SoC runs on.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/thermal.h>

#include "dlp_temp.h"
#include "dlp_temp_array.h"
#include "dlp_temp_light.h"
#include "dlp_temp_thermal.h"

static int dlp_cooling_get_max_state(struct thermal_cooling_device *cdev, unsigned long *state)
{
	*state = DLP_DIM_STEPS - 1;

	return 0;
}

static int dlp_cooling_get_cur_state(struct thermal_cooling_device *cdev, unsigned long *state)
{
	struct dlp_temp *temp = cdev->devdata;

	guard(spinlock)(&temp->lock);
	*state = temp->light.dim;

	return 0;
}

static int dlp_cooling_set_cur_state(struct thermal_cooling_device *cdev, unsigned long state)
{
	struct dlp_temp *temp = cdev->devdata;

	if (state >= DLP_DIM_STEPS)
		return -EINVAL;

	scoped_guard(spinlock, &temp->lock)
		temp->light.array_dim = state;
	dlp_light_follow(temp);

	return 0;
}

static const struct thermal_cooling_device_ops dlp_cooling_ops = {
	.get_max_state = dlp_cooling_get_max_state,
	.get_cur_state = dlp_cooling_get_cur_state,
	.set_cur_state = dlp_cooling_set_cur_state,
};

static bool dlp_zone_should_bind(struct thermal_zone_device *zone, const struct thermal_trip *trip,
				 struct thermal_cooling_device *cdev, struct cooling_spec *spec)
{
	return trip->type == THERMAL_TRIP_PASSIVE &&
	       cdev->devdata == thermal_zone_device_priv(zone);
}

static int dlp_zone_get_temp(struct thermal_zone_device *zone, int *mc)
{
	/* Any other error would make the core give up on the zone. */
	return dlp_temp_read(thermal_zone_device_priv(zone), DLP_CHANNEL_WORST, mc) ? -EAGAIN : 0;
}

/* Each step of dimming shows as a fall, so the core's own trend would stop after one. */
static int dlp_zone_get_trend(struct thermal_zone_device *zone, const struct thermal_trip *trip,
			      enum thermal_trend *trend)
{
	int mc, ret;

	ret = dlp_zone_get_temp(zone, &mc);
	if (!ret)
		*trend = mc >= trip->temperature ? THERMAL_TREND_RAISING : THERMAL_TREND_DROPPING;

	return ret;
}

static const struct thermal_zone_device_ops dlp_zone_ops = {
	.should_bind = dlp_zone_should_bind,
	.get_temp = dlp_zone_get_temp,
	.get_trend = dlp_zone_get_trend,
};

static int dlp_zone_move_trip(struct thermal_trip *trip, void *data)
{
	struct dlp_temp *temp = data;
	int mc;

	scoped_guard(spinlock, &temp->lock)
		mc = trip->type == THERMAL_TRIP_HOT ? temp->crit_mc : dlp_temp_dim_mc(temp);

	thermal_zone_set_trip_temp(temp->zone, trip, mc);

	return 0;
}

void dlp_temp_move_trips(struct dlp_temp *temp)
{
	thermal_zone_for_each_trip(temp->zone, dlp_zone_move_trip, temp);
}

static int dlp_temp_register_cooling(struct dlp_temp *temp)
{
	struct thermal_cooling_device *cdev;
	struct device *dev = temp->dev;

	cdev = devm_thermal_of_cooling_device_register(dev, 0, "dlp-light", temp, &dlp_cooling_ops);
	if (IS_ERR(cdev))
		return dev_err_probe(dev, PTR_ERR(cdev), "cannot register the cooling device\n");

	return 0;
}

static void dlp_zone_unregister(void *zone)
{
	thermal_zone_device_unregister(zone);
}

int dlp_temp_register_zone(struct dlp_temp *temp)
{
	const struct thermal_zone_params params = {
		.governor_name = "step_wise",
		.no_hwmon = true,
	};
	const struct thermal_trip trips[] = {
		{
			.type = THERMAL_TRIP_PASSIVE,
			.temperature = dlp_temp_dim_mc(temp),
			.hysteresis = DLP_HYSTERESIS_MC,
		}, {
			.type = THERMAL_TRIP_HOT,
			.temperature = temp->crit_mc,
		},
	};
	int ret;

	ret = temp->light.device ? dlp_temp_register_cooling(temp) : 0;
	if (ret)
		return ret;

	temp->zone = thermal_zone_device_register_with_trips("dlp-array", trips, ARRAY_SIZE(trips),
							     temp, &dlp_zone_ops, &params, 0, 0);
	if (IS_ERR(temp->zone))
		return dev_err_probe(temp->dev, PTR_ERR(temp->zone),
				     "cannot register the thermal zone\n");

	return devm_add_action_or_reset(temp->dev, dlp_zone_unregister, temp->zone) ?:
	       thermal_zone_device_enable(temp->zone);
}

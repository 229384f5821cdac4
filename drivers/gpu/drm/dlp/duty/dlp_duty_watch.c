// SPDX-License-Identifier: GPL-2.0-only
/* While the mirrors are landed: follows the array's temperature, and the user's threshold. */

#include <linux/device.h>
#include <linux/sysfs.h>

#include "dlp_duty.h"
#include "dlp_duty_public.h"
#include "dlp_duty_stats.h"

#define DLP_TEMP_MS		1000
#define DLP_THRESHOLD_MS	5000
#define DLP_TEMP_BAND_MC	10000

static unsigned int dlp_watch_temp_band(struct dlp_duty *duty)
{
	int mc;

	if (duty->watch.read_array_mc(duty->dev, &mc))
		return DLP_DUTY_TEMP_UNKNOWN;

	return mc < 0 ? 0 : min(1 + mc / DLP_TEMP_BAND_MC, DLP_DUTY_TEMP_UNKNOWN - 1);
}

static void dlp_watch_temp(struct work_struct *work)
{
	struct dlp_duty *duty = container_of(work, struct dlp_duty, watch.temp.work);

	dlp_duty_set_temp_band(duty, dlp_watch_temp_band(duty));
	if (READ_ONCE(duty->running))
		queue_delayed_work(system_dfl_wq, &duty->watch.temp, msecs_to_jiffies(DLP_TEMP_MS));
}

static void dlp_watch_threshold(struct work_struct *work)
{
	struct dlp_duty *duty = container_of(work, struct dlp_duty, watch.threshold.work);
	u32 threshold_ppm = READ_ONCE(duty->watch.threshold_ppm);
	struct dlp_duty_summary summary = { };

	/* No mirror can be past the whole, so by default this costs nothing. */
	if (threshold_ppm < DLP_DUTY_FULL_PPM) {
		if (READ_ONCE(duty->running))
			queue_delayed_work(system_dfl_wq, &duty->watch.threshold,
					   msecs_to_jiffies(DLP_THRESHOLD_MS));
		if (dlp_duty_summarize(duty, threshold_ppm, &summary) == -ENOMEM)
			return;
	}

	if (xchg(&duty->watch.past_threshold, summary.past_threshold) != summary.past_threshold)
		sysfs_notify(&duty->dev->kobj, DLP_DUTY_GROUP_NAME, "past_threshold");
}

/* The mirrors have landed, or the threshold or the history has changed. */
void dlp_watch_now(struct dlp_duty *duty)
{
	mod_delayed_work(system_dfl_wq, &duty->watch.temp, 0);
	mod_delayed_work(system_dfl_wq, &duty->watch.threshold, 0);
}

static void dlp_watch_release(void *data)
{
	struct dlp_watch *watch = data;

	disable_delayed_work_sync(&watch->temp);
	disable_delayed_work_sync(&watch->threshold);
}

int dlp_watch_init(struct dlp_duty *duty, int (*read_array_mc)(struct device *dev, int *mc))
{
	duty->watch.read_array_mc = read_array_mc;
	duty->watch.threshold_ppm = DLP_DUTY_FULL_PPM;
	INIT_DELAYED_WORK(&duty->watch.temp, dlp_watch_temp);
	INIT_DELAYED_WORK(&duty->watch.threshold, dlp_watch_threshold);

	return dlp_public_init(duty) ?:
	       devm_add_action_or_reset(duty->dev, dlp_watch_release, &duty->watch);
}

// SPDX-License-Identifier: GPL-2.0-only
/* While the mirrors are landed: follows the array's temperature, and the user's threshold. */

#include <linux/device.h>
#include <linux/sysfs.h>

#include "dlp_dmd.h"

#define DLP_TEMP_MS		1000
#define DLP_THRESHOLD_MS	5000
#define DLP_TEMP_BAND_MC	10000

static unsigned int dlp_watch_temp_band(struct dlp_dmd *dmd)
{
	int mc;

	if (!dmd->temp || dlp_temp_array(dmd->temp, &mc))
		return DLP_DUTY_TEMP_UNKNOWN;

	return mc < 0 ? 0 : min(1 + mc / DLP_TEMP_BAND_MC, DLP_DUTY_TEMP_UNKNOWN - 1);
}

static void dlp_watch_temp(struct work_struct *work)
{
	struct dlp_dmd *dmd = container_of(work, struct dlp_dmd, watch.temp.work);

	dlp_duty_set_temp_band(&dmd->duty, dlp_watch_temp_band(dmd));
	if (READ_ONCE(dmd->duty.running))
		queue_delayed_work(system_dfl_wq, &dmd->watch.temp, msecs_to_jiffies(DLP_TEMP_MS));
}

static void dlp_watch_threshold(struct work_struct *work)
{
	struct dlp_dmd *dmd = container_of(work, struct dlp_dmd, watch.threshold.work);
	u32 threshold_ppm = READ_ONCE(dmd->watch.threshold_ppm);
	struct dlp_duty_summary summary = { };

	/* No mirror can be past the whole, so by default this costs nothing. */
	if (threshold_ppm < DLP_DUTY_FULL_PPM) {
		if (READ_ONCE(dmd->duty.running))
			queue_delayed_work(system_dfl_wq, &dmd->watch.threshold,
					   msecs_to_jiffies(DLP_THRESHOLD_MS));
		if (dlp_duty_summarize(&dmd->duty, threshold_ppm, &summary) == -ENOMEM)
			return;
	}

	if (summary.past_threshold != dmd->watch.past_threshold)
		sysfs_notify(&dmd->dev->kobj, dlp_duty_group.name, "past_threshold");
	dmd->watch.past_threshold = summary.past_threshold;
}

/* The mirrors have landed, or the threshold or the history has changed. */
void dlp_watch_now(struct dlp_dmd *dmd)
{
	mod_delayed_work(system_dfl_wq, &dmd->watch.temp, 0);
	mod_delayed_work(system_dfl_wq, &dmd->watch.threshold, 0);
}

static void dlp_watch_release(void *data)
{
	struct dlp_watch *watch = data;

	disable_delayed_work_sync(&watch->temp);
	disable_delayed_work_sync(&watch->threshold);
}

int dlp_watch_init(struct dlp_dmd *dmd)
{
	dmd->watch.threshold_ppm = DLP_DUTY_FULL_PPM;
	INIT_DELAYED_WORK(&dmd->watch.temp, dlp_watch_temp);
	INIT_DELAYED_WORK(&dmd->watch.threshold, dlp_watch_threshold);

	return devm_add_action_or_reset(dmd->dev, dlp_watch_release, &dmd->watch);
}

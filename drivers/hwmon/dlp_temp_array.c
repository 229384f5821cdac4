// SPDX-License-Identifier: GPL-2.0-only
/* Works out the array's temperature for a reader, from the sensor's last reading. */

#include <linux/cleanup.h>
#include <linux/export.h>

#include "dlp_temp.h"
#include "dlp_temp_array.h"
#include "dlp_temp_light.h"

int dlp_temp_array_mc(struct dlp_temp *temp, u32 on_ppm)
{
	return dlp_heat_array_mc(&temp->heat, temp->sensor_mc,
				 temp->lit ? dlp_light_level_ppm(temp, temp->dim) : 0, on_ppm);
}

int dlp_temp_read(struct dlp_temp *temp, enum dlp_temp_channel channel, int *mc)
{
	u32 on_ppm = 0;

	if (channel == DLP_CHANNEL_ARRAY) {
		guard(rwsem_read)(&temp->client_lock);

		if (temp->client)
			on_ppm = temp->client->on_ppm(temp->client);
	}

	guard(mutex)(&temp->lock);

	if (!temp->valid)
		return -ENODATA;

	dlp_light_follow(temp);
	*mc = channel == DLP_CHANNEL_SENSOR ? temp->sensor_mc : dlp_temp_array_mc(temp, on_ppm);

	return 0;
}

/**
 * dlp_temp_array() - the array's temperature with the picture now showing
 * @temp: from devm_dlp_temp_attach()
 * @mc: millidegrees Celsius
 *
 * Context: sleeps, and calls the client.
 * Return: 0, or -ENODATA without a reading.
 */
int dlp_temp_array(struct dlp_temp *temp, int *mc)
{
	return dlp_temp_read(temp, DLP_CHANNEL_ARRAY, mc);
}
EXPORT_SYMBOL_GPL(dlp_temp_array);

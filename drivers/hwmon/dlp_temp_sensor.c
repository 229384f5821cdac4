// SPDX-License-Identifier: GPL-2.0-only
/* The sensors: a TMP411 or an IIO channel for the array, and an IIO channel for the window. */

#include <linux/device.h>
#include <linux/dlp/link.h>
#include <linux/iio/consumer.h>
#include <linux/iio/iio.h>
#include <linux/property.h>

#include "dlp_temp.h"
#include "dlp_temp_sensor.h"
#include "dlp_temp_tmp411.h"

/* No DMD that still works is outside these. */
#define DLP_SENSOR_MIN_MC	(-60000)
#define DLP_SENSOR_MAX_MC	200000

/* With no @name, the first channel. */
static int dlp_sensor_get(struct device *dev, const char *name, struct iio_channel **channel)
{
	enum iio_chan_type type;

	*channel = devm_iio_channel_get(dev, name);
	if (IS_ERR(*channel))
		return dev_err_probe(dev, PTR_ERR(*channel), "cannot get io-channels\n");

	if (iio_get_channel_type(*channel, &type) || type != IIO_TEMP)
		return dev_err_probe(dev, -EINVAL, "io-channels is not a temperature\n");

	return dlp_depend_on_provider(dev, (*channel)->indio_dev->dev.parent);
}

static int dlp_sensor_get_window(struct dlp_temp *temp)
{
	struct device *dev = temp->dev;
	int index = device_property_match_string(dev, "io-channel-names", "window");

	if (index < 0)
		return 0;

	if (!temp->part->window_mc)
		return dev_err_probe(dev, -EINVAL,
				     "io-channel-names: a window does not apply to this DMD\n");
	if (temp->diode || (!index && !temp->tmp411.client))
		return dev_err_probe(dev, -EINVAL,
				     "io-channel-names: a window needs a sensor on the ceramic\n");

	return dlp_sensor_get(dev, "window", &temp->window);
}

int dlp_sensor_init(struct dlp_temp *temp)
{
	return dlp_sensor_get_window(temp) ?:
	       temp->tmp411.client ? dlp_tmp411_init(temp) :
				     dlp_sensor_get(temp->dev, NULL, &temp->channel);
}

static int dlp_sensor_check(int ret, const int *mc)
{
	if (ret < 0)
		return ret;

	return *mc < DLP_SENSOR_MIN_MC || *mc > DLP_SENSOR_MAX_MC ? -ERANGE : 0;
}

/*
 * Returns -EAGAIN for a channel that is asleep, -ERANGE for a reading that cannot
 * be true, or an error of dlp_tmp411_read() or of the channel.
 */
int dlp_sensor_read(struct dlp_temp *temp, struct dlp_reading *reading)
{
	int *mc = &reading->sensor_mc;
	int ret;

	if (temp->channel) {
		ret = iio_read_channel_processed(temp->channel, mc);
	} else {
		/* On I2C this error is a lost arbitration. */
		ret = dlp_tmp411_read(temp, mc);
		ret = ret == -EAGAIN ? -EIO : ret;
	}

	ret = dlp_sensor_check(ret, mc);
	if (ret || !temp->window)
		return ret;

	mc = &reading->window_mc;

	return dlp_sensor_check(iio_read_channel_processed(temp->window, mc), mc);
}

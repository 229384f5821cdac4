// SPDX-License-Identifier: GPL-2.0-only
/*
 * The DMD's temperature, which a DLPC23x measures, as an IIO channel for the
 * hwmon driver. That must not wait for a boot or a batch, so it is given the
 * monitor's last reading.
 */

#include <linux/iio/iio.h>

#include "dlpc23x_device.h"
#include "dlpc23x_thermometer.h"

#define DLPC23X_STALE_MS	300

void dlpc23x_thermometer_set(struct dlpc23x *dlpc, int mc)
{
	guard(spinlock)(&dlpc->reading.lock);
	dlpc->reading.mc = mc;
	dlpc->reading.at = ktime_get();
}

/* The light must be off, since a lit DMD with no temperature is a fault. */
void dlpc23x_thermometer_sleep(struct dlpc23x *dlpc)
{
	guard(spinlock)(&dlpc->reading.lock);
	dlpc->reading.at = 0;
}

static int dlpc23x_read_raw(struct iio_dev *iio, const struct iio_chan_spec *channel, int *value,
			    int *fraction, long mask)
{
	struct dlpc23x_reading *reading = iio_device_get_drvdata(iio);

	guard(spinlock)(&reading->lock);

	if (!reading->at)
		return -EAGAIN;
	if (ktime_ms_delta(ktime_get(), reading->at) > DLPC23X_STALE_MS)
		return -ETIMEDOUT;

	*value = reading->mc;

	return IIO_VAL_INT;
}

static const struct iio_info dlpc23x_iio_info = {
	.read_raw = dlpc23x_read_raw,
};

static const struct iio_chan_spec dlpc23x_iio_channel = {
	.type = IIO_TEMP,
	.info_mask_separate = BIT(IIO_CHAN_INFO_PROCESSED),
};

int dlpc23x_thermometer_init(struct dlpc23x *dlpc)
{
	struct iio_dev *iio;

	spin_lock_init(&dlpc->reading.lock);
	if (!dlpc23x_gives(&dlpc->board, DLPC23X_TEMPERATURES))
		return 0;
	if (!IS_REACHABLE(CONFIG_IIO))
		return dev_err_probe(dlpc->dev, -EOPNOTSUPP,
				     "ti,temperatures-opcode needs a kernel with IIO\n");

	iio = devm_iio_device_alloc(dlpc->dev, 0);
	if (!iio)
		return -ENOMEM;

	iio->name = "dlpc23x";
	iio->info = &dlpc23x_iio_info;
	iio->modes = INDIO_DIRECT_MODE;
	iio->channels = &dlpc23x_iio_channel;
	iio->num_channels = 1;
	iio_device_set_drvdata(iio, &dlpc->reading);

	return devm_iio_device_register(dlpc->dev, iio);
}

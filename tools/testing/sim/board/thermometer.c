// SPDX-License-Identifier: GPL-2.0-only
/* The DMD's sensor and one on its window's edge, as IIO channels 0 and 1. */

#include "board/iio.h"
#include "board/thermometer.h"
#include "core/clock.h"
#include "core/faults.h"

static const struct iio_chan_spec sim_thermometer_channels[] = {
	SIM_CHANNEL(IIO_TEMP, 0),
	SIM_CHANNEL(IIO_TEMP, 1),
};

/* The faults of the path to either kind of sensor. */
int sim_sensor_access(struct sim_board *board)
{
	int ret = sim_hang(board, SIM_SENSOR_HANG);

	guard(sim)(board);
	if (ret)
		return ret;
	if (sim_strikes(board, SIM_SENSOR_BUSY))
		return -EAGAIN;

	return sim_strikes(board, SIM_SENSOR_ERROR) ? -EIO : 0;
}

static int sim_thermometer_read_raw(struct iio_dev *iio, const struct iio_chan_spec *channel,
				    int *val, int *val2, long mask)
{
	struct sim_board *board = iio_device_get_drvdata(iio);
	int ret;

	/* Half a millidegree, so that a consumer that forgets the scale is found out. */
	if (mask == IIO_CHAN_INFO_SCALE) {
		*val = 500;
		*val2 = 1000;
		return IIO_VAL_FRACTIONAL;
	}

	ret = sim_sensor_access(board);
	if (ret)
		return ret;

	guard(sim)(board);
	if (sim_strikes(board, SIM_SENSOR_ASLEEP))
		return -EAGAIN;

	*val = (channel->channel ? board->window_mc : board->sensor_mc) * 2;
	return sim_fault(board, SIM_SENSOR_OPEN) ? -ENODATA : IIO_VAL_INT;
}

static const struct iio_info sim_thermometer_info = {
	.read_raw = sim_thermometer_read_raw,
};

/* Not a channel of the ADC, since IIO holds a device's lock while a hung sensor is read. */
int sim_thermometer_register(struct sim_board *board)
{
	return sim_iio_register(board, "thermometer", &sim_thermometer_info,
				sim_thermometer_channels, ARRAY_SIZE(sim_thermometer_channels));
}

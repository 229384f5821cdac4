// SPDX-License-Identifier: GPL-2.0-only
/* IIO devices: an ADC with a channel for each rail, and a thermometer. */

#include <linux/iio/iio.h>
#include <linux/property.h>

#include "sim.h"

/* Not 1 mV, so that a consumer that forgets the scale is found out. */
#define SIM_ADC_STEP_UV	500

#define SIM_CHANNEL(kind, number) {						\
	.type = kind,								\
	.indexed = 1,								\
	.channel = number,							\
	.info_mask_separate = BIT(IIO_CHAN_INFO_RAW) | BIT(IIO_CHAN_INFO_SCALE),\
}

static const struct iio_chan_spec sim_adc_channels[] = {
	SIM_CHANNEL(IIO_VOLTAGE, SIM_VDD),
	SIM_CHANNEL(IIO_VOLTAGE, SIM_VOFFSET),
	SIM_CHANNEL(IIO_VOLTAGE, SIM_VBIAS),
	SIM_CHANNEL(IIO_VOLTAGE, SIM_VRESET),
	SIM_CHANNEL(IIO_TEMP, 0),
};

static int sim_adc_temperature(struct sim_board *board, int *raw)
{
	int ret = sim_sensor_access(board);

	if (ret)
		return ret;

	guard(sim)(board);
	*raw = board->sensor_mc * 2;
	return sim_fault(board, SIM_SENSOR_OPEN) ? -ENODATA : IIO_VAL_INT;
}

static int sim_adc_voltage(struct sim_board *board, int id, int *raw)
{
	guard(sim)(board);
	*raw = sim_signed_uv(id, board->rail[id].uv) / SIM_ADC_STEP_UV;
	return sim_fault(board, SIM_ADC_ERROR) ? -EIO : IIO_VAL_INT;
}

static int sim_adc_read_raw(struct iio_dev *iio, const struct iio_chan_spec *channel, int *val,
			    int *val2, long mask)
{
	struct sim_board *board = iio_device_get_drvdata(iio);

	if (mask == IIO_CHAN_INFO_SCALE) {
		/* Half a millivolt, or half a millidegree. */
		*val = SIM_ADC_STEP_UV;
		*val2 = 1000;
		return IIO_VAL_FRACTIONAL;
	}
	if (channel->type == IIO_TEMP)
		return sim_adc_temperature(board, val);
	return sim_adc_voltage(board, channel->channel, val);
}

static const struct iio_info sim_adc_info = {
	.read_raw = sim_adc_read_raw,
};

static int sim_iio_register(struct sim_board *board, const char *name, int first, int count)
{
	struct iio_dev *iio = devm_iio_device_alloc(board->dev, 0);

	if (!iio)
		return -ENOMEM;

	iio->name = name;
	iio->info = &sim_adc_info;
	iio->modes = INDIO_DIRECT_MODE;
	iio->channels = sim_adc_channels + first;
	iio->num_channels = count;
	iio_device_set_drvdata(iio, board);
	device_set_node(&iio->dev, device_get_named_child_node(board->dev, name));
	/* No driver will bind to this node, so its consumers must not wait for one. */
	fwnode_dev_initialized(dev_fwnode(&iio->dev), true);
	return devm_iio_device_register(board->dev, iio);
}

int sim_adc_register(struct sim_board *board)
{
	return sim_iio_register(board, "adc", 0, SIM_RAILS);
}

/* A device of its own, since IIO holds a device's lock while a hung sensor is read. */
int sim_thermometer_register(struct sim_board *board)
{
	return sim_iio_register(board, "thermometer", SIM_RAILS, 1);
}

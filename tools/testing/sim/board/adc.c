// SPDX-License-Identifier: GPL-2.0-only
/* An ADC with a channel for each rail. */

#include "board/adc.h"
#include "board/iio.h"
#include "core/clock.h"

/* Not 1 mV, so that a consumer that forgets the scale is found out. */
#define SIM_ADC_STEP_UV	500

static const struct iio_chan_spec sim_adc_channels[] = {
	SIM_CHANNEL(IIO_VOLTAGE, SIM_VDD),
	SIM_CHANNEL(IIO_VOLTAGE, SIM_VOFFSET),
	SIM_CHANNEL(IIO_VOLTAGE, SIM_VBIAS),
	SIM_CHANNEL(IIO_VOLTAGE, SIM_VRESET),
};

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
		*val = SIM_ADC_STEP_UV;
		*val2 = 1000;
		return IIO_VAL_FRACTIONAL;
	}
	return sim_adc_voltage(board, channel->channel, val);
}

static const struct iio_info sim_adc_info = {
	.read_raw = sim_adc_read_raw,
};

int sim_adc_register(struct sim_board *board)
{
	return sim_iio_register(board, "adc", &sim_adc_info, sim_adc_channels, SIM_RAILS);
}

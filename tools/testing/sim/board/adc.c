// SPDX-License-Identifier: GPL-2.0-only
/* The SoC's own ADC, with a channel for each rail, and the faults of any ADC. */

#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include "board/adc.h"
#include "board/iio.h"
#include "core/clock.h"
#include "core/faults.h"

/* Not 1 mV, so that a consumer that forgets the scale is found out. */
#define SIM_ADC_STEP_UV	500

static const struct iio_chan_spec sim_adc_channels[] = {
	SIM_CHANNEL(IIO_VOLTAGE, SIM_VDD),
	SIM_CHANNEL(IIO_VOLTAGE, SIM_VOFFSET),
	SIM_CHANNEL(IIO_VOLTAGE, SIM_VBIAS),
	SIM_CHANNEL(IIO_VOLTAGE, SIM_VRESET),
};

/* Begins a reading, which may hang or fail. */
int sim_adc_access(struct sim_board *board)
{
	int ret = sim_hang(board, SIM_ADC_HANG);

	guard(sim)(board);
	board->adc_readings++;
	return ret ?: sim_strikes(board, SIM_ADC_ERROR) ? -EIO : 0;
}

/* Returns @uv, or if the ADC is stale the rail's last reading. The caller has the board's lock. */
s32 sim_adc_result(struct sim_board *board, enum sim_rail_id id, s32 uv)
{
	if (!sim_strikes(board, SIM_ADC_STALE))
		board->adc_uv[id] = uv;
	return board->adc_uv[id];
}

static int sim_adc_convert(struct sim_board *board, int id, int *raw)
{
	int ret = sim_adc_access(board);

	if (ret)
		return ret;

	guard(sim)(board);
	*raw = sim_signed_uv(id, sim_adc_result(board, id, board->rail[id].uv)) / SIM_ADC_STEP_UV;
	return IIO_VAL_INT;
}

/* The ADCs of many SoCs switch their reference like this, through runtime PM. */
static int sim_adc_voltage(struct sim_board *board, int id, int *raw)
{
	int ret = board->adc_reference ? regulator_enable(board->adc_reference) : 0;

	if (ret)
		return ret;

	ret = sim_adc_convert(board, id, raw);
	if (board->adc_reference)
		regulator_disable(board->adc_reference);
	return ret;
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
	struct device *dev = board->dev;
	struct device_node *node __free(device_node) = of_get_child_by_name(dev->of_node, "adc");

	if (of_property_present(node, "vref-supply"))
		board->adc_reference = devm_regulator_get(dev, "vref");
	if (IS_ERR(board->adc_reference))
		return dev_err_probe(dev, PTR_ERR(board->adc_reference), "no vref-supply\n");

	return sim_iio_register(board, "adc", &sim_adc_info, sim_adc_channels, SIM_RAILS);
}

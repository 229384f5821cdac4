// SPDX-License-Identifier: GPL-2.0-only
/* An I2C bus with a TMP411, whose remote channel is the DMD's sensor. */

#include <linux/i2c.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/of.h>

#include "board/thermometer.h"
#include "board/tmp411.h"
#include "core/clock.h"
#include "core/resource.h"

#define TMP411_ADDRESS		0x4c

#define TMP411_REMOTE_HIGH	0x01
#define TMP411_STATUS		0x02
#define TMP411_CONFIG_READ	0x03
#define TMP411_RATE_READ	0x04
#define TMP411_CONFIG_WRITE	0x09
#define TMP411_RATE_WRITE	0x0a
#define TMP411_REMOTE_LOW	0x10
#define TMP411_N_FACTOR		0x18
#define TMP411_MAKER_ID		0xfe
#define TMP411_DEVICE_ID	0xff

#define TMP411_STATUS_OPEN	BIT(2)
#define TMP411_CONFIG_RANGE	BIT(2)
#define TMP411_CONFIG_SHUTDOWN	BIT(6)
#define TMP411_FASTEST_RATE	7

#define ZERO_CELSIUS_MK		273150

struct sim_tmp411 {
	u8 pointer, config, rate;
	s8 n_factor;
	s32 diode_n_factor;
	bool open;
	u16 remote;
	u64 conversion_ns;
};

static u16 sim_tmp411_measure(const struct sim_board *board)
{
	const struct sim_tmp411 *chip = board->tmp411;
	s64 mk = board->sensor_mc + ZERO_CELSIUS_MK;
	s32 sixteenths;

	/* A wrong ideality factor, 1.008 * 300 / (300 - N), scales the kelvins. */
	mk = div_s64(mk * (300 - chip->n_factor), 300 - chip->diode_n_factor);
	sixteenths = DIV_ROUND_CLOSEST((s32)(mk - ZERO_CELSIUS_MK) * 16, 1000);

	if (chip->config & TMP411_CONFIG_RANGE)
		return clamp(sixteenths + 64 * 16, 0, 256 * 16 - 1) << 4;
	return clamp(sixteenths, 0, 128 * 16 - 1) << 4;
}

/* The result changes only when a conversion ends, even after a change of range. */
static void sim_tmp411_convert(struct sim_board *board)
{
	struct sim_tmp411 *chip = board->tmp411;
	u64 period_ns, into_ns;

	if (sim_fault(board, SIM_SENSOR_RESET)) {
		chip->config = 0;
		chip->n_factor = 0;
	}
	if (sim_fault(board, SIM_SENSOR_STALE))
		chip->config |= TMP411_CONFIG_SHUTDOWN;

	period_ns = 125ULL * NSEC_PER_MSEC <<
		    (TMP411_FASTEST_RATE - min_t(u8, chip->rate, TMP411_FASTEST_RATE));
	if (!div64_u64_rem(board->now_ns - chip->conversion_ns, period_ns, &into_ns))
		return;

	chip->conversion_ns = board->now_ns - into_ns;
	if (chip->config & TMP411_CONFIG_SHUTDOWN)
		return;

	/* An open diode reads as cold as can be: the worst case for a careless driver. */
	chip->open = sim_fault(board, SIM_SENSOR_OPEN);
	chip->remote = chip->open ? 0 : sim_tmp411_measure(board);
}

static const struct sim_model sim_tmp411_model = {
	.move = sim_tmp411_convert,
};

static int sim_tmp411_read(const struct sim_tmp411 *chip, unsigned int byte)
{
	switch (chip->pointer) {
	case TMP411_REMOTE_HIGH:
		return byte ? chip->remote & 0xff : chip->remote >> 8;
	case TMP411_REMOTE_LOW:
		return chip->remote & 0xff;
	case TMP411_STATUS:
		return chip->open ? TMP411_STATUS_OPEN : 0;
	case TMP411_CONFIG_READ:
		return chip->config;
	case TMP411_RATE_READ:
		return chip->rate;
	case TMP411_N_FACTOR:
		return (u8)chip->n_factor;
	case TMP411_MAKER_ID:
		return 0x55;
	case TMP411_DEVICE_ID:
		return 0x12;
	default:
		return -EIO;
	}
}

static int sim_tmp411_write(struct sim_tmp411 *chip, u8 value)
{
	switch (chip->pointer) {
	case TMP411_CONFIG_WRITE:
		chip->config = value;
		return 0;
	case TMP411_RATE_WRITE:
		chip->rate = value;
		return 0;
	case TMP411_N_FACTOR:
		chip->n_factor = value;
		return 0;
	default:
		return -EIO;
	}
}

static int sim_tmp411_message(struct sim_tmp411 *chip, struct i2c_msg *msg)
{
	int ret = msg->addr == TMP411_ADDRESS ? 0 : -ENXIO;

	for (unsigned int i = 0; ret >= 0 && i < msg->len; i++) {
		if (msg->flags & I2C_M_RD) {
			ret = sim_tmp411_read(chip, i);
			msg->buf[i] = ret;
		} else if (i) {
			ret = sim_tmp411_write(chip, msg->buf[i]);
		} else {
			chip->pointer = msg->buf[0];
		}
	}
	return min(ret, 0);
}

static int sim_i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct sim_board *board = i2c_get_adapdata(adapter);
	int ret = sim_sensor_access(board);

	guard(sim)(board);
	for (int i = 0; !ret && i < count; i++)
		ret = sim_tmp411_message(board->tmp411, &msgs[i]);
	return ret ?: count;
}

static u32 sim_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm sim_i2c_algorithm = {
	.xfer = sim_i2c_xfer,
	.functionality = sim_i2c_functionality,
};

int sim_tmp411_register(struct sim_board *board)
{
	struct i2c_adapter *adapter;

	adapter = devm_kzalloc(board->dev, sizeof(*adapter), GFP_KERNEL);
	board->tmp411 = sim_alloc(board, sizeof(*board->tmp411));
	if (!adapter || !board->tmp411)
		return -ENOMEM;

	scoped_guard(sim, board) {
		board->tmp411->diode_n_factor = (s8)sim_property(board, "diode-n-factor", 0);
		board->tmp411->rate = TMP411_FASTEST_RATE;
		board->tmp411->remote = sim_tmp411_measure(board);
		board->tmp411->conversion_ns = board->now_ns;
	}

	strscpy(adapter->name, "dlp-sim");
	adapter->owner = THIS_MODULE;
	adapter->algo = &sim_i2c_algorithm;
	adapter->dev.parent = board->dev;
	adapter->dev.of_node = of_get_child_by_name(board->dev->of_node, "i2c");
	i2c_set_adapdata(adapter, board);
	return sim_add_model(board, &sim_tmp411_model) ?: devm_i2c_add_adapter(board->dev, adapter);
}

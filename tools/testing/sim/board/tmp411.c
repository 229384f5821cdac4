// SPDX-License-Identifier: GPL-2.0-only
/* An I2C bus with a TMP411, whose remote channel is the DMD's sensor. From TI's SBOS383. */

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
#define TMP411_LOCAL_HIGH_WRITE	0x0b
#define TMP411_REMOTE_HIGH_WRITE 0x0d
#define TMP411_REMOTE_LOW	0x10
#define TMP411_N_FACTOR		0x18
#define TMP411_REMOTE_THERM	0x19
#define TMP411_RESOLUTION	0x1a
#define TMP411_LOCAL_THERM	0x20
#define TMP411_FIRST_EXTREME	0x30
#define TMP411_REMOTE_MINIMUM	0x34
#define TMP411_LAST_EXTREME	0x37
#define TMP411_MAKER_ID		0xfe
#define TMP411_DEVICE_ID	0xff

#define TMP411_STATUS_OPEN	BIT(2)
#define TMP411_CONFIG_RANGE	BIT(2)
#define TMP411_CONFIG_SHUTDOWN	BIT(6)
#define TMP411_FASTEST_RATE	7
#define TMP411_RESOLUTION_BITS	0x03
#define TMP411_RESOLUTION_RESET	0x1c
#define TMP411_LIMIT_RESET	85
#define TMP411_HYSTERESIS	10

#define ZERO_CELSIUS_MK		273150
/* The chip itself is always at this temperature. */
#define SIM_LOCAL_C		25

enum { SIM_LOCAL, SIM_REMOTE, SIM_CHANNELS };

struct sim_tmp411 {
	u8 pointer, config, rate, resolution, minimum;
	u8 high_limit[SIM_CHANNELS], therm_limit[SIM_CHANNELS];
	s8 n_factor;
	s32 diode_n_factor;
	bool open, high[SIM_CHANNELS], therm[SIM_CHANNELS];
	u16 remote;
	u64 conversion_ns;
};

static void sim_tmp411_reset(struct sim_tmp411 *chip)
{
	chip->config = 0;
	chip->n_factor = 0;
	chip->rate = TMP411_FASTEST_RATE;
	chip->resolution = TMP411_RESOLUTION_RESET;
	chip->minimum = U8_MAX;
	memset(chip->high_limit, TMP411_LIMIT_RESET, SIM_CHANNELS);
	memset(chip->therm_limit, TMP411_LIMIT_RESET, SIM_CHANNELS);
}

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

/* The limits are compared as they stand, whichever range the result is in. */
static void sim_tmp411_compare(struct sim_tmp411 *chip, int channel, int result)
{
	chip->high[channel] = result > chip->high_limit[channel];
	chip->therm[channel] = result > chip->therm_limit[channel] -
					(chip->therm[channel] ? TMP411_HYSTERESIS : 0);
}

/* The local channel takes 12.5 ms at 9 bits. The remote one has 12, and is given their time. */
static u64 sim_tmp411_period_ns(const struct sim_tmp411 *chip)
{
	unsigned int slower = TMP411_FASTEST_RATE - min_t(u8, chip->rate, TMP411_FASTEST_RATE);
	u64 busy_us = 100000 + (12500 << (chip->resolution & TMP411_RESOLUTION_BITS));

	return max(125000ULL << slower, busy_us) * NSEC_PER_USEC;
}

/* The result changes only when a conversion ends, even after a change of range. */
static void sim_tmp411_convert(struct sim_board *board)
{
	struct sim_tmp411 *chip = board->tmp411;
	u64 into_ns;

	if (sim_fault(board, SIM_SENSOR_RESET))
		sim_tmp411_reset(chip);
	if (sim_fault(board, SIM_SENSOR_FINE))
		chip->resolution |= TMP411_RESOLUTION_BITS;
	if (sim_fault(board, SIM_SENSOR_STALE))
		chip->config |= TMP411_CONFIG_SHUTDOWN;

	if (!div64_u64_rem(board->now_ns - chip->conversion_ns, sim_tmp411_period_ns(chip),
			   &into_ns))
		return;

	chip->conversion_ns = board->now_ns - into_ns;
	if (chip->config & TMP411_CONFIG_SHUTDOWN || sim_fault(board, SIM_SENSOR_UNDERVOLT))
		return;

	/* An open diode reads as cold as can be: the worst case for a careless driver. */
	chip->open = sim_fault(board, SIM_SENSOR_OPEN);
	chip->remote = chip->open ? 0 : sim_tmp411_measure(board);
	chip->minimum = min_t(u8, chip->minimum, chip->remote >> 8);
	sim_tmp411_compare(chip, SIM_REMOTE, chip->remote >> 8);
	sim_tmp411_compare(chip, SIM_LOCAL,
			   SIM_LOCAL_C + (chip->config & TMP411_CONFIG_RANGE ? 64 : 0));
}

/* ALERT is shown for as long as a high limit is passed: its latch is not modeled. */
void sim_tmp411_print_pins(const struct sim_board *board, struct seq_buf *out)
{
	const struct sim_tmp411 *chip = board->tmp411;

	seq_buf_printf(out, "sensor-alert %d\nsensor-therm %d\n",
		       chip->high[SIM_LOCAL] || chip->high[SIM_REMOTE],
		       chip->therm[SIM_LOCAL] || chip->therm[SIM_REMOTE]);
}

static const struct sim_model sim_tmp411_model = {
	.move = sim_tmp411_convert,
};

static int sim_tmp411_read(const struct sim_board *board, unsigned int byte)
{
	const struct sim_tmp411 *chip = board->tmp411;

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
	case TMP411_REMOTE_MINIMUM:
		return chip->minimum;
	case TMP411_MAKER_ID:
		return 0x55;
	case TMP411_DEVICE_ID:
		/* A TMP431 has the same maker and address. */
		return sim_fault(board, SIM_SENSOR_OTHER) ? 0x31 : 0x12;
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
	case TMP411_LOCAL_HIGH_WRITE:
	case TMP411_REMOTE_HIGH_WRITE:
		chip->high_limit[chip->pointer == TMP411_REMOTE_HIGH_WRITE] = value;
		return 0;
	case TMP411_LOCAL_THERM:
	case TMP411_REMOTE_THERM:
		chip->therm_limit[chip->pointer == TMP411_REMOTE_THERM] = value;
		return 0;
	case TMP411_RESOLUTION:
		/* The sheet allows the other bits no value but this. */
		chip->resolution = value;
		return (value & ~TMP411_RESOLUTION_BITS) == TMP411_RESOLUTION_RESET ? 0 : -EIO;
	case TMP411_FIRST_EXTREME ... TMP411_LAST_EXTREME:
		chip->minimum = U8_MAX;
		return 0;
	default:
		return -EIO;
	}
}

static int sim_tmp411_message(struct sim_board *board, struct i2c_msg *msg)
{
	int ret = msg->addr == TMP411_ADDRESS ? 0 : -ENXIO;
	struct sim_tmp411 *chip = board->tmp411;

	for (unsigned int i = 0; ret >= 0 && i < msg->len; i++) {
		if (msg->flags & I2C_M_RD) {
			ret = sim_tmp411_read(board, i);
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
		ret = sim_tmp411_message(board, &msgs[i]);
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
		sim_tmp411_reset(board->tmp411);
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

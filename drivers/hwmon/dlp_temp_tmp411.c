// SPDX-License-Identifier: GPL-2.0-only
/*
 * The remote channel of a TMP411 (TI's data sheet SBOS383). The tmp401 driver
 * knows the chip, but offers its reading to no other driver.
 */

#include <linux/delay.h>
#include <linux/i2c.h>

#include "dlp_temp.h"
#include "dlp_temp_tmp411.h"

#define TMP411_REMOTE			0x01
#define TMP411_STATUS			0x02
#define   TMP411_OPEN			BIT(2)
#define TMP411_CONFIG			0x03
#define   TMP411_EXTENDED		BIT(2)
#define   TMP411_SHUTDOWN		BIT(6)
#define TMP411_CONFIG_WRITE		0x09
#define TMP411_RATE_WRITE		0x0a
#define   TMP411_RATE_8_HZ		7
#define TMP411_LOCAL_HIGH_WRITE		0x0b
#define TMP411_REMOTE_HIGH_WRITE	0x0d
#define TMP411_N_FACTOR			0x18
#define TMP411_REMOTE_THERM		0x19
#define TMP411_RESOLUTION		0x1a
#define   TMP411_LOCAL_9_BITS		0x1c
#define TMP411_LOCAL_THERM		0x20
#define TMP411_HISTORY_RESET		0x30
#define TMP411_REMOTE_LOWEST		0x34
#define TMP411_MANUFACTURER		0xfe
#define   TMP411_TI			0x55
#define TMP411_DEVICE			0xff
#define   TMP411_A			0x12
#define   TMP411_B			0x13
#define   TMP411_C			0x10

#define TMP411_EXTENDED_ZERO_MC		64000
#define TMP411_EXTENDED_DEGREES(mc)	DIV_ROUND_UP((mc) + TMP411_EXTENDED_ZERO_MC, 1000)
/* The chip's own rating. */
#define TMP411_HIGHEST_MC		125000
/* The conversion under way, of up to 230 ms, a whole one after it, and a margin. */
#define TMP411_SETUP_MS			400

static int dlp_tmp411_set_up(struct dlp_temp *temp, u8 config)
{
	const u8 settings[][2] = {
		{ TMP411_N_FACTOR, temp->tmp411.n_factor },
		/* With a finer local channel, a conversion is too long for this rate. */
		{ TMP411_RESOLUTION, TMP411_LOCAL_9_BITS },
		{ TMP411_RATE_WRITE, TMP411_RATE_8_HZ },
		/*
		 * The extended range makes 21 C of the limits' reset value, and a board
		 * may cut its light by THERM. The array is never cooler than its sensor,
		 * so the pins now assert only where the driver has failed to act.
		 */
		{ TMP411_REMOTE_HIGH_WRITE, TMP411_EXTENDED_DEGREES(temp->part->highest_mc) },
		{ TMP411_REMOTE_THERM, TMP411_EXTENDED_DEGREES(temp->part->highest_mc) },
		{ TMP411_LOCAL_HIGH_WRITE, TMP411_EXTENDED_DEGREES(TMP411_HIGHEST_MC) },
		{ TMP411_LOCAL_THERM, TMP411_EXTENDED_DEGREES(TMP411_HIGHEST_MC) },
		{ TMP411_HISTORY_RESET, 0 },
		/* The range goes last, since it is what tells that the rest has been set. */
		{ TMP411_CONFIG_WRITE, (config & ~TMP411_SHUTDOWN) | TMP411_EXTENDED },
	};
	int ret = 0;

	for (unsigned int i = 0; !ret && i < ARRAY_SIZE(settings); i++)
		ret = i2c_smbus_write_byte_data(temp->tmp411.client, settings[i][0],
						settings[i][1]);
	temp->tmp411.ready = ktime_add_ms(ktime_get(), TMP411_SETUP_MS);

	return ret;
}

/*
 * A chip whose supply is too low still answers, with its last result. So its
 * record of the lowest result is reset after each reading, and only a conversion
 * brings that down to the result again.
 */
static int dlp_tmp411_check_new(struct i2c_client *client, u8 degrees)
{
	int lowest = i2c_smbus_read_byte_data(client, TMP411_REMOTE_LOWEST);

	if (lowest < 0)
		return lowest;
	if (lowest > degrees)
		return -ESTALE;

	return i2c_smbus_write_byte_data(client, TMP411_HISTORY_RESET, 0);
}

/*
 * Returns -EINPROGRESS while the chip starts, -ENOLINK for an open diode, -ESTALE
 * if there has been no conversion since the last reading, or the bus's error.
 */
int dlp_tmp411_read(struct dlp_temp *temp, int *mc)
{
	struct i2c_client *client = temp->tmp411.client;
	int value, status, config;

	if (ktime_before(ktime_get(), temp->tmp411.ready))
		return -EINPROGRESS;

	value = i2c_smbus_read_word_swapped(client, TMP411_REMOTE);
	if (value < 0)
		return value;

	status = i2c_smbus_read_byte_data(client, TMP411_STATUS);
	if (status < 0)
		return status;

	/* A chip that was reset reads 64 degrees low, and one that is shut down, stale. */
	config = i2c_smbus_read_byte_data(client, TMP411_CONFIG);
	if (config < 0)
		return config;
	if ((config & (TMP411_EXTENDED | TMP411_SHUTDOWN)) != TMP411_EXTENDED)
		return dlp_tmp411_set_up(temp, config) ?: -EINPROGRESS;

	if (status & TMP411_OPEN)
		return -ENOLINK;

	*mc = DIV_ROUND_CLOSEST(value * 1000, 256) - TMP411_EXTENDED_ZERO_MC;

	return dlp_tmp411_check_new(client, value >> 8);
}

int dlp_tmp411_init(struct dlp_temp *temp)
{
	struct i2c_client *client = temp->tmp411.client;
	struct device *dev = temp->dev;
	int ret;

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_SMBUS_BYTE_DATA |
						      I2C_FUNC_SMBUS_READ_WORD_DATA))
		return dev_err_probe(dev, -EOPNOTSUPP, "the bus cannot read words\n");

	ret = i2c_smbus_read_byte_data(client, TMP411_MANUFACTURER);
	if (ret == TMP411_TI)
		ret = i2c_smbus_read_byte_data(client, TMP411_DEVICE);
	else if (ret >= 0)
		ret = -ENODEV;
	if (ret < 0)
		return dev_err_probe(dev, ret, "reg: no TMP411 answers at 0x%02x\n", client->addr);

	/* TI's other sensors give these registers other meanings. */
	if (ret != TMP411_A && ret != TMP411_B && ret != TMP411_C)
		return dev_err_probe(dev, -ENODEV,
				     "reg: no TMP411 answers at 0x%02x, but TI's device 0x%02x\n",
				     client->addr, ret);

	ret = i2c_smbus_read_byte_data(client, TMP411_CONFIG);
	if (ret >= 0)
		ret = dlp_tmp411_set_up(temp, ret);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set up the TMP411\n");

	msleep(TMP411_SETUP_MS);

	return 0;
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sensor: the remote channel of a TMP411, or an IIO channel. The tmp401
 * driver knows the first, but offers its reading to no other driver.
 */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/iio/consumer.h>

#include "dlp_temp.h"
#include "dlp_temp_sensor.h"

#define TMP411_REMOTE		0x01
#define TMP411_STATUS		0x02
#define   TMP411_OPEN		BIT(2)
#define TMP411_CONFIG		0x03
#define   TMP411_EXTENDED	BIT(2)
#define   TMP411_SHUTDOWN	BIT(6)
#define TMP411_CONFIG_WRITE	0x09
#define TMP411_RATE_WRITE	0x0a
#define   TMP411_RATE_8_HZ	7
#define TMP411_N_FACTOR		0x18
#define TMP411_MANUFACTURER	0xfe
#define   TMP411_TI		0x55

#define TMP411_EXTENDED_ZERO_MC	64000
/* The conversion under way, a whole one after it, and a margin. */
#define TMP411_SETUP_MS		300

/* No DMD that still works is outside these. */
#define DLP_SENSOR_MIN_MC	(-60000)
#define DLP_SENSOR_MAX_MC	200000

static int tmp411_set_up(struct dlp_temp *temp, u8 config)
{
	struct i2c_client *client = temp->tmp411;
	int ret;

	/* The range goes last, since it is what tells that the rest has been set. */
	ret = i2c_smbus_write_byte_data(client, TMP411_N_FACTOR, temp->n_factor) ?:
	      i2c_smbus_write_byte_data(client, TMP411_RATE_WRITE, TMP411_RATE_8_HZ) ?:
	      i2c_smbus_write_byte_data(client, TMP411_CONFIG_WRITE,
					(config & ~TMP411_SHUTDOWN) | TMP411_EXTENDED);
	temp->tmp411_ready = ktime_add_ms(ktime_get(), TMP411_SETUP_MS);

	return ret;
}

static int tmp411_read(struct dlp_temp *temp, int *mc)
{
	struct i2c_client *client = temp->tmp411;
	int value, status, config;

	if (ktime_before(ktime_get(), temp->tmp411_ready))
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
		return tmp411_set_up(temp, config) ?: -EINPROGRESS;

	if (status & TMP411_OPEN)
		return -ENOLINK;

	*mc = DIV_ROUND_CLOSEST(value * 1000, 256) - TMP411_EXTENDED_ZERO_MC;

	return 0;
}

static int tmp411_init(struct dlp_temp *temp)
{
	struct i2c_client *client = temp->tmp411;
	int ret;

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_SMBUS_BYTE_DATA |
						      I2C_FUNC_SMBUS_READ_WORD_DATA))
		return dev_err_probe(temp->dev, -EOPNOTSUPP, "the bus cannot read words\n");

	ret = i2c_smbus_read_byte_data(client, TMP411_MANUFACTURER);
	if (ret != TMP411_TI)
		return dev_err_probe(temp->dev, ret < 0 ? ret : -ENODEV,
				     "reg: no TMP411 answers at 0x%02x\n", client->addr);

	ret = i2c_smbus_read_byte_data(client, TMP411_CONFIG);
	if (ret >= 0)
		ret = tmp411_set_up(temp, ret);
	if (ret)
		return dev_err_probe(temp->dev, ret, "cannot set up the TMP411\n");

	msleep(TMP411_SETUP_MS);

	return 0;
}

int dlp_sensor_init(struct dlp_temp *temp)
{
	enum iio_chan_type type;

	if (temp->tmp411)
		return tmp411_init(temp);

	temp->channel = devm_iio_channel_get(temp->dev, NULL);
	if (IS_ERR(temp->channel))
		return dev_err_probe(temp->dev, PTR_ERR(temp->channel), "cannot get io-channels\n");

	if (iio_get_channel_type(temp->channel, &type) || type != IIO_TEMP)
		return dev_err_probe(temp->dev, -EINVAL, "io-channels is not a temperature\n");

	return 0;
}

/*
 * Returns -EINPROGRESS while the sensor starts, -ENOLINK for an open diode,
 * -ERANGE for a reading that cannot be true, or the bus's error.
 */
int dlp_sensor_read(struct dlp_temp *temp, int *mc)
{
	int ret;

	ret = temp->tmp411 ? tmp411_read(temp, mc) : iio_read_channel_processed(temp->channel, mc);
	if (ret < 0)
		return ret;

	return *mc < DLP_SENSOR_MIN_MC || *mc > DLP_SENSOR_MAX_MC ? -ERANGE : 0;
}

// SPDX-License-Identifier: GPL-2.0-only
/* The I2C front of the DLPC23x bridge. */

#include <linux/i2c.h>
#include <linux/module.h>

#include "dlpc23x_drv.h"
#include "dlpc23x_ids.h"

/* Each frame has its own start and stop. */
static int dlpc23x_i2c_transfer(struct device *dev, const u8 *frame, size_t size, u8 *reply,
				size_t reply_size)
{
	struct i2c_client *client = to_i2c_client(dev);
	int ret;

	ret = i2c_master_send(client, frame, size);
	if (ret >= 0 && reply_size)
		ret = i2c_master_recv(client, reply, reply_size);

	return min(ret, 0);
}

static const struct dlpc23x_bus dlpc23x_i2c_bus = {
	.transfer = dlpc23x_i2c_transfer,
};

static int dlpc23x_i2c_probe(struct i2c_client *client)
{
	if (!i2c_check_functionality(client->adapter, I2C_FUNC_I2C))
		return dev_err_probe(&client->dev, -EOPNOTSUPP, "the bus has only SMBus\n");

	return dlpc23x_probe(&client->dev, &dlpc23x_i2c_bus, client->irq);
}

static void dlpc23x_i2c_shutdown(struct i2c_client *client)
{
	dlpc23x_shutdown(&client->dev);
}

MODULE_DEVICE_TABLE(of, dlpc23x_of_match);

static struct i2c_driver dlpc23x_i2c_driver = {
	.probe = dlpc23x_i2c_probe,
	.shutdown = dlpc23x_i2c_shutdown,
	.driver = {
		.name = "dlpc23x",
		.of_match_table = dlpc23x_of_match,
		.dev_groups = dlpc23x_groups,
		.pm = pm_sleep_ptr(&dlpc23x_pm_ops),
	},
};
module_i2c_driver(dlpc23x_i2c_driver);

MODULE_DESCRIPTION("TI DLPC230 and DLPC231 on I2C");
MODULE_LICENSE("GPL");

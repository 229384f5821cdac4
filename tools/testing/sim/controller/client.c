// SPDX-License-Identifier: GPL-2.0-only
/* A controller board's debugfs "send": a client of the DLPC23x's bus. */

#include <linux/fs.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/spi/spi.h>
#include <linux/uaccess.h>

#include "controller/client.h"
#include "controller/controller.h"

struct sim_client {
	struct device *dev;
	u8 tx[SIM_BUS_BYTES], rx[SIM_BUS_BYTES];
};

static int sim_bus_open(struct inode *inode, struct file *file)
{
	struct sim_controller *controller = ((struct sim_board *)inode->i_private)->controller;
	struct sim_client *client __free(kfree) = kzalloc(sizeof(*client), GFP_KERNEL);

	if (!client)
		return -ENOMEM;

	if (controller->spi)
		client->dev = device_find_any_child(&controller->spi->dev);
	else if (controller->i2c)
		client->dev = device_find_any_child(&controller->i2c->dev);
	if (!client->dev)
		return -ENODEV;

	file->private_data = no_free_ptr(client);
	return 0;
}

static ssize_t sim_bus_write(struct file *file, const char __user *from, size_t size, loff_t *at)
{
	struct sim_client *client = file->private_data;
	struct spi_transfer transfer = { .tx_buf = client->tx, .rx_buf = client->rx, .len = size };

	if (size > sizeof(client->tx))
		return -EMSGSIZE;
	if (copy_from_user(client->tx, from, size))
		return -EFAULT;

	if (i2c_verify_client(client->dev))
		return i2c_master_send(to_i2c_client(client->dev), client->tx, size);
	return spi_sync_transfer(to_spi_device(client->dev), &transfer, 1) ?: (ssize_t)size;
}

/* On SPI, gives what came back during the last write. */
static ssize_t sim_bus_read(struct file *file, char __user *to, size_t size, loff_t *at)
{
	struct sim_client *client = file->private_data;
	int ret = min(size, sizeof(client->rx));

	if (i2c_verify_client(client->dev))
		ret = i2c_master_recv(to_i2c_client(client->dev), client->rx, ret);
	return ret > 0 && copy_to_user(to, client->rx, ret) ? -EFAULT : ret;
}

static int sim_bus_release(struct inode *inode, struct file *file)
{
	struct sim_client *client = file->private_data;

	put_device(client->dev);
	kfree(client);
	return 0;
}

const struct file_operations sim_bus_fops = {
	.owner = THIS_MODULE,
	.open = sim_bus_open,
	.read = sim_bus_read,
	.write = sim_bus_write,
	.release = sim_bus_release,
};

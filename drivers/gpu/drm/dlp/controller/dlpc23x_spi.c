// SPDX-License-Identifier: GPL-2.0-only
/* The SPI front of the DLPC23x bridge. */

#include <linux/module.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "dlpc23x_drv.h"
#include "dlpc23x_ids.h"

#define DLPC23X_SPI_MAX_HZ	10000000

/* The reply comes under the same chip select, one byte behind the frame. */
static int dlpc23x_spi_transfer(struct device *dev, const u8 *frame, size_t size, u8 *reply,
				size_t reply_size)
{
	struct spi_transfer transfer = { .len = max(size, 1 + reply_size) };
	u8 *tx = kzalloc(transfer.len, GFP_KERNEL);
	u8 *rx = kzalloc(transfer.len, GFP_KERNEL);
	int ret = -ENOMEM;

	if (tx && rx) {
		transfer.tx_buf = memcpy(tx, frame, size);
		transfer.rx_buf = rx;
		ret = spi_sync_transfer(to_spi_device(dev), &transfer, 1);
		memcpy(reply, rx + 1, reply_size);
	}

	kfree(tx);
	kfree(rx);

	return ret;
}

static const struct dlpc23x_bus dlpc23x_spi_bus = {
	.transfer = dlpc23x_spi_transfer,
	.acknowledges = true,
};

static int dlpc23x_spi_probe(struct spi_device *spi)
{
	int ret;

	if (!spi->max_speed_hz || spi->max_speed_hz > DLPC23X_SPI_MAX_HZ) {
		spi->max_speed_hz = DLPC23X_SPI_MAX_HZ;
		ret = spi_setup(spi);
		if (ret)
			return dev_err_probe(&spi->dev, ret, "the bus cannot run at 10 MHz\n");
	}

	return dlpc23x_probe(&spi->dev, &dlpc23x_spi_bus, spi->irq);
}

static void dlpc23x_spi_shutdown(struct spi_device *spi)
{
	dlpc23x_shutdown(&spi->dev);
}

MODULE_DEVICE_TABLE(of, dlpc23x_of_match);

static const struct spi_device_id dlpc23x_spi_ids[] = {
#define DLP_PART(...)
#define DLP_DRIVEN_PART(dlpc, ...) { dlpc },
#include "../format/dlp_part_table.h"
	{ }
};
MODULE_DEVICE_TABLE(spi, dlpc23x_spi_ids);

static struct spi_driver dlpc23x_spi_driver = {
	.probe = dlpc23x_spi_probe,
	.shutdown = dlpc23x_spi_shutdown,
	.id_table = dlpc23x_spi_ids,
	.driver = {
		.name = "dlpc23x",
		.of_match_table = dlpc23x_of_match,
		.dev_groups = dlpc23x_groups,
		.pm = pm_sleep_ptr(&dlpc23x_pm_ops),
	},
};
module_spi_driver(dlpc23x_spi_driver);

MODULE_DESCRIPTION("TI DLPC230 and DLPC231 on SPI");
MODULE_LICENSE("GPL");

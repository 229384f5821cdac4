// SPDX-License-Identifier: GPL-2.0-only
/* The SPI front of the DLPC23x bridge. */

#include <linux/module.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "dlpc23x_device.h"
#include "dlpc23x_drv.h"
#include "dlpc23x_ids.h"

#define DLPC23X_SPI_MAX_HZ	10000000

/* The longest transfer is a read, whose reply comes one byte behind the frame. */
#define DLPC23X_SPI_BYTES	(1 + DLPC23X_READ_BYTES(DLPC23X_MAX_READ))

/* The buffers are allocated once, so that a lack of memory cannot fail or delay a command. */
struct dlpc23x_spi {
	struct dlpc23x_bus bus;
	u8 tx[DLPC23X_SPI_BYTES] __aligned(ARCH_DMA_MINALIGN);
	u8 rx[DLPC23X_SPI_BYTES] __aligned(ARCH_DMA_MINALIGN);
};

/* The reply comes under the same chip select. */
static int dlpc23x_spi_transfer(struct device *dev, const u8 *frame, size_t size, u8 *reply,
				size_t reply_size)
{
	struct dlpc23x *dlpc = dev_get_drvdata(dev);
	struct dlpc23x_spi *front = container_of(dlpc->bus, struct dlpc23x_spi, bus);
	struct spi_transfer transfer = {
		.tx_buf = front->tx,
		.rx_buf = front->rx,
		.len = max(size, 1 + reply_size),
	};
	int ret;

	memcpy_and_pad(front->tx, transfer.len, frame, size, 0);
	ret = spi_sync_transfer(to_spi_device(dev), &transfer, 1);
	memcpy(reply, front->rx + 1, reply_size);

	return ret;
}

static int dlpc23x_spi_probe(struct spi_device *spi)
{
	struct dlpc23x_spi *front = devm_kzalloc(&spi->dev, sizeof(*front), GFP_KERNEL);
	int ret;

	if (!front)
		return -ENOMEM;

	front->bus.transfer = dlpc23x_spi_transfer;
	front->bus.acknowledges = true;

	if (!spi->max_speed_hz || spi->max_speed_hz > DLPC23X_SPI_MAX_HZ) {
		spi->max_speed_hz = DLPC23X_SPI_MAX_HZ;
		ret = spi_setup(spi);
		if (ret)
			return dev_err_probe(&spi->dev, ret, "the bus cannot run at 10 MHz\n");
	}

	return dlpc23x_probe(&spi->dev, &front->bus, spi->irq);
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

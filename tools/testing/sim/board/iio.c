// SPDX-License-Identifier: GPL-2.0-only
/* An IIO device, for the child of the board's node that has its name. */

#include <linux/property.h>

#include "board/iio.h"

int sim_iio_register(struct sim_board *board, const char *name, const struct iio_info *info,
		     const struct iio_chan_spec *channels, int count)
{
	struct iio_dev *iio = devm_iio_device_alloc(board->dev, 0);

	if (!iio)
		return -ENOMEM;

	iio->name = name;
	iio->info = info;
	iio->modes = INDIO_DIRECT_MODE;
	iio->channels = channels;
	iio->num_channels = count;
	iio_device_set_drvdata(iio, board);
	device_set_node(&iio->dev, device_get_named_child_node(board->dev, name));
	/* No driver will bind to this node, so its consumers must not wait for one. */
	fwnode_dev_initialized(dev_fwnode(&iio->dev), true);
	return devm_iio_device_register(board->dev, iio);
}

/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_IIO_H
#define DLP_SIM_BOARD_IIO_H

#include <linux/iio/iio.h>

#include "core/sim.h"

#define SIM_CHANNEL(kind, number) {						\
	.type = kind,								\
	.indexed = 1,								\
	.channel = number,							\
	.info_mask_separate = BIT(IIO_CHAN_INFO_RAW) | BIT(IIO_CHAN_INFO_SCALE),\
}

int sim_iio_register(struct sim_board *board, const char *name, const struct iio_info *info,
		     const struct iio_chan_spec *channels, int count);

#endif

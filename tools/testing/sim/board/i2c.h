/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_I2C_H
#define DLP_SIM_BOARD_I2C_H

#include <linux/i2c.h>

#include "core/sim.h"

/* A bus with one chip on it. */
struct sim_i2c {
	struct sim_board *board;
	u16 address;
	/* Is asked once for each transfer to the chip, and may sleep. An error ends it there. */
	int (*answer)(struct sim_i2c *bus, const struct i2c_msg *msgs, int count);
	/* Takes or fills a message as it ends, under the board's lock. */
	void (*message)(struct sim_i2c *bus, struct i2c_msg *msg);
	struct i2c_adapter adapter;
};

int sim_i2c_add(struct sim_i2c *bus, struct device_node *node);

#endif

// SPDX-License-Identifier: GPL-2.0-only
/* An I2C bus whose transfers take their time on the wire, while the caller sleeps. */

#include <linux/delay.h>
#include <linux/module.h>

#include "board/i2c.h"
#include "core/clock.h"

#define SIM_I2C_KHZ		400
#define SIM_I2C_SLOW_KHZ	10

/* A byte takes nine clocks, and a start or a stop one. */
static void sim_i2c_clock(struct sim_board *board, unsigned int bytes)
{
	unsigned int khz = sim_fault(board, SIM_SLOW_BUS) ? SIM_I2C_SLOW_KHZ : SIM_I2C_KHZ;
	unsigned int us = DIV_ROUND_UP((9 * bytes + 1) * USEC_PER_MSEC, khz);

	usleep_range(us, us + 1);
}

static int sim_i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct sim_i2c *bus = container_of(adapter, struct sim_i2c, adapter);
	int ret = msgs->addr == bus->address ? bus->answer(bus, msgs, count) : -ENXIO;

	if (ret) {
		sim_i2c_clock(bus->board, 1);
		return ret;
	}

	for (int i = 0; i < count; i++) {
		sim_i2c_clock(bus->board, 1 + msgs[i].len);
		scoped_guard(sim, bus->board)
			bus->message(bus, &msgs[i]);
	}
	return count;
}

static u32 sim_i2c_abilities(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm sim_i2c_wire = {
	.xfer = sim_i2c_transfer,
	.functionality = sim_i2c_abilities,
};

/* The chip's own driver probes from @node's child. */
int sim_i2c_add(struct sim_i2c *bus, struct device_node *node)
{
	struct i2c_adapter *adapter = &bus->adapter;

	snprintf(adapter->name, sizeof(adapter->name), "dlp-sim-%pOFn", node);
	adapter->owner = THIS_MODULE;
	adapter->algo = &sim_i2c_wire;
	adapter->dev.parent = bus->board->dev;
	adapter->dev.of_node = node;
	return devm_i2c_add_adapter(bus->board->dev, adapter);
}

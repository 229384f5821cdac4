/* SPDX-License-Identifier: GPL-2.0-only */
/* What the core of the DLPC23x bridge offers its SPI and I2C fronts. */

#ifndef DLPC23X_BUS_H
#define DLPC23X_BUS_H

#include <linux/pm.h>

struct device;

/**
 * struct dlpc23x_bus - a way to the controller
 * @transfer: sends one frame, and takes @reply_size bytes of reply, if any
 * @acknowledges: a write has a reply too
 */
struct dlpc23x_bus {
	int (*transfer)(struct device *dev, const u8 *frame, size_t size, u8 *reply,
			size_t reply_size);
	bool acknowledges;
};

extern const struct dev_pm_ops dlpc23x_pm_ops;
extern const struct attribute_group *dlpc23x_groups[];

int dlpc23x_probe(struct device *dev, const struct dlpc23x_bus *bus, int irq);
void dlpc23x_shutdown(struct device *dev);

#endif

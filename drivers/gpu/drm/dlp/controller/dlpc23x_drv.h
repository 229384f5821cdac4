/* SPDX-License-Identifier: GPL-2.0-only */
/* What the core of the DLPC23x bridge offers its SPI and I2C fronts. */

#ifndef DLPC23X_DRV_H
#define DLPC23X_DRV_H

#include <linux/pm.h>

#include "dlpc23x_bus.h"
#include "dlpc23x_sysfs.h"

extern const struct dev_pm_ops dlpc23x_pm_ops;

int dlpc23x_probe(struct device *dev, const struct dlpc23x_bus *bus, int irq);
void dlpc23x_shutdown(struct device *dev);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_BUS_H
#define DLPC23X_BUS_H

#include <linux/types.h>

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

#endif

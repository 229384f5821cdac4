/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_IDS_H
#define DLPC23X_IDS_H

#include <linux/mod_devicetable.h>

/* Each controller, with the name of the DMD that it drives. */
static const struct of_device_id dlpc23x_of_match[] = {
	{ .compatible = "ti,dlpc230s-q1", .data = "dlp5530s-q1" },
	{ .compatible = "ti,dlpc231-q1", .data = "dlp4621-q1" },
	{ .compatible = "ti,dlpc231s-q1", .data = "dlp4620s-q1" },
	{ }
};

#endif

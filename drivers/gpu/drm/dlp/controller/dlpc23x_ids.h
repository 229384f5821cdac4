/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_IDS_H
#define DLPC23X_IDS_H

#include <linux/mod_devicetable.h>

/* For the SPI and I2C fronts alike. */
static const struct of_device_id dlpc23x_of_match[] = {
#define DLP_PART(...)
#define DLP_DRIVEN_PART(dlpc, ...) { .compatible = "ti," dlpc },
#include "../format/dlp_part_table.h"
	{ }
};

#endif

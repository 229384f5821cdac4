/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_CONTROLLER_CLIENT_H
#define DLP_SIM_CONTROLLER_CLIENT_H

#include <linux/fs.h>

extern const struct file_operations sim_bus_fops;

#endif

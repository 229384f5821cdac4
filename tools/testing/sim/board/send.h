/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_BOARD_SEND_H
#define DLP_SIM_BOARD_SEND_H

#include <linux/fs.h>

extern const struct file_operations sim_send_fops;

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_DEBUGFS_H
#define DLP_SIM_DEBUGFS_H

#include "core/sim.h"

struct dentry;

int sim_debugfs_register(struct sim_board *board, struct dentry *root);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SHIM_LINUX_HASH_H
#define DLP_SHIM_LINUX_HASH_H

#define GOLDEN_RATIO_64	0x61c8864680b583ebULL

#endif

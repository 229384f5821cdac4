/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SHIM_LINUX_EXPORT_H
#define DLP_SHIM_LINUX_EXPORT_H

#define EXPORT_SYMBOL_GPL(symbol)

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SHIM_LINUX_STRING_H
#define DLP_SHIM_LINUX_STRING_H

#include <string.h>

#endif

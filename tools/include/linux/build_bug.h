/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SHIM_LINUX_BUILD_BUG_H
#define DLP_SHIM_LINUX_BUILD_BUG_H

#include <stddef.h>

#undef static_assert
#define static_assert(condition)	_Static_assert(condition, #condition)

#endif

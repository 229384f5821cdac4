/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SHIM_ASM_BYTEORDER_H
#define DLP_SHIM_ASM_BYTEORDER_H

#include <endian.h>

#define cpu_to_le16(x)	htole16(x)
#define cpu_to_le32(x)	htole32(x)

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SHIM_LINUX_UNALIGNED_H
#define DLP_SHIM_LINUX_UNALIGNED_H

#include <endian.h>
#include <linux/types.h>

#define get_unaligned(p)	(((const struct __packed { typeof(*(p)) v; } *)(p))->v)
#define put_unaligned(value, p)	(((struct __packed { typeof(*(p)) v; } *)(p))->v = (value))

#define get_unaligned_le16(p)	le16toh(get_unaligned((const u16 *)(p)))
#define get_unaligned_le32(p)	le32toh(get_unaligned((const u32 *)(p)))

#endif

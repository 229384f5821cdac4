/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SHIM_LINUX_TYPES_H
#define DLP_SHIM_LINUX_TYPES_H

#include_next <linux/types.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/cdefs.h>

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;
typedef __s16 s16;

#define __aligned(x)	__attribute__((aligned(x)))
#define __noreturn	__attribute__((__noreturn__))
#define __packed	__attribute__((packed))
#define __printf(a, b)	__attribute__((__format__(__printf__, a, b)))
#define fallthrough	__attribute__((__fallthrough__))
#define noinline	__attribute__((__noinline__))
#define unlikely(x)	__builtin_expect(!!(x), 0)

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* Found only on kernels without this header, where <linux/dlp/compat.h> stands in for it. */

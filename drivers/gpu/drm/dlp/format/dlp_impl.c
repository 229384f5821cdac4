// SPDX-License-Identifier: GPL-2.0-only
/* Chooses the inner loops. */

#include <linux/export.h>
#include <linux/module.h>

#include "dlp_impl.h"
#include "dlp_loops.h"
#include "dlp_portable.h"
#include "neon/dlp_neon.h"

const struct dlp_impl *dlp_impl_best(void)
{
	return dlp_impl_neon() ?: dlp_impl_portable();
}
EXPORT_SYMBOL_GPL(dlp_impl_best);

const char *dlp_impl_name(const struct dlp_impl *impl)
{
	return impl->name;
}
EXPORT_SYMBOL_GPL(dlp_impl_name);

MODULE_DESCRIPTION("Bit-plane formatter for TI DLP micromirror devices");
MODULE_LICENSE("GPL");

// SPDX-License-Identifier: GPL-2.0-only
/* Chooses the inner loops. */

#include <linux/export.h>
#include <linux/module.h>

#include "dlp_neon.h"

#if defined(CONFIG_KERNEL_MODE_NEON) && !defined(CONFIG_CPU_BIG_ENDIAN)

#include <linux/fpu.h>

/* These are here because an object that is built for NEON may use it anywhere. */
static void neon_begin(void)
{
	kernel_fpu_begin();
}

static void neon_end(void)
{
	kernel_fpu_end();
}

static const struct dlp_impl neon = {
	.name = "neon",
	.begin = neon_begin,
	.end = neon_end,
	.unpack = dlp_neon_unpack,
	.decode = dlp_neon_decode,
	.luma = dlp_neon_luma,
	.blend = dlp_neon_blend,
	.resample = dlp_neon_resample,
	.pack = dlp_neon_pack,
	.filter = {
		[DLP_FILTER_NATIVE] = dlp_neon_filter_native,
		[DLP_FILTER_HALF] = dlp_neon_filter_half,
		[DLP_FILTER_QUINCUNX] = dlp_neon_filter_quincunx,
	},
	.accumulate = dlp_neon_accumulate,
#ifdef CONFIG_ARM64
	.unpack_light = dlp_neon_unpack_light,
	.pack_pixels = dlp_neon_pack_pixels,
#endif
};

static const struct dlp_impl *simd_impl(void)
{
	return kernel_fpu_available() ? &neon : NULL;
}

#else

static const struct dlp_impl *simd_impl(void)
{
	return NULL;
}

#endif

const struct dlp_impl *dlp_impl_best(void)
{
	return simd_impl() ?: dlp_impl_portable();
}
EXPORT_SYMBOL_GPL(dlp_impl_best);

const char *dlp_impl_name(const struct dlp_impl *impl)
{
	return impl->name;
}
EXPORT_SYMBOL_GPL(dlp_impl_name);

MODULE_DESCRIPTION("Bit-plane formatter for TI DLP micromirror devices");
MODULE_LICENSE("GPL");

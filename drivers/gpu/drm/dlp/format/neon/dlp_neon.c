// SPDX-License-Identifier: GPL-2.0-only
/* The table of NEON loops. This object alone is built without NEON. */

#include <linux/fpu.h>

#include "dlp_neon.h"
#include "dlp_neon_compose.h"
#include "dlp_neon_loops.h"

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
	.unpack_light = dlp_neon_unpack_light,
	.luma = dlp_neon_luma,
	.resample = dlp_neon_resample,
	.pack = dlp_neon_pack,
	.filter = {
		[DLP_FILTER_NATIVE] = dlp_neon_filter_native,
		[DLP_FILTER_HALF] = dlp_neon_filter_half,
		[DLP_FILTER_QUINCUNX] = dlp_neon_filter_quincunx,
		[DLP_FILTER_SUB_IMAGE] = dlp_neon_filter_sub_image,
	},
	.differ = dlp_neon_differ,
	.fetch = dlp_neon_fetch,
	.accumulate = dlp_neon_accumulate,
	.compose = &dlp_neon_compose,
#ifdef CONFIG_ARM64
	.pack_pixels = dlp_neon_pack_pixels,
#endif
};

const struct dlp_impl *dlp_impl_neon(void)
{
	return kernel_fpu_available() ? &neon : NULL;
}

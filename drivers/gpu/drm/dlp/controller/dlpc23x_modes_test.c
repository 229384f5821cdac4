// SPDX-License-Identifier: GPL-2.0-only

#include <kunit/test.h>

#include <drm/drm_modes.h>

#include "../format/dlp_part.h"

/* These functions are pure, and their module exports none of them. */
#ifdef MODULE
#include "dlpc23x_modes.c"
#else
#include "dlpc23x_modes.h"
#endif

/* The syncs are those of TI's table, but for the two that it gives as 8 where 32 are left. */
struct dlpc23x_size_case {
	const char *name;
	const char *part;
	u16 width, height;
	u16 hsync, vsync;
};

static const struct dlpc23x_size_case dlpc23x_sizes[] = {
	{ "4620S 480x240", "dlp4620s-q1", 480, 240, 32, 10 },
	{ "4620S half", "dlp4620s-q1", 960, 480, 96, 10 },
	{ "4620S native", "dlp4620s-q1", 960, 960, 32, 10 },
	{ "4620S 1220x610", "dlp4620s-q1", 1220, 610, 32, 10 },
	{ "4620S 1358x566", "dlp4620s-q1", 1358, 566, 8, 10 },
	{ "4620S quincunx", "dlp4620s-q1", 1920, 960 },
	{ "4620S 576x288", "dlp4620s-q1", 576, 288 },
	{ "4621 half", "dlp4621-q1", 960, 480, 96, 10 },
	{ "4621 1220x610", "dlp4621-q1", 1220, 610 },
	{ "5530S 576x288", "dlp5530s-q1", 576, 288, 8, 8 },
	{ "5530S half", "dlp5530s-q1", 1152, 576, 8, 8 },
	{ "5530S native", "dlp5530s-q1", 1152, 1152, 8, 8 },
	{ "5530S quincunx", "dlp5530s-q1", 2304, 1152 },
	{ "5530S 480x240", "dlp5530s-q1", 480, 240 },
};

KUNIT_ARRAY_PARAM_DESC(dlpc23x_size, dlpc23x_sizes, name);

static void dlpc23x_test_size(struct kunit *test)
{
	const struct dlpc23x_size_case *want = test->param_value;
	struct drm_display_mode mode = { };
	bool taken;

	taken = dlpc23x_typical_timings(&mode, dlp_part_find(want->part), want->width,
					want->height);
	KUNIT_ASSERT_EQ(test, taken, want->hsync > 0);
	if (!taken)
		return;

	KUNIT_EXPECT_EQ(test, mode.hsync_end - mode.hsync_start, want->hsync);
	KUNIT_EXPECT_EQ(test, mode.vsync_end - mode.vsync_start, want->vsync);
	KUNIT_EXPECT_EQ(test, drm_mode_vrefresh(&mode), 60);
	KUNIT_EXPECT_NULL(test, dlpc23x_refuse_timings(&mode));
}

struct dlpc23x_timings_case {
	const char *name;
	u16 hfront, hsync, hback, vfront, vsync, vback;
	u16 decihertz;
	bool refused;
};

static const struct dlpc23x_timings_case dlpc23x_timings[] = {
	{ "least porches", 8, 55, 1, 1, 12, 1, 600 },
	{ "least syncs", 55, 8, 1, 12, 1, 1, 600 },
	{ "longest line", 8, 8, 6817, 1, 1, 12, 600 },
	{ "slowest", 8, 8, 48, 1, 1, 12, 581 },
	{ "fastest", 8, 8, 48, 1, 1, 12, 610 },
	{ "too slow", 8, 8, 48, 1, 1, 12, 579, true },
	{ "too fast", 8, 8, 48, 1, 1, 12, 611, true },
	{ "long line", 8, 8, 6818, 1, 1, 12, 600, true },
	{ "horizontal blanking", 8, 8, 47, 1, 1, 12, 600, true },
	{ "horizontal front porch", 7, 8, 49, 1, 1, 12, 600, true },
	{ "horizontal sync", 8, 7, 49, 1, 1, 12, 600, true },
	{ "horizontal back porch", 56, 8, 0, 1, 1, 12, 600, true },
	{ "vertical blanking", 8, 8, 48, 1, 1, 11, 600, true },
	{ "vertical front porch", 8, 8, 48, 0, 1, 13, 600, true },
	{ "vertical sync", 8, 8, 48, 1, 0, 13, 600, true },
	{ "vertical back porch", 8, 8, 48, 13, 1, 0, 600, true },
};

KUNIT_ARRAY_PARAM_DESC(dlpc23x_timing, dlpc23x_timings, name);

static void dlpc23x_test_timings(struct kunit *test)
{
	const struct dlpc23x_timings_case *want = test->param_value;
	struct drm_display_mode mode = { .hdisplay = 1358, .vdisplay = 566 };

	mode.hsync_start = mode.hdisplay + want->hfront;
	mode.hsync_end = mode.hsync_start + want->hsync;
	mode.htotal = mode.hsync_end + want->hback;
	mode.vsync_start = mode.vdisplay + want->vfront;
	mode.vsync_end = mode.vsync_start + want->vsync;
	mode.vtotal = mode.vsync_end + want->vback;
	mode.clock = div_u64((u64)mode.htotal * mode.vtotal * want->decihertz, 10000);

	KUNIT_EXPECT_EQ(test, !!dlpc23x_refuse_timings(&mode), want->refused);
}

static void dlpc23x_test_bezel(struct kunit *test)
{
	static const struct drm_display_mode half = { .hdisplay = 960, .vdisplay = 480 };
	static const struct drm_display_mode wide = { .hdisplay = 1358, .vdisplay = 566 };

	KUNIT_EXPECT_NULL(test, dlpc23x_refuse_bezel(&half, -96, 240));
	KUNIT_EXPECT_NULL(test, dlpc23x_refuse_bezel(&half, 2, -4));
	KUNIT_EXPECT_NULL(test, dlpc23x_refuse_bezel(&wide, 128, -280));
	KUNIT_EXPECT_NOT_NULL(test, dlpc23x_refuse_bezel(&half, 98, 0));
	KUNIT_EXPECT_NOT_NULL(test, dlpc23x_refuse_bezel(&half, S32_MIN, 0));
	KUNIT_EXPECT_NOT_NULL(test, dlpc23x_refuse_bezel(&half, 0, -244));
	KUNIT_EXPECT_NOT_NULL(test, dlpc23x_refuse_bezel(&half, -1, 0));
	KUNIT_EXPECT_NOT_NULL(test, dlpc23x_refuse_bezel(&half, 0, 2));
	KUNIT_EXPECT_NOT_NULL(test, dlpc23x_refuse_bezel(&wide, 16, 0));
}

static struct kunit_case dlpc23x_modes_cases[] = {
	KUNIT_CASE_PARAM(dlpc23x_test_size, dlpc23x_size_gen_params),
	KUNIT_CASE_PARAM(dlpc23x_test_timings, dlpc23x_timing_gen_params),
	KUNIT_CASE(dlpc23x_test_bezel),
	{ }
};

static struct kunit_suite dlpc23x_modes_suite = {
	.name = "dlpc23x-modes",
	.test_cases = dlpc23x_modes_cases,
};

kunit_test_suite(dlpc23x_modes_suite);

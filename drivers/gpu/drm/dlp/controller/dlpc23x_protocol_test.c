// SPDX-License-Identifier: GPL-2.0-only

#include <kunit/test.h>
#include <linux/module.h>

#include <drm/drm_modes.h>

#include "../panel/dlp_panel_board.h"
#include "../panel/dlp_panel_modes.h"

/* The protocol is pure, and its module exports none of it. */
#ifdef MODULE
#include "dlpc23x_protocol.c"
#else
#include "dlpc23x_protocol.h"
#endif

struct dlpc23x_frame_case {
	const char *name;
	u8 bytes[DLPC23X_FRAME_BYTES(DLPC23X_MAX_DATA)];
	u8 opcode;
};

/* The check bytes are remainders of a long division by 107h, with the first byte inverted. */
static const struct dlpc23x_frame_case dlpc23x_frames[] = {
	{ "standby", { 0x03, 0x01, 0x01, 0x00, 0x95 }, DLPC23X_OPERATING_MODE },
	{ "display", { 0x03, 0x02, 0x01, 0x01, 0x2f }, DLPC23X_OPERATING_MODE },
	{ "external video", { 0x05, 0x10, 0x01, 0x00, 0x28 }, DLPC23X_SOURCE_SELECT },
	{ "both flips", { 0x18, 0x7f, 0x01, 0x03, 0x3a }, DLPC23X_ORIENTATION },
	{ "batch 2", { 0x21, 0xcf, 0x01, 0x02, 0xd8 }, DLPC23X_EXECUTE_BATCH },
	{ "dimming", { 0x50, 0x20, 0x02, 0x34, 0x12, 0x08 }, DLPC23X_DIMMING },
	{ "short status", { 0xc0, 0x01, 0x00, 0xb3 }, DLPC23X_SHORT_STATUS },
};

KUNIT_ARRAY_PARAM_DESC(dlpc23x_frame, dlpc23x_frames, name);

static void dlpc23x_test_frame(struct kunit *test)
{
	const struct dlpc23x_frame_case *want = test->param_value;
	u8 frame[sizeof(want->bytes)] = { };
	size_t size;

	size = dlpc23x_encode(frame, want->opcode, want->bytes[1], want->bytes + 3, want->bytes[2]);
	KUNIT_EXPECT_EQ(test, size, 4 + want->bytes[2]);
	KUNIT_EXPECT_MEMEQ(test, frame, want->bytes, sizeof(frame));
}

static void dlpc23x_test_tags(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, dlpc23x_next_tag(0x00), 0x01);
	KUNIT_EXPECT_EQ(test, dlpc23x_next_tag(0xce), 0xcf);
	KUNIT_EXPECT_EQ(test, dlpc23x_next_tag(0xcf), 0x01);
	KUNIT_EXPECT_EQ(test, dlpc23x_next_tag(0xff), 0x01);
}

static void dlpc23x_test_replies(struct kunit *test)
{
	static const u8 request[] = { 0xc0, 0x01, 0x00, 0xb3 };
	static const u8 other_tag[] = { 0xc0, 0x02, 0x04, 0x81, 0xcf, 0x23, 0x21, 0xcd };
	static const u8 written[] = { 0x03, 0x01, 0x00, 0x83 };
	u8 reply[] = { 0xc0, 0x01, 0x04, 0x81, 0xcf, 0x23, 0x21, 0xb6 };
	struct dlpc23x_status status = dlpc23x_decode(reply);
	unsigned int bit;
	char text[160];

	KUNIT_EXPECT_TRUE(test, dlpc23x_is_reply(written, dlpc23x_frames[0].bytes, 0));
	KUNIT_EXPECT_FALSE(test, dlpc23x_is_reply(written, dlpc23x_frames[1].bytes, 0));
	KUNIT_EXPECT_TRUE(test, dlpc23x_is_reply(reply, request, 4));
	KUNIT_EXPECT_FALSE(test, dlpc23x_is_reply(other_tag, request, 4));

	for (bit = 0; bit < 8 * sizeof(reply); bit++) {
		reply[bit / 8] ^= BIT(bit % 8);
		KUNIT_EXPECT_FALSE(test, dlpc23x_is_reply(reply, request, 4));
		reply[bit / 8] ^= BIT(bit % 8);
	}

	dlpc23x_describe(text, sizeof(text), &status);
	KUNIT_EXPECT_STREQ(test, text, "display, command error, code 0x123, tag 0xcf");

	status = (struct dlpc23x_status) { .flags = 0x62, .errors = 0xd000 };
	dlpc23x_describe(text, sizeof(text), &status);
	KUNIT_EXPECT_STREQ(test, text,
			   "standby, not initialised, busy, emergency shutdown, self-test error, operational error, communication error, code 0x000, tag 0x00");
}

struct dlpc23x_size_case {
	const char *name;
	const char *part;
	u16 width, height;
	bool taken;
};

static const struct dlpc23x_size_case dlpc23x_sizes[] = {
	{ "4620S half", "dlp4620s-q1", 960, 480, true },
	{ "4620S 1220x610", "dlp4620s-q1", 1220, 610, true },
	{ "4620S 1358x566", "dlp4620s-q1", 1358, 566, true },
	{ "4620S quincunx", "dlp4620s-q1", 1920, 960 },
	{ "4620S native", "dlp4620s-q1", 960, 960 },
	{ "4621 half", "dlp4621-q1", 960, 480, true },
	{ "4621 1220x610", "dlp4621-q1", 1220, 610 },
	{ "5530S half", "dlp5530s-q1", 1152, 576, true },
	{ "5530S quincunx", "dlp5530s-q1", 2304, 1152 },
};

KUNIT_ARRAY_PARAM_DESC(dlpc23x_size, dlpc23x_sizes, name);

static void dlpc23x_test_size(struct kunit *test)
{
	const struct dlpc23x_size_case *want = test->param_value;
	const struct dlp_part *part = dlp_part_find(want->part);
	const struct dlp_mode *size = dlp_part_mode(part, want->width, want->height);
	struct drm_display_mode mode = { };

	KUNIT_ASSERT_EQ(test, dlpc23x_takes_size(size), want->taken);
	if (!want->taken)
		return;

	dlp_mode_init(&mode, size, DLP_REFRESH_HZ);
	KUNIT_EXPECT_EQ(test, mode.hdisplay, want->width);
	KUNIT_EXPECT_EQ(test, mode.vdisplay, want->height);
	KUNIT_EXPECT_EQ(test, mode.clock * 1000, 60 * mode.htotal * mode.vtotal);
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

static struct kunit_case dlpc23x_cases[] = {
	KUNIT_CASE_PARAM(dlpc23x_test_frame, dlpc23x_frame_gen_params),
	KUNIT_CASE(dlpc23x_test_tags),
	KUNIT_CASE(dlpc23x_test_replies),
	KUNIT_CASE_PARAM(dlpc23x_test_size, dlpc23x_size_gen_params),
	KUNIT_CASE_PARAM(dlpc23x_test_timings, dlpc23x_timing_gen_params),
	{ }
};

static struct kunit_suite dlpc23x_suite = {
	.name = "dlpc23x",
	.test_cases = dlpc23x_cases,
};

kunit_test_suite(dlpc23x_suite);

MODULE_DESCRIPTION("KUnit tests for the DLPC23x's frames and modes");
MODULE_LICENSE("GPL");

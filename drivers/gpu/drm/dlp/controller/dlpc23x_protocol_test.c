// SPDX-License-Identifier: GPL-2.0-only

#include <kunit/test.h>
#include <linux/module.h>

/* The protocol is pure, and its module exports none of it. */
#ifdef MODULE
#include "dlpc23x_protocol.c"
#else
#include "dlpc23x_protocol.h"
#endif

struct dlpc23x_frame_case {
	const char *name;
	u8 bytes[DLPC23X_FRAME_BYTES(2)];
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
			   "standby, not initialized, busy, emergency shutdown, self-test error, operational error, communication error, code 0x000, tag 0x00");
}

static void dlpc23x_test_read(struct kunit *test)
{
	static const u8 request[] = { 0x02, 0x05, 0x00, 0xbc };
	u8 reply[] = { 0x02, 0x05, 0x02, 0x03, 0x00, 0x5a, 0x80, 0x19, 0x00, 0xca };
	unsigned int bit;

	KUNIT_EXPECT_EQ(test, dlpc23x_read_length(reply, request, 3), 3);
	KUNIT_EXPECT_EQ(test, dlpc23x_read_length(reply, request, 2), -EMSGSIZE);

	for (bit = 0; bit < 8 * sizeof(reply); bit++) {
		reply[bit / 8] ^= BIT(bit % 8);
		KUNIT_EXPECT_EQ(test, dlpc23x_read_length(reply, request, 3), -EIO);
		reply[bit / 8] ^= BIT(bit % 8);
	}
}

static void dlpc23x_test_temperatures(struct kunit *test)
{
	static const u8 warm[] = { 0x80, 0x19 }, cold[] = { 0xcf, 0xfe };

	KUNIT_EXPECT_EQ(test, dlpc23x_millicelsius(warm), 25500);
	KUNIT_EXPECT_EQ(test, dlpc23x_millicelsius(cold), -1250);
}

/* The write has tag 11h. */
struct dlpc23x_fate_case {
	const char *name;
	struct dlpc23x_status before, now;
	enum dlpc23x_fate fate;
	bool refused;
	enum dlpc23x_trace trace, earlier;
	bool garbled;
};

static const struct dlpc23x_fate_case dlpc23x_fates[] = {
	{ "its tag", { 0, 0x10 }, { 0, 0x11 }, DLPC23X_TAKEN },
	{ "older tag", { 0, 0x10 }, { 0, 0x10 }, DLPC23X_NOT_YET },
	{ "diagnostic tag", { 0, 0x10 }, { 0, 0xe0 }, DLPC23X_NOT_YET },
	{ "unknown tag", { 0, 0x10 }, { 0, 0xff }, DLPC23X_GARBLED },
	{ "unknown before", { 0, 0xff, 0x1001 }, { 0, 0xff, 0x1001 }, DLPC23X_NOT_YET },
	{ "reset", { 0, 0x10 }, { 0, 0x00 }, DLPC23X_FORGOTTEN },
	{ "reset and batch 0", { 0, 0x10 }, { 0, 0xd3 }, DLPC23X_FORGOTTEN },
	{ "batch 0 goes on", { 0, 0xd0 }, { 0, 0xd3 }, DLPC23X_NOT_YET,
	  .earlier = DLPC23X_LEAVES_BATCH_TAG },
	{ "a batch starts late", { 0, 0x10 }, { 0, 0xd0 }, DLPC23X_NOT_YET,
	  .earlier = DLPC23X_LEAVES_BATCH_TAG },
	{ "reset after a batch", { 0, 0x10 }, { 0, 0x00 }, DLPC23X_FORGOTTEN,
	  .earlier = DLPC23X_LEAVES_BATCH_TAG },
	{ "a clear shows late", { 0, 0x10 }, { 0, 0x00 }, DLPC23X_NOT_YET,
	  .earlier = DLPC23X_LEAVES_ZERO },
	{ "batch", { 0, 0x10 }, { 0, 0xdf }, DLPC23X_TAKEN, false, DLPC23X_LEAVES_BATCH_TAG },
	{ "clear", { 0, 0x10, 0x2001 }, { }, DLPC23X_TAKEN, false, DLPC23X_LEAVES_ZERO },
	{ "refused", { 0, 0x10 }, { 0, 0x11, 0x2001 }, DLPC23X_TAKEN, true },
	{ "refused, no tag", { 0, 0x10 }, { 0, 0x10, 0x2001 }, DLPC23X_TAKEN, true },
	{ "old error", { 0, 0x10, 0x2001 }, { 0, 0x11, 0x2001 }, DLPC23X_TAKEN },
	{ "new code", { 0, 0x10, 0x2001 }, { 0, 0x11, 0x2002 }, DLPC23X_TAKEN, true },
	{ "either kind's code", { 0, 0x10, 0x3001 }, { 0, 0x11, 0x3002 }, DLPC23X_TAKEN, true,
	  .garbled = true },
	{ "another kind's code", { 0, 0x10, 0x2001 }, { 0, 0x11, 0x6002 }, DLPC23X_TAKEN },
	{ "its tag, garbled", { 0, 0x10 }, { 0, 0x11, 0x1001 }, DLPC23X_TAKEN, .garbled = true },
	{ "garbled anew", { 0, 0x10, 0x1001 }, { 0, 0x11, 0x1002 }, DLPC23X_TAKEN,
	  .garbled = true },
};

KUNIT_ARRAY_PARAM_DESC(dlpc23x_fate, dlpc23x_fates, name);

static void dlpc23x_test_fate(struct kunit *test)
{
	const struct dlpc23x_fate_case *want = test->param_value;

	KUNIT_EXPECT_EQ(test, want->fate,
			dlpc23x_fate(&want->before, &want->now, 0x11, want->trace, want->earlier));
	KUNIT_EXPECT_EQ(test, want->refused,
			dlpc23x_is_new_error(want->before.errors, want->now.errors, BIT(13)));
	KUNIT_EXPECT_EQ(test, want->garbled,
			dlpc23x_is_new_error(want->before.errors, want->now.errors, BIT(12)));
}

static struct kunit_case dlpc23x_cases[] = {
	KUNIT_CASE_PARAM(dlpc23x_test_frame, dlpc23x_frame_gen_params),
	KUNIT_CASE(dlpc23x_test_tags),
	KUNIT_CASE(dlpc23x_test_replies),
	KUNIT_CASE(dlpc23x_test_read),
	KUNIT_CASE(dlpc23x_test_temperatures),
	KUNIT_CASE_PARAM(dlpc23x_test_fate, dlpc23x_fate_gen_params),
	{ }
};

static struct kunit_suite dlpc23x_suite = {
	.name = "dlpc23x",
	.test_cases = dlpc23x_cases,
};

kunit_test_suite(dlpc23x_suite);

MODULE_DESCRIPTION("KUnit tests for the DLPC23x's frames and modes");
MODULE_LICENSE("GPL");

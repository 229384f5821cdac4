// SPDX-License-Identifier: GPL-2.0-only
/* The slot sequence, and the frame that carries it. */

#include <linux/string.h>

#include "dlp_fixture_test.h"

static const struct dlp_timing usual = { 100000, 4, 3, { 50, 20, 30 } };

static struct dlp_sequence *sequence(struct kunit *test, const struct dlp_timing *timing,
				     bool binary, u32 period_ns)
{
	struct dlp_sequence *seq = kunit_kmalloc(test, sizeof(*seq), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, seq);
	KUNIT_ASSERT_EQ(test, dlp_sequence_init(seq, timing, binary, period_ns), 0);

	return seq;
}

/* The rules of "Slots" in frame-format.rst. */
static void check_slots(struct kunit *test, const struct dlp_sequence *seq,
			const struct dlp_timing *timing)
{
	u32 hold_ns[DLP_MAX_PLANES] = {}, lit_ns[DLP_MAX_PLANES] = {};
	u64 total_ns = 0;
	unsigned int i;

	KUNIT_ASSERT_LE(test, seq->num_slots, 252);

	for (i = 0; i < seq->num_slots; i++) {
		const struct dlp_slot *slot = &seq->slots[i];

		KUNIT_ASSERT_LT(test, slot->plane, seq->num_planes);
		KUNIT_ASSERT_LT(test, slot->source, seq->num_sources);
		KUNIT_ASSERT_GE(test, slot->hold_ns, max(timing->load_ns, 1U));
		KUNIT_ASSERT_LE(test, (u64)timing->settle_ns + slot->lit_ns, slot->hold_ns);
		hold_ns[slot->plane] += slot->hold_ns;
		lit_ns[slot->plane] += slot->lit_ns;
		total_ns += slot->hold_ns;
	}

	KUNIT_ASSERT_EQ(test, total_ns, seq->period_ns);
	KUNIT_ASSERT_FALSE(test, memcmp(hold_ns, seq->hold_ns, sizeof(hold_ns)));
	KUNIT_ASSERT_FALSE(test, memcmp(lit_ns, seq->lit_ns, sizeof(lit_ns)));
}

static void check_picture(struct kunit *test, const struct dlp_timing *timing, u32 period_ns)
{
	struct dlp_sequence *seq = sequence(test, timing, false, period_ns);
	unsigned int turns[DLP_MAX_SOURCES] = {}, i;
	u64 units_ns = 0, needed_ns = 0;

	check_slots(test, seq, timing);
	KUNIT_ASSERT_EQ(test, seq->num_planes, 8 * timing->num_sources);

	for (i = 0; i < seq->num_planes; i++) {
		KUNIT_ASSERT_GT(test, seq->lit_ns[i], 0);
		KUNIT_ASSERT_EQ(test, seq->lit_ns[i], seq->lit_ns[i / 8 * 8] << i % 8);
		needed_ns += max(seq->lit_ns[i], timing->load_ns);
	}
	/* One more nanosecond for each source's bit 0 would not have fitted. */
	if (!timing->settle_ns)
		KUNIT_ASSERT_LT(test, period_ns - needed_ns, 255 * timing->num_sources);

	for (i = 0; i < seq->num_slots; i++) {
		u8 source = seq->slots[i].source;

		KUNIT_ASSERT_EQ(test, source, seq->slots[i].plane / 8);
		turns[source] += !i || source != seq->slots[i - 1].source;
	}

	for (i = 0; i < timing->num_sources; i++)
		units_ns += seq->lit_ns[8 * i];
	for (i = 0; i < timing->num_sources; i++) {
		s64 error = 100LL * seq->lit_ns[8 * i] - units_ns * timing->shares[i];

		KUNIT_ASSERT_LE(test, abs(error), 200);
		KUNIT_ASSERT_EQ(test, turns[i], timing->num_sources > 1 ? timing->repeats : 1);
	}

	kunit_kfree(test, seq);
}

static const struct shares_case {
	const char *name;
	struct dlp_timing timing;
} shares_cases[] = {
	{ "50/20/30", { .num_sources = 3, .shares = { 50, 20, 30 } } },
	{ "1/98/1", { .num_sources = 3, .shares = { 1, 98, 1 } } },
	{ "35/65", { .num_sources = 2, .shares = { 35, 65 } } },
	{ "100", { .num_sources = 1, .shares = { 100 } } },
};

KUNIT_ARRAY_PARAM_DESC(shares, shares_cases, name);

static void every_timing(struct kunit *test)
{
	static const u32 loads_ns[] = { 0, 1, 33333, 100000, 170000 };
	static const u32 periods_ns[] = { 4166667, 8333333, 16666667, 41666667, U32_MAX };
	struct dlp_timing timing = ((const struct shares_case *)test->param_value)->timing;
	unsigned int l, p;

	for (timing.repeats = 1; timing.repeats <= DLP_MAX_REPEATS; timing.repeats++) {
		for (l = 0; l < ARRAY_SIZE(loads_ns); l++) {
			timing.load_ns = loads_ns[l];
			check_picture(test, &timing, dlp_sequence_min_period_ns(&timing, false));
			for (p = 0; p < ARRAY_SIZE(periods_ns); p++)
				check_picture(test, &timing, periods_ns[p]);
		}
	}
}

static void every_settling_time(struct kunit *test)
{
	static const u32 loads_ns[] = { 0, 5000, 100000 };
	static const u32 settles_ns[] = { 1, 9999, 70000 };
	struct dlp_timing timing = ((const struct shares_case *)test->param_value)->timing;
	unsigned int l, s;

	for (timing.repeats = 1; timing.repeats <= DLP_MAX_REPEATS; timing.repeats++) {
		for (l = 0; l < ARRAY_SIZE(loads_ns); l++) {
			for (s = 0; s < ARRAY_SIZE(settles_ns); s++) {
				timing.load_ns = loads_ns[l];
				timing.settle_ns = settles_ns[s];
				check_picture(test, &timing,
					      dlp_sequence_min_period_ns(&timing, false));
				check_picture(test, &timing, 16666667);
				check_picture(test, &timing, U32_MAX);
			}
		}
	}
}

static void settling_costs_no_more_than_it_must(struct kunit *test)
{
	struct dlp_timing mono = { 0, 4, 1, { 100 }, 10000 };
	struct dlp_sequence *seq = sequence(test, &mono, false, 16666667);

	/* The planes are cut into 1, 1, 1, 1, 2, 4, 8 and 16 pieces. */
	KUNIT_EXPECT_EQ(test, seq->num_slots, 34);
	KUNIT_EXPECT_EQ(test, seq->lit_ns[0], (16666667 - 34 * 10000) / 255);

	/* Bit 0 settles and shines within the load time, so it needs nothing more. */
	mono.load_ns = 100000;
	seq = sequence(test, &mono, false, 16666667);
	KUNIT_EXPECT_EQ(test, seq->lit_ns[0], (16666667 - 100000 - 33 * 10000) / 254);

	seq = sequence(test, &mono, true, 16666667);
	check_slots(test, seq, &mono);
	KUNIT_EXPECT_EQ(test, seq->lit_ns[23], 694444 - 10000);

	mono.settle_ns = 200000;
	KUNIT_EXPECT_EQ(test, dlp_sequence_min_period_ns(&mono, false), 8 * 200000 + 255 * 100);
	KUNIT_EXPECT_EQ(test, dlp_sequence_min_period_ns(&mono, true), 24 * 200001);

	mono.settle_ns = U32_MAX;
	KUNIT_EXPECT_EQ(test, dlp_sequence_init(seq, &mono, false, U32_MAX), -ERANGE);
	KUNIT_EXPECT_EQ(test, dlp_sequence_init(seq, &mono, true, U32_MAX), -ERANGE);
}

/* Sent whole, the heaviest plane would leave a gap of most of the frame. */
static void heavy_planes_are_spread(struct kunit *test)
{
	static const struct dlp_timing mono = { 100000, 4, 1, { 100 } };
	struct dlp_sequence *seq = sequence(test, &mono, false, DLP_TEST_PERIOD_NS);
	unsigned int plane, i;

	for (plane = 5; plane < 8; plane++) {
		u32 gap_ns = 0, longest_ns = 0;

		/* Twice round, for the gap that spans two frames. */
		for (i = 0; i < 2 * seq->num_slots; i++) {
			const struct dlp_slot *slot = &seq->slots[i % seq->num_slots];

			gap_ns = slot->plane == plane ? 0 : gap_ns + slot->hold_ns;
			longest_ns = max(longest_ns, gap_ns);
		}
		/* Evenly spread pieces of weight 8 would be half as far apart. */
		KUNIT_EXPECT_LT_MSG(test, longest_ns, DLP_TEST_PERIOD_NS >> (plane - 4),
				    "plane %u", plane);
	}
}

static void binary_patterns(struct kunit *test)
{
	struct dlp_timing timing = ((const struct shares_case *)test->param_value)->timing;
	struct dlp_sequence *seq;
	unsigned int i;

	timing.load_ns = 100000;
	timing.repeats = 4;
	seq = sequence(test, &timing, true, DLP_TEST_PERIOD_NS);

	check_slots(test, seq, &timing);
	KUNIT_ASSERT_EQ(test, seq->num_slots, 24);
	for (i = 0; i < 24; i++) {
		KUNIT_EXPECT_EQ(test, seq->slots[i].plane, i);
		KUNIT_EXPECT_EQ(test, seq->slots[i].source, i / (24 / timing.num_sources));
		KUNIT_EXPECT_EQ(test, seq->slots[i].lit_ns, 694444);
		KUNIT_EXPECT_LE(test, seq->slots[i].hold_ns, 694445);
	}
}

static void too_short_is_refused(struct kunit *test)
{
	const struct dlp_timing endless = { U32_MAX, 4, 3, { 50, 20, 30 } };
	struct dlp_sequence *seq = dlp_test_alloc(test, sizeof(*seq));
	int binary;

	for (binary = 0; binary < 2; binary++) {
		KUNIT_EXPECT_EQ(test, dlp_sequence_min_period_ns(&usual, binary), 2400000);
		KUNIT_EXPECT_EQ(test, dlp_sequence_init(seq, &usual, binary, 2399999), -ERANGE);
		KUNIT_EXPECT_EQ(test, dlp_sequence_init(seq, &usual, binary, 2400000), 0);
		KUNIT_EXPECT_EQ(test, dlp_sequence_init(seq, &endless, binary, U32_MAX), -ERANGE);
	}
}

static void frame_sizes(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, dlp_frame_size(dlp_part_find("dlp4621-q1"), 24), 2768960);
	KUNIT_EXPECT_EQ(test, dlp_frame_size(dlp_part_find("dlp5530s-q1"), 24), 3985472);
	KUNIT_EXPECT_EQ(test, dlp_frame_size(dlp_part_find("dlp470ne"), 24), 6224960);
}

static void sealed_frame(struct kunit *test)
{
	static const u8 header[96] = {
		'D', 'L', 'P', 'F', 1, 0, 0, 0, 0x40, 0x1c, 0, 0, 0x78, 0x56, 0x34, 0x12,
		192, 0, 8, 0, 16, 2, 2, 0, 0x00, 0x03, 0x02, 0x01,
		[64] = 9, 1, 0, 0, 0x00, 0x00, 0x00, 0x01, 0x44, 0x33, 0x22, 0x00,
		[80] = 3, 0, 0, 0, 0x00, 0x03, 0x02, 0x00, 0x07,
	};
	static const u8 trailer[64] = { 'D', 'L', 'P', 'E', 0x78, 0x56, 0x34, 0x12 };
	struct dlp_sequence *seq = dlp_test_alloc(test, sizeof(*seq));
	u8 *frame = dlp_test_alloc(test, 0x1c40 + 1);

	seq->period_ns = 0x01020300;
	seq->num_planes = 16;
	seq->num_sources = 2;
	seq->num_slots = 2;
	seq->slots[0] = (struct dlp_slot){ 9, 1, 0x01000000, 0x223344 };
	seq->slots[1] = (struct dlp_slot){ 3, 0, 0x020300, 7 };
	memset(frame, 0xa5, 0x1c40 + 1);

	dlp_frame_seal(frame, &dlp_test_part, seq, 0x12345678);

	KUNIT_EXPECT_MEMEQ(test, frame, header, sizeof(header));
	KUNIT_EXPECT_NULL(test, memchr_inv(frame + sizeof(header), 0, 4096 - sizeof(header)));
	KUNIT_EXPECT_NULL(test, memchr_inv(frame + 4096, 0xa5, 0xc00));
	KUNIT_EXPECT_MEMEQ(test, frame + 0x1c00, trailer, sizeof(trailer));
	KUNIT_EXPECT_EQ(test, frame[0x1c40], 0xa5);
}

static struct kunit_case dlp_sequence_cases[] = {
	KUNIT_CASE_PARAM(every_timing, shares_gen_params),
	KUNIT_CASE_PARAM(every_settling_time, shares_gen_params),
	KUNIT_CASE(settling_costs_no_more_than_it_must),
	KUNIT_CASE(heavy_planes_are_spread),
	KUNIT_CASE_PARAM(binary_patterns, shares_gen_params),
	KUNIT_CASE(too_short_is_refused),
	KUNIT_CASE(frame_sizes),
	KUNIT_CASE(sealed_frame),
	{}
};

static struct kunit_suite dlp_sequence_suite = {
	.name = "dlp-sequence",
	.test_cases = dlp_sequence_cases,
};

kunit_test_suite(dlp_sequence_suite);

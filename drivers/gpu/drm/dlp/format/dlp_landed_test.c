// SPDX-License-Identifier: GPL-2.0-only
/* Landed counts, from pixels through the planes. */

#include <linux/math64.h>
#include <linux/prandom.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/unaligned.h>

#include "dlp_fixture_test.h"

#define MIRRORS		(DLP_TEST_COLS * DLP_TEST_ROWS)
#define WHITE		0xffffff

struct rig {
	struct dlp_job *job;
	struct dlp_landed *landed;
	struct dlp_sequence seq;
	u64 all[DLP_TEST_BANDS];
	u64 counts[DLP_TILE_MIRRORS];
};

static struct rig *new_rig(struct kunit *test, u32 load_ns)
{
	const struct dlp_timing timing = { load_ns, 4, 3, { 50, 20, 30 } };
	struct rig *rig = dlp_test_alloc(test, sizeof(*rig));

	rig->job = dlp_test_job(test, &dlp_test_part, &dlp_test_part.modes[0]);
	rig->landed = dlp_test_alloc(test, dlp_landed_size(&dlp_test_part));
	KUNIT_ASSERT_EQ(test, dlp_sequence_init(&rig->seq, &timing, false, DLP_TEST_PERIOD_NS), 0);
	dlp_damage_all(&dlp_test_part, rig->all);
	dlp_landed_init(rig->landed, &dlp_test_part, rig->job->impl);
	dlp_landed_open(rig->landed, &rig->seq);

	return rig;
}

static void show(struct kunit *test, struct rig *rig, u32 rgb)
{
	unsigned int i;

	for (i = 0; i < MIRRORS; i++)
		put_unaligned_le32(rgb, (u8 *)rig->job->layers[0].pixels + 4 * i);
	dlp_test_format_all(test, rig->job);
}

static void retire(struct rig *rig, const u64 *damage, u64 frame)
{
	dlp_landed_retire(rig->landed, rig->job->tiles, damage, 0, DLP_TEST_BANDS, frame);
}

static u64 always_on(u64 ns)
{
	return 10000 * (ns >> 10);
}

static u64 count_at(struct rig *rig, unsigned int tile, u64 spell_ns)
{
	dlp_landed_peek(rig->landed, rig->job->tiles, tile, spell_ns, rig->counts);

	return rig->counts[77];
}

static s64 ppm(u64 count, u64 ns)
{
	return mul_u64_u64_div_u64(count, 1000000, always_on(ns));
}

/* Table 6-3 of the DLP470NE data sheet, in percent. */
static const struct duty_case {
	u8 red, green, blue, duty;
} duty_cases[] = {
	{ 0, 0, 0, 0 }, { 100, 0, 0, 50 }, { 0, 100, 0, 20 }, { 0, 0, 100, 30 },
	{ 12, 0, 0, 6 }, { 0, 35, 0, 7 }, { 0, 0, 60, 18 },
	{ 100, 100, 0, 70 }, { 0, 100, 100, 50 }, { 100, 0, 100, 80 },
	{ 12, 35, 0, 13 }, { 0, 35, 60, 25 }, { 12, 0, 60, 24 }, { 100, 100, 100, 100 },
};

static void describe_duty(const struct duty_case *c, char *text)
{
	snprintf(text, KUNIT_PARAM_DESC_SIZE, "%u/%u/%u", c->red, c->green, c->blue);
}

KUNIT_ARRAY_PARAM(duty, duty_cases, describe_duty);

static u32 level(u32 percent)
{
	return DIV_ROUND_CLOSEST(percent * 255, 100);
}

static void data_sheet_table(struct kunit *test)
{
	const struct duty_case *c = test->param_value;
	const u64 spell_ns = 60ULL * DLP_TEST_PERIOD_NS;
	struct rig *rig = new_rig(test, 0);
	u64 standing, retired;

	show(test, rig, level(c->red) << 16 | level(c->green) << 8 | level(c->blue));
	standing = count_at(rig, 4, spell_ns);
	retire(rig, rig->all, 60);
	show(test, rig, 0x123456);
	retired = count_at(rig, 4, spell_ns);

	KUNIT_EXPECT_LE(test, abs(ppm(standing, spell_ns) - c->duty * 10000), 2000);
	KUNIT_EXPECT_EQ(test, retired, standing);
}

/* Green's bit 0 is lit for 12 us, but held for the load time of 100 us: 0.6 % of a frame. */
static void holds_count_not_light(struct kunit *test)
{
	struct rig *rig = new_rig(test, 100000);

	show(test, rig, 0x000100);

	KUNIT_EXPECT_EQ(test, ppm(count_at(rig, 0, NSEC_PER_SEC), NSEC_PER_SEC), 6000);
}

static void all_on_is_exact(struct kunit *test)
{
	/* Around the limit of the recent counts, and then some 50 years. */
	static const u64 frames[] = { 1, 2, 2, 65000, 65535, 65536, 65537, 200000, 95000000000 };
	struct rig *rig = new_rig(test, 100000);
	unsigned int i, tile;
	u64 ns;

	show(test, rig, WHITE);

	for (i = 0; i < ARRAY_SIZE(frames); i++) {
		retire(rig, rig->all, frames[i]);
		ns = frames[i] * DLP_TEST_PERIOD_NS + 1234567;
		for (tile = 0; tile < DLP_TEST_TILES; tile++)
			KUNIT_ASSERT_EQ_MSG(test, count_at(rig, tile, ns), always_on(ns),
					    "frame %llu, tile %u", frames[i], tile);
	}
}

static void spells_add_up(struct kunit *test)
{
	const struct dlp_timing mono = { 100000, 4, 1, { 100 } };
	struct rig *rig = new_rig(test, 100000);

	show(test, rig, WHITE);
	retire(rig, rig->all, 30);
	dlp_landed_close(rig->landed, rig->job->tiles, 0, DLP_TEST_BANDS, NSEC_PER_SEC);

	dlp_landed_peek(rig->landed, NULL, 11, 0, rig->counts);
	KUNIT_EXPECT_EQ(test, rig->counts[0], always_on(NSEC_PER_SEC));

	KUNIT_ASSERT_EQ(test, dlp_sequence_init(&rig->seq, &mono, false, 5000000), 0);
	dlp_landed_open(rig->landed, &rig->seq);
	rig->job->num_colors = 1;
	show(test, rig, WHITE);
	retire(rig, rig->all, 100);
	show(test, rig, 0);

	KUNIT_EXPECT_EQ(test, count_at(rig, 11, NSEC_PER_SEC),
			always_on(NSEC_PER_SEC) + always_on(500000000));
}

/* Adds each mirror's time on, over @frames, by playing the slots. */
static void play(const struct rig *rig, u64 frames, u64 *on_ns)
{
	unsigned int mirror, i;

	for (mirror = 0; mirror < MIRRORS; mirror++) {
		u32 planes = dlp_test_mirror(rig->job, mirror % DLP_TEST_COLS,
					     mirror / DLP_TEST_COLS);

		for (i = 0; i < rig->seq.num_slots; i++)
			if (planes & BIT(rig->seq.slots[i].plane))
				on_ns[mirror] += frames * rig->seq.slots[i].hold_ns;
	}
}

static void random_updates(struct kunit *test)
{
	u64 *on_ns = dlp_test_alloc(test, MIRRORS * sizeof(*on_ns));
	struct rig *rig = new_rig(test, 100000);
	u64 damage[DLP_TEST_BANDS], frame = 0, frames, ns;
	unsigned int step, tile, col, row;
	struct rnd_state rnd;

	prandom_seed_state(&rnd, 1);

	for (step = 0; step < 30; step++) {
		frames = prandom_u32_state(&rnd) % 20000;
		play(rig, frames, on_ns);
		frame += frames;

		for (row = 0; row < DLP_TEST_BANDS; row++)
			damage[row] = prandom_u32_state(&rnd) & 7;
		retire(rig, damage, frame);
		for (tile = 0; tile < DLP_TEST_TILES; tile++)
			if (damage[tile / 3] & BIT(tile % 3))
				prandom_bytes_state(&rnd, rig->job->tiles + tile * 384, 384);
	}

	ns = frame * DLP_TEST_PERIOD_NS;
	for (row = 0; row < DLP_TEST_ROWS; row++) {
		for (col = 0; col < DLP_TEST_COLS; col++) {
			u64 played_ns = on_ns[row * DLP_TEST_COLS + col];
			s64 error;

			count_at(rig, row / 2 * 3 + col / 64, ns);
			error = ppm(rig->counts[row % 2 * 64 + col % 64], ns) -
				mul_u64_u64_div_u64(played_ns, 1000000, ns);
			KUNIT_ASSERT_LE_MSG(test, abs(error), 400, "mirror %u, %u", col, row);
		}
	}
}

/* Replaces the first tile at @frame. Bit n of @on says whether its mirror n is on throughout. */
static void change_tile(struct rig *rig, u64 frame, const u64 on[2])
{
	const u64 damage = 1;
	u8 plane[DLP_TILE_PLANE_BYTES] = { };
	unsigned int i;

	dlp_landed_retire(rig->landed, rig->job->tiles, &damage, 0, 1, frame);

	for (i = 0; i < DLP_TILE_MIRRORS; i++)
		plane[i % 16] |= (on[i / 64] >> i % 64 & 1) << i / 16;
	for (i = 0; i < DLP_MAX_PLANES; i++)
		memcpy(rig->job->tiles + i * sizeof(plane), plane, sizeof(plane));
}

/* What mirror @i of the last tile that was read has been on for, to the nearest frame. */
static u64 frames_on(const struct rig *rig, unsigned int i)
{
	return DIV64_U64_ROUND_CLOSEST(rig->counts[i], always_on(DLP_TEST_PERIOD_NS));
}

/*
 * Each mirror blinks in a rhythm of its own: on for one frame in 16, and then for one in 32,
 * at every phase, and for the first half of each period from 1 (never) to 80 frames.
 */
static bool blinks(unsigned int mirror, u32 frame)
{
	if (mirror < 16)
		return frame % 16 == mirror;
	if (mirror < 48)
		return frame % 32 == mirror - 16;

	return frame % (mirror - 47) < (mirror - 47) / 2;
}

static void sampling_locks_onto_no_rhythm(struct kunit *test)
{
	/* 20 minutes, for which duty.rst gives a bound of 4.9 points. */
	const u32 frames = 72000, bound = frames * 49 / 1000;
	u32 *truth = dlp_test_alloc(test, DLP_TILE_MIRRORS * sizeof(*truth));
	struct rig *rig = new_rig(test, 100000);
	u32 frame, i, worst = 0;
	struct rnd_state rnd;

	prandom_seed_state(&rnd, 1);

	for (frame = 0; frame < frames; frame++) {
		u64 on[2] = { };

		for (i = 0; i < DLP_TILE_MIRRORS; i++) {
			on[i / 64] |= (u64)blinks(i, frame) << i % 64;
			truth[i] += blinks(i, frame);
		}
		dlp_landed_set_sampling(rig->landed, true, prandom_u32_state(&rnd));
		change_tile(rig, frame, on);
	}

	count_at(rig, 0, (u64)frames * DLP_TEST_PERIOD_NS);
	for (i = 0; i < DLP_TILE_MIRRORS; i++)
		worst = max_t(u32, worst, abs((s64)frames_on(rig, i) - truth[i]));

	KUNIT_EXPECT_LE(test, worst, bound);
	KUNIT_EXPECT_GT_MSG(test, worst, DLP_SAMPLE_FRAMES, "nothing was sampled");
}

/*
 * Over all the frames that can be drawn, the errors cancel, wherever in a window the
 * video stops or the spell ends. Mirror 0 is always on, and mirror 1 never.
 */
static void sampling_has_no_bias(struct kunit *test)
{
	struct rig *rig = new_rig(test, 100000);
	u32 length, drawn, frame, i;
	struct rnd_state rnd;

	for (length = 90; length < 130; length += 3) {
		s16 errors[DLP_TILE_MIRRORS] = { };

		for (drawn = 0; drawn < DLP_SAMPLE_FRAMES; drawn++) {
			u64 on[2] = { ~2ULL, ~0ULL };

			memset(rig->landed, 0, dlp_landed_size(&dlp_test_part));
			dlp_landed_init(rig->landed, &dlp_test_part, rig->job->impl);
			dlp_landed_open(rig->landed, &rig->seq);
			dlp_landed_set_sampling(rig->landed, true, drawn);
			prandom_seed_state(&rnd, length);
			change_tile(rig, 0, on);

			for (frame = 0; frame < length; frame++) {
				if (frame >= 20 && frame < 107 && prandom_u32_state(&rnd) % 4) {
					prandom_bytes_state(&rnd, on, sizeof(on));
					on[0] = (on[0] | 1) & ~2ULL;
					change_tile(rig, frame, on);
				}
				for (i = 0; i < DLP_TILE_MIRRORS; i++)
					errors[i] -= on[i / 64] >> i % 64 & 1;
			}

			dlp_landed_close(rig->landed, rig->job->tiles, 0, 1,
					 (u64)length * DLP_TEST_PERIOD_NS);
			dlp_landed_peek(rig->landed, NULL, 0, 0, rig->counts);
			KUNIT_ASSERT_EQ(test, rig->counts[0],
					always_on((u64)length * DLP_TEST_PERIOD_NS));
			KUNIT_ASSERT_EQ(test, rig->counts[1], 0);
			for (i = 0; i < DLP_TILE_MIRRORS; i++)
				errors[i] += frames_on(rig, i);
		}

		for (i = 0; i < DLP_TILE_MIRRORS; i++)
			KUNIT_ASSERT_EQ_MSG(test, errors[i], 0, "%u frames, mirror %u", length, i);
	}
}

/* Three changes in a window are too few to be sampled. */
static void slow_changes_stay_exact(struct kunit *test)
{
	struct rig *rig = new_rig(test, 100000);
	u32 frame;

	dlp_landed_set_sampling(rig->landed, true, 0);
	for (frame = 0; frame < 600; frame += 6)
		change_tile(rig, frame, (u64[2]) { BIT_ULL(frame / 6 % 50) });

	count_at(rig, 0, 600ULL * DLP_TEST_PERIOD_NS);
	for (frame = 0; frame < 50; frame++)
		KUNIT_EXPECT_EQ(test, frames_on(rig, frame), 12);
}

static void mirrors_on_in_a_band(struct kunit *test)
{
	static const u32 expected[DLP_MAX_PLANES] = { [0] = 5 + 384, [15] = 384, [17] = 384 };
	struct rig *rig = new_rig(test, 0);
	u32 on[DLP_MAX_PLANES] = { 5 };

	show(test, rig, 0x018002);
	memset(rig->job->tiles, 0xff, 2 * 3 * 384);
	dlp_count_on(&dlp_test_part, 24, rig->job->tiles, 2, on);

	KUNIT_EXPECT_MEMEQ(test, on, expected, sizeof(on));
}

static struct kunit_case dlp_landed_cases[] = {
	KUNIT_CASE_PARAM(data_sheet_table, duty_gen_params),
	KUNIT_CASE(holds_count_not_light),
	KUNIT_CASE(all_on_is_exact),
	KUNIT_CASE(spells_add_up),
	KUNIT_CASE(random_updates),
	KUNIT_CASE(sampling_locks_onto_no_rhythm),
	KUNIT_CASE(sampling_has_no_bias),
	KUNIT_CASE(slow_changes_stay_exact),
	KUNIT_CASE(mirrors_on_in_a_band),
	{}
};

static struct kunit_suite dlp_landed_suite = {
	.name = "dlp-landed",
	.test_cases = dlp_landed_cases,
};

kunit_test_suite(dlp_landed_suite);

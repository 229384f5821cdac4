// SPDX-License-Identifier: GPL-2.0-only
/* The color steps, against KMS's definition of them in 64-bit arithmetic. */

#include <linux/math64.h>
#include <linux/prandom.h>
#include <linux/string.h>

#include "dlp_fixture_test.h"

#define NATIVE		(&dlp_test_part.modes[0])
#define PIXELS		(DLP_TEST_COLS * DLP_TEST_ROWS)
#define ONE		BIT_ULL(32)
#define MINUS		BIT_ULL(63)

enum shape { UNSET, STRAIGHT, SQUARE, FALLING };

static const u64 identity[] = { ONE, 0, 0, 0, ONE, MINUS, 0, 0, ONE };
static const u64 turn[] = { 0, ONE, 0, 0, 0, ONE, ONE, 0, 0 };
static const u64 mixed[] = {
	ONE * 6 / 5, MINUS | ONE * 3 / 10, ONE / 10,
	ONE / 20, ONE * 7 / 10, 0,
	MINUS | ONE * 4, ONE / 4, ONE * 9 / 2,
};

static const u64 huge[] = {
	~MINUS, 0, 0,
	ONE, ~0ULL, 0,
	ONE * 100, MINUS | ONE * 99, ONE / 2,
};

static const struct steps_case {
	const char *name;
	enum shape degamma;
	const u64 *ctm;
	enum shape gamma;
	int tolerance;		/* in 1/100 level: up to 100 are the dither's */
} steps_cases[] = {
	{ "degamma", SQUARE, NULL, UNSET, 105 },
	{ "both tables", SQUARE, NULL, FALLING, 105 },
	{ "both tables, the other way", FALLING, identity, SQUARE, 105 },
	{ "colors turned", UNSET, turn, UNSET, 0 },
	{ "colors turned, then a table", UNSET, turn, FALLING, 105 },
	{ "a matrix of bytes", UNSET, mixed, UNSET, 63 },
	{ "a matrix of bytes between straight tables", STRAIGHT, mixed, STRAIGHT, 63 },
	{ "huge coefficients", UNSET, huge, UNSET, 60 },
	{ "all three", SQUARE, mixed, FALLING, 125 },
};

KUNIT_ARRAY_PARAM_DESC(steps, steps_cases, name);

/* Takes 0 to 65535 to the same range. Each color has its own curve. */
static u32 shaped(enum shape shape, unsigned int color, u32 value)
{
	switch (shape) {
	case SQUARE:
		return value * value / 65535 * (8 - color) / 8;
	case FALLING:
		return 65535 - value * (2 + color) / 4;
	default:
		return value;
	}
}

static const struct dlp_gamma *make_table(struct kunit *test, enum shape shape)
{
	struct dlp_gamma *table = dlp_test_alloc(test, DLP_LUT_SIZE * sizeof(*table));
	unsigned int i, c;

	for (i = 0; i < DLP_LUT_SIZE; i++)
		for (c = 0; c < 3; c++)
			table[i].rgb[c] = shaped(shape, c, i * 257);

	return shape == UNSET ? NULL : table;
}

static struct dlp_job *show(struct kunit *test, const struct dlp_mode *mode, bool srgb,
			    const struct steps_case *c)
{
	const struct dlp_color_steps steps = {
		make_table(test, c->degamma), c->ctm, make_table(test, c->gamma),
	};
	struct dlp_matrix *matrix = dlp_test_alloc(test, sizeof(*matrix));
	struct dlp_curve *curve = dlp_test_alloc(test, sizeof(*curve));
	struct dlp_job *job = dlp_test_job(test, &dlp_test_part, mode);
	struct rnd_state random;

	prandom_seed_state(&random, 1);
	prandom_bytes_state(&random, (u8 *)job->layers[0].pixels, 4 * mode->width * mode->height);
	job->layers[0].format = DLP_PIXEL_XBGR8888;
	job->matrix = dlp_matrix_init(matrix, curve, srgb, &steps);
	job->curve = curve;
	dlp_test_format_all(test, job);

	return job;
}

/* In 1/100 level. */
static int expected_level(const struct steps_case *c, const u8 *pixel, unsigned int color)
{
	const u64 *row = (c->ctm ?: identity) + 3 * color;
	unsigned int i;
	s64 sum = 0;

	/* With twelve bits below the point, no coefficient overflows the sum. */
	for (i = 0; i < 3; i++) {
		s64 term = ((row[i] & ~MINUS) >> 20) * shaped(c->degamma, i, pixel[i] * 257);

		sum += row[i] & MINUS ? -term : term;
	}

	return shaped(c->gamma, color, clamp_t(s64, sum >> 12, 0, 65535)) * 100 / 257;
}

static void steps_come_in_order(struct kunit *test)
{
	const struct steps_case *c = test->param_value;
	struct dlp_job *job = show(test, NATIVE, false, c);
	const u8 *pixel = job->layers[0].pixels;
	unsigned int i, color;

	for (i = 0; i < PIXELS; i++, pixel += 4) {
		u32 mirror = dlp_test_mirror(job, i % DLP_TEST_COLS, i / DLP_TEST_COLS);

		for (color = 0; color < 3; color++) {
			int level = (mirror >> 8 * color & 0xff) * 100;

			KUNIT_ASSERT_LE_MSG(test, abs(level - expected_level(c, pixel, color)),
					    c->tolerance, "color %u of %3ph", color, pixel);
		}
	}
}

static void steps_that_change_nothing_cost_nothing(struct kunit *test)
{
	static const struct steps_case none, straight = { "", STRAIGHT, identity, STRAIGHT };
	struct dlp_job *plain = show(test, &dlp_test_part.modes[1], true, &none);
	struct dlp_job *job = show(test, &dlp_test_part.modes[1], true, &straight);

	KUNIT_EXPECT_NULL(test, plain->matrix);
	KUNIT_EXPECT_NULL(test, job->matrix);
	KUNIT_EXPECT_EQ(test, memcmp(job->tiles, plain->tiles, 3 * PIXELS), 0);
}

/* In every mode, and with sRGB decoded after it. */
static void matrix_equals_drawing_its_result(struct kunit *test)
{
	static const struct steps_case none, turned = { .ctm = turn };
	unsigned int m, col, row;

	for (m = 0; m < dlp_test_part.num_modes; m++) {
		struct dlp_job *plain = show(test, &dlp_test_part.modes[m], true, &none);
		struct dlp_job *job = show(test, &dlp_test_part.modes[m], true, &turned);

		for (row = 0; row < DLP_TEST_ROWS; row++) {
			for (col = 0; col < DLP_TEST_COLS; col++) {
				u32 bgr = dlp_test_mirror(plain, col, row);

				KUNIT_ASSERT_EQ(test, dlp_test_mirror(job, col, row),
						bgr >> 8 | (bgr & 0xff) << 16);
			}
		}
	}
}

static struct kunit_case dlp_matrix_cases[] = {
	KUNIT_CASE_PARAM(steps_come_in_order, steps_gen_params),
	KUNIT_CASE(steps_that_change_nothing_cost_nothing),
	KUNIT_CASE(matrix_equals_drawing_its_result),
	{}
};

static struct kunit_suite dlp_matrix_suite = {
	.name = "dlp-matrix",
	.test_cases = dlp_matrix_cases,
};

kunit_test_suite(dlp_matrix_suite);

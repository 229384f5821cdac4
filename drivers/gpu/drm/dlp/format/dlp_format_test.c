// SPDX-License-Identifier: GPL-2.0-only
/* Pixels to planes. tools/testing/host/test_format.py judges the picture's quality. */

#include <linux/prandom.h>
#include <linux/sizes.h>
#include <linux/string.h>

#include "dlp_fixture_test.h"

#define NATIVE		(&dlp_test_part.modes[0])

static u8 *pixel_at(const struct dlp_job *job, unsigned int x, unsigned int y)
{
	return (u8 *)job->layers[0].pixels + y * job->layers[0].pitch + 4 * x;
}

static void documented_bit(struct kunit *test)
{
	const struct dlp_part *part = dlp_part_find("dlp4620s-q1");
	struct dlp_job *job = dlp_test_job(test, part, dlp_part_mode(part, 960, 960));
	u8 *byte = job->tiles + 10388 - 4096;

	/* Plane 9 is bit 1 of green. */
	pixel_at(job, 100, 3)[1] = BIT(1);
	dlp_test_format_all(test, job);

	KUNIT_EXPECT_EQ(test, *byte, BIT(6));
	*byte = 0;
	KUNIT_EXPECT_NULL(test, memchr_inv(job->tiles, 0, 960 * 960 * 3));
}

static const struct format_case {
	const char *name;
	enum dlp_pixel_format format;
	u8 bytes[16];
	u32 mirrors[3];		/* of pixels 1 to 3, as 0xBBGGRR */
} format_cases[] = {
	{ "XRGB8888", DLP_PIXEL_XRGB8888,
	  { 9, 9, 9, 9, 0x01, 0x02, 0x03, 0xff, 0xf0, 0x00, 0x0f, 0x00, 0xff, 0xff, 0xff, 0x55 },
	  { 0x010203, 0xf0000f, 0xffffff } },
	{ "XBGR8888", DLP_PIXEL_XBGR8888,
	  { 9, 9, 9, 9, 0x01, 0x02, 0x03, 0xff, 0xf0, 0x00, 0x0f, 0x00, 0xff, 0xff, 0xff, 0x55 },
	  { 0x030201, 0x0f00f0, 0xffffff } },
	{ "RGB888", DLP_PIXEL_RGB888,
	  { 9, 9, 9, 0x01, 0x02, 0x03, 0xf0, 0x00, 0x0f, 0xff, 0xff, 0xff },
	  { 0x010203, 0xf0000f, 0xffffff } },
	{ "RGB565", DLP_PIXEL_RGB565,
	  { 9, 9, 0x00, 0xf8, 0x10, 0x04, 0xff, 0xff },
	  { 0x0000ff, 0x848200, 0xffffff } },
	{ "R8", DLP_PIXEL_R8, { 9, 0x01, 0x80, 0xff }, { 0x010101, 0x808080, 0xffffff } },
	{ "R1", DLP_PIXEL_R1, { 0x50 }, { 0xffffff, 0x000000, 0xffffff } },
};

KUNIT_ARRAY_PARAM_DESC(format, format_cases, name);

static void pixel_format(struct kunit *test)
{
	const struct format_case *c = test->param_value;
	struct dlp_job *job = dlp_test_job(test, &dlp_test_part, NATIVE);
	unsigned int i;

	job->layers[0].format = c->format;
	job->layers[0].x = 1;
	job->layers[0].pitch = 4 * (NATIVE->width + 1) + 1;
	job->layers[0].pixels = dlp_test_alloc(test, job->layers[0].pitch * NATIVE->height);
	memcpy(pixel_at(job, 0, 5), c->bytes, sizeof(c->bytes));
	dlp_test_format_all(test, job);

	for (i = 0; i < ARRAY_SIZE(c->mirrors); i++)
		KUNIT_EXPECT_EQ_MSG(test, dlp_test_mirror(job, i, 5), c->mirrors[i], "pixel %u", i);
}

static void reflections(struct kunit *test)
{
	struct dlp_job *job = dlp_test_job(test, &dlp_test_part, NATIVE);
	unsigned int i;

	pixel_at(job, 3, 1)[2] = 0x5a;

	for (i = 0; i < 4; i++) {
		job->reflect_x = i & 1;
		job->reflect_y = i & 2;
		dlp_test_format_all(test, job);
		KUNIT_EXPECT_EQ(test, dlp_test_mirror(job, i & 1 ? 188 : 3, i & 2 ? 6 : 1), 0x5a);
	}
}

static void two_chosen_colors(struct kunit *test)
{
	struct dlp_job *job = dlp_test_job(test, &dlp_test_part, NATIVE);

	memcpy(pixel_at(job, 70, 2), "\x11\x22\x33", 3);
	job->num_colors = 2;
	job->colors[0] = DLP_COLOR_BLUE;
	job->colors[1] = DLP_COLOR_RED;
	dlp_test_format_all(test, job);

	KUNIT_EXPECT_EQ(test, dlp_test_mirror(job, 70, 2), 0x3311);
}

/* A rectangle whose edges are often at a tile's, since that is where damage goes wrong. */
static void random_range(struct rnd_state *rnd, u32 size, u32 step, u32 *first, u32 *end)
{
	u32 edge = prandom_u32_state(rnd) % (size / step + 1) * step;
	u32 length = 1 + prandom_u32_state(rnd) % 5;

	edge = clamp_t(int, edge + prandom_u32_state(rnd) % 7 - 3, 1, size - 1);
	if (prandom_u32_state(rnd) & 1) {
		*first = edge;
		*end = min(edge + length, size);
	} else {
		*first = edge - min(edge, length);
		*end = edge;
	}
}

static void update_equals_redraw(struct kunit *test, const struct dlp_part *part,
				 const struct dlp_mode *mode, unsigned int orientation)
{
	struct dlp_job *job = dlp_test_job(test, part, mode), full;
	size_t bytes = part->cols * part->rows * 3, bands = dlp_part_bands(part);
	struct dlp_scratch *scratch = dlp_test_alloc(test, dlp_scratch_size());
	u64 *damage = dlp_test_alloc(test, bands * sizeof(*damage));
	u32 tile_pixels = DLP_TILE_COLS * mode->width / mode->cols;
	u32 i, x1, x2, y1, y2, y;
	struct rnd_state rnd;

	prandom_seed_state(&rnd, orientation + mode->width);
	job->reflect_x = orientation & 1;
	job->reflect_y = orientation & 2;
	job->shift_left = orientation & 4;

	/* The image starts black, as the tiles do. */
	for (i = 0; i < bands; i++) {
		random_range(&rnd, mode->width, i & 1 ? tile_pixels : 1, &x1, &x2);
		random_range(&rnd, mode->height, 1, &y1, &y2);
		for (y = y1; y < y2; y++)
			prandom_bytes_state(&rnd, pixel_at(job, x1, y), 4 * (x2 - x1));

		memset(damage, 0, bands * sizeof(*damage));
		dlp_damage_add(job, damage, x1, y1, x2, y2);
		dlp_format(job, scratch, damage, 0, bands);
	}

	full = *job;
	full.tiles = dlp_test_alloc(test, bytes);
	dlp_test_format_all(test, &full);

	KUNIT_EXPECT_NOT_NULL(test, memchr_inv(full.tiles, 0, bytes));
	KUNIT_EXPECT_FALSE_MSG(test, memcmp(job->tiles, full.tiles, bytes), "%ux%u, orientation %u",
			       mode->width, mode->height, orientation);
}

static void damage_is_enough(struct kunit *test)
{
	const struct dlp_part *part = dlp_part_find("dlp4620s-q1");
	unsigned int m;

	/* test_format.py tries every orientation, where KASAN does not slow it. */
	for (m = 0; m < part->num_modes; m++)
		update_equals_redraw(test, part, &part->modes[m], 7 - m);
}

static const struct damage_case {
	const char *name;
	unsigned int mode;
	u32 x1, y1, x2, y2;
	u64 damage[DLP_TEST_BANDS];
} damage_cases[] = {
	{ "native, one tile", 0, 64, 2, 128, 4, { 0, 2, 0, 0 } },
	{ "native, beyond the image", 0, 190, 7, U32_MAX, U32_MAX, { 0, 0, 0, 4 } },
	{ "empty", 1, 70, 1, 70, 3, {} },
	{ "outside", 1, 192, 0, 200, 4, {} },
	{ "half, inside a tile", 1, 65, 0, 127, 1, { 2, 2, 0, 0 } },
	{ "half, at a tile's edge", 1, 64, 2, 65, 3, { 0, 3, 3, 3 } },
	{ "quincunx, inside a tile", 2, 129, 3, 255, 4, { 0, 2, 2, 0 } },
	{ "quincunx, at a tile's edge", 2, 255, 2, 256, 3, { 6, 6, 0, 0 } },
};

KUNIT_ARRAY_PARAM_DESC(damage, damage_cases, name);

static void damage_is_tight(struct kunit *test)
{
	const struct damage_case *c = test->param_value;
	struct dlp_job job = { .part = &dlp_test_part, .mode = &dlp_test_part.modes[c->mode] };
	u64 damage[DLP_TEST_BANDS] = {};

	dlp_damage_add(&job, damage, c->x1, c->y1, c->x2, c->y2);

	KUNIT_EXPECT_MEMEQ(test, damage, c->damage, sizeof(damage));
}

/* Expects each tile to be all @in if its bit of @tiles is set, and all @out if not. */
static void expect_tiles(struct kunit *test, const u8 *bytes, u32 tiles, u8 in, u8 out)
{
	unsigned int tile;

	for (tile = 0; tile < DLP_TEST_TILES; tile++, bytes += 384)
		KUNIT_EXPECT_NULL_MSG(test, memchr_inv(bytes, tiles & BIT(tile) ? in : out, 384),
				      "tile %u", tile);
}

static void only_damage_is_written(struct kunit *test)
{
	struct dlp_job *job = dlp_test_job(test, &dlp_test_part, &dlp_test_part.modes[1]);
	const u64 damage[DLP_TEST_BANDS] = { 7, 5, 2, 7 };

	memset(job->tiles, 0xa5, DLP_TEST_TILES * 384);
	dlp_format(job, dlp_test_alloc(test, dlp_scratch_size()), damage, 1, 3);

	expect_tiles(test, job->tiles, BIT(3) | BIT(5) | BIT(7), 0, 0xa5);
}

static void stale_tiles_are_copied(struct kunit *test)
{
	const u64 stale[DLP_TEST_BANDS] = { 7, 7, 0, 6 }, damage[DLP_TEST_BANDS] = { 2, 7, 1, 0 };
	u8 *from = dlp_test_alloc(test, DLP_TEST_TILES * 384);
	u8 *to = dlp_test_alloc(test, DLP_TEST_TILES * 384);

	memset(from, 0x3c, DLP_TEST_TILES * 384);
	dlp_copy_tiles(&dlp_test_part, 24, to, from, stale, damage);

	expect_tiles(test, to, BIT(0) | BIT(2) | BIT(10) | BIT(11), 0x3c, 0);
}

static void memory_budget(struct kunit *test)
{
	const struct dlp_part *part = dlp_part_find("dlp4620s-q1");
	size_t frames = 2 * dlp_frame_size(part, 24), cpus = 16;

	KUNIT_EXPECT_LE(test, frames + dlp_landed_size(part) + cpus * dlp_scratch_size(),
			17 * SZ_1M);
}

static struct kunit_case dlp_format_cases[] = {
	KUNIT_CASE(documented_bit),
	KUNIT_CASE_PARAM(pixel_format, format_gen_params),
	KUNIT_CASE(reflections),
	KUNIT_CASE(two_chosen_colors),
	KUNIT_CASE_SLOW(damage_is_enough),
	KUNIT_CASE_PARAM(damage_is_tight, damage_gen_params),
	KUNIT_CASE(only_damage_is_written),
	KUNIT_CASE(stale_tiles_are_copied),
	KUNIT_CASE(memory_budget),
	{}
};

static struct kunit_suite dlp_format_suite = {
	.name = "dlp-format",
	.test_cases = dlp_format_cases,
};

kunit_test_suite(dlp_format_suite);

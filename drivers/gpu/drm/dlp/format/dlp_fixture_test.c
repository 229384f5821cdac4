// SPDX-License-Identifier: GPL-2.0-only

#include <linux/module.h>
#include <linux/vmalloc.h>

#include "dlp_fixture_test.h"

const struct dlp_part dlp_test_part = {
	.name = "test",
	.cols = DLP_TEST_COLS, .rows = DLP_TEST_ROWS,
	.diamond = true,
	.num_modes = 3,
	.modes = {
		{ 192, 8, 192, 8, DLP_FILTER_NATIVE },
		{ 192, 4, 192, 8, DLP_FILTER_HALF },
		{ 384, 8, 192, 8, DLP_FILTER_QUINCUNX },
	},
};

KUNIT_DEFINE_ACTION_WRAPPER(free_memory, vfree, const void *);

void *dlp_test_alloc(struct kunit *test, size_t bytes)
{
	void *memory = vzalloc(bytes);

	KUNIT_ASSERT_NOT_NULL(test, memory);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, free_memory, memory), 0);

	return memory;
}

struct dlp_job *dlp_test_job(struct kunit *test, const struct dlp_part *part,
			     const struct dlp_mode *mode)
{
	struct dlp_curve *curve = dlp_test_alloc(test, sizeof(*curve));
	struct dlp_job *job = dlp_test_alloc(test, sizeof(*job));

	dlp_curve_init(curve, false, NULL);
	*job = (struct dlp_job){
		.impl = dlp_impl_best(),
		.part = part,
		.mode = mode,
		.curve = curve,
		.num_colors = 3,
		.colors = { DLP_COLOR_RED, DLP_COLOR_GREEN, DLP_COLOR_BLUE },
		.tiles = dlp_test_alloc(test, part->cols * part->rows * 3),
	};
	dlp_job_fill_screen(job, dlp_test_alloc(test, mode->width * mode->height * 4),
			    mode->width * 4, DLP_PIXEL_XRGB8888);

	return job;
}

void dlp_test_format_all(struct kunit *test, const struct dlp_job *job)
{
	u64 *damage = dlp_test_alloc(test, dlp_part_bands(job->part) * sizeof(*damage));
	struct dlp_scratch *scratch = dlp_test_alloc(test, dlp_scratch_size());

	dlp_damage_all(job->part, damage);
	dlp_format(job, scratch, damage, 0, dlp_part_bands(job->part));
}

u32 dlp_test_mirror(const struct dlp_job *job, unsigned int col, unsigned int row)
{
	unsigned int tile = row / 2 * (job->part->cols / 64) + col / 64;
	unsigned int index = 64 * (row % 2) + col % 64;
	unsigned int planes = 8 * job->num_colors, plane;
	const u8 *words = job->tiles + tile * planes * 16;
	u32 bits = 0;

	for (plane = 0; plane < planes; plane++)
		bits |= (words[plane * 16 + index % 16] >> index / 16 & 1) << plane;

	return bits;
}

MODULE_DESCRIPTION("KUnit tests for the DLP formatter");
MODULE_LICENSE("GPL");

/* SPDX-License-Identifier: GPL-2.0-only */
/* What the formatter's suites share. */

#ifndef DLP_FIXTURE_TEST_H
#define DLP_FIXTURE_TEST_H

#include <kunit/test.h>

#include "dlp_format.h"
#include "dlp_frame.h"
#include "dlp_landed.h"

#define DLP_TEST_PERIOD_NS	16666667

/* A small diamond array, with the modes native, half and quincunx in that order. */
#define DLP_TEST_COLS		192
#define DLP_TEST_ROWS		8
#define DLP_TEST_BANDS		(DLP_TEST_ROWS / DLP_TILE_ROWS)
#define DLP_TEST_TILES		(DLP_TEST_COLS * DLP_TEST_ROWS / DLP_TILE_MIRRORS)

extern const struct dlp_part dlp_test_part;

/* Zeroed, aligned to a page, and freed with the test. */
void *dlp_test_alloc(struct kunit *test, size_t bytes);

/* Three colors, linear, with room for a black XRGB8888 image and for its tiles. */
struct dlp_job *dlp_test_job(struct kunit *test, const struct dlp_part *part,
			     const struct dlp_mode *mode);
void dlp_test_format_all(struct kunit *test, const struct dlp_job *job);

/* Decodes a mirror as frame-format.rst says. Plane n is bit n. */
u32 dlp_test_mirror(const struct dlp_job *job, unsigned int col, unsigned int row);

#endif

// SPDX-License-Identifier: GPL-2.0-only
/* Frames that are made through a shadow, against frames that are made whole. */

#include <kunit/test-bug.h>
#include <linux/prandom.h>
#include <linux/string.h>

#include "dlp_fixture_test.h"
#include "dlp_loops.h"
#include "dlp_shadow.h"

#define COLS		192
#define ROWS		128
#define BANDS		(ROWS / DLP_TILE_ROWS)
#define TILES		(COLS * ROWS / DLP_TILE_MIRRORS)
#define TILES_BYTES	(COLS * ROWS * 3)
#define WIDTH		COLS
#define HEIGHT		(ROWS / 2)
#define PITCH		(4 * WIDTH + 37)
#define IMAGE_BYTES	(PITCH * HEIGHT)

static const struct dlp_part part = {
	.cols = COLS, .rows = ROWS, .diamond = true,
	.modes = { { WIDTH, HEIGHT, COLS, ROWS, DLP_FILTER_HALF } },
};

/**
 * struct rig - a client and the driver's side of it
 * @impl: loops whose fetch() gets a decoy's bytes from @image
 * @job: is made through @shadow
 * @whole: is made from @image
 * @shadow: of @layer
 * @layer: what the client shows
 * @scratch: for both jobs
 * @damage: of the last frame
 * @image: the client's pixels
 * @decoy: zeros, at which @layer points if it is not cached
 * @fetched: bytes that were asked of @decoy
 * @rnd: for the pixels
 */
struct rig {
	struct dlp_impl impl;
	struct dlp_job *job, *whole;
	struct dlp_shadow shadow;
	struct dlp_layer layer;
	struct dlp_scratch *scratch;
	u64 damage[BANDS];
	u8 image[IMAGE_BYTES], decoy[IMAGE_BYTES];
	size_t fetched;
	struct rnd_state rnd;
};

static void fetch_for_decoy(u8 *to, const u8 *from, size_t bytes)
{
	struct rig *rig = kunit_get_current_test()->priv;

	if (from >= rig->decoy && from < rig->decoy + IMAGE_BYTES) {
		from = rig->image + (from - rig->decoy);
		rig->fetched += bytes;
	}
	dlp_impl_best()->fetch(to, from, bytes);
}

static void point_at(struct dlp_layer *layer, const u8 *pixels)
{
	layer->pixels = pixels;
	layer->chroma = pixels + PITCH / 2;
	layer->chroma_pitch = PITCH;
}

static struct rig *new_rig(struct kunit *test, enum dlp_pixel_format format, bool uncached)
{
	struct rig *rig = dlp_test_alloc(test, sizeof(*rig));
	size_t size;

	test->priv = rig;
	rig->impl = *dlp_impl_best();
	rig->impl.fetch = fetch_for_decoy;
	rig->job = dlp_test_job(test, &part, part.modes);
	rig->job->impl = &rig->impl;
	rig->whole = dlp_test_job(test, &part, part.modes);
	rig->scratch = dlp_test_alloc(test, dlp_scratch_size());
	prandom_seed_state(&rig->rnd, format);
	prandom_bytes_state(&rig->rnd, rig->image, IMAGE_BYTES);

	rig->layer = *dlp_job_fill_screen(rig->job, NULL, PITCH, format);
	rig->layer.uncached = uncached;
	point_at(&rig->layer, uncached ? rig->decoy : rig->image);

	size = dlp_shadow_size(&rig->layer);
	rig->shadow.memory = size ? dlp_test_alloc(test, size) : NULL;
	dlp_shadow_reset(&rig->shadow, &rig->layer);

	return rig;
}

static unsigned int update(struct rig *rig)
{
	memset(rig->damage, 0, sizeof(rig->damage));
	rig->job->layers[0] = rig->layer;
	dlp_shadow_update(&rig->shadow, rig->job, &rig->job->layers[0], rig->damage);

	return dlp_damage_count(rig->damage, BANDS);
}

static void format(struct rig *rig)
{
	dlp_format(rig->job, rig->scratch, rig->damage, 0, BANDS);
}

/* Shows a commit that has no damage clips. Returns the tiles that it made. */
static unsigned int commit(struct rig *rig)
{
	unsigned int tiles;

	dlp_shadow_claim(&rig->shadow, 0, 0, rig->layer.width, rig->layer.height);
	tiles = update(rig);
	format(rig);

	return tiles;
}

static bool shows_image(struct rig *rig)
{
	u64 all[BANDS];

	rig->whole->layers[0] = rig->layer;
	rig->whole->layers[0].uncached = false;
	point_at(&rig->whole->layers[0], rig->image);
	dlp_damage_all(&part, all);
	dlp_format(rig->whole, rig->scratch, all, 0, BANDS);

	return !memcmp(rig->job->tiles, rig->whole->tiles, TILES_BYTES);
}

static u32 below(struct rig *rig, u32 limit)
{
	return prandom_u32_state(&rig->rnd) % limit;
}

/* Changes up to 12 pixels, which is more than there is room for claims. */
static void change_pixels(struct rig *rig, bool claim)
{
	unsigned int bits = rig->layer.format == DLP_PIXEL_NV12 ? 8 :
			    rig->layer.format == DLP_PIXEL_YUYV ? 16 :
			    dlp_pixel_bits(rig->layer.format);
	unsigned int count;

	for (count = below(rig, 13); count; count--) {
		u32 x = below(rig, 2) ? below(rig, WIDTH) : below(rig, 3) * 64 + below(rig, 2) * 63;
		u32 y = below(rig, HEIGHT), bit;

		x = min_t(u32, x, rig->layer.width - 1);
		bit = (rig->layer.x + x) * bits;
		rig->image[y * PITCH + bit / 8] ^= 0x80 >> bit % 8;
		if (claim)
			dlp_shadow_claim(&rig->shadow, x, y, x + 1, y + 1);
	}
}

static const enum dlp_pixel_format formats[] = {
	DLP_PIXEL_XRGB8888, DLP_PIXEL_XBGR8888, DLP_PIXEL_RGB888, DLP_PIXEL_RGB565, DLP_PIXEL_R8,
	DLP_PIXEL_R1, DLP_PIXEL_NV12, DLP_PIXEL_YUYV,
};

static void describe_format(const enum dlp_pixel_format *format, char *text)
{
	snprintf(text, KUNIT_PARAM_DESC_SIZE, "format %u", *format);
}

KUNIT_ARRAY_PARAM(format, formats, describe_format);

/*
 * Each letter is a commit: a few pixels change with damage clips (c) or without (w), all
 * change as in video (v), the image is panned (p), or the layer is narrowed and reflected (n).
 */
static void any_commits_show_the_image(struct kunit *test)
{
	static const char steps[] = "wwcpwvvvvcwcwnwcvvvvwc";
	unsigned int uncached;
	const char *step;

	for (uncached = 0; uncached < 2; uncached++) {
		struct rig *rig = new_rig(test, *(enum dlp_pixel_format *)test->param_value,
					  uncached);

		for (step = steps; *step; step++) {
			if (*step == 'v') {
				prandom_bytes_state(&rig->rnd, rig->image, IMAGE_BYTES);
			} else if (*step == 'p') {
				rig->layer.x += 3;
			} else if (*step == 'n') {
				memset(rig->job->tiles, 0, TILES_BYTES);
				rig->layer.left = 9;
				rig->layer.width -= 21;
				rig->layer.reflect_x = true;
				dlp_shadow_reset(&rig->shadow, &rig->layer);
			} else {
				change_pixels(rig, *step == 'c');
			}

			if (*step == 'c') {
				update(rig);
				format(rig);
			} else {
				commit(rig);
			}
			KUNIT_ASSERT_TRUE_MSG(test, shows_image(rig), "step %td, uncached %u",
					      step - steps, uncached);
		}
	}
}

static void only_what_changed_is_made(struct kunit *test)
{
	struct rig *rig = new_rig(test, DLP_PIXEL_XRGB8888, false);

	KUNIT_EXPECT_EQ(test, commit(rig), TILES);
	KUNIT_EXPECT_EQ(test, commit(rig), 0);

	/* A line reaches the band above it and the one below. */
	rig->image[20 * PITCH + 4 * 100]++;
	KUNIT_EXPECT_EQ(test, commit(rig), 3);
	KUNIT_EXPECT_EQ(test, rig->damage[20], BIT(1));
}

static void a_client_may_draw_while_it_is_read(struct kunit *test)
{
	struct rig *rig = new_rig(test, DLP_PIXEL_XRGB8888, false);

	update(rig);
	memset(rig->image + 4 * 70, 0x55, 40);
	format(rig);
	commit(rig);
	KUNIT_EXPECT_TRUE(test, shows_image(rig));

	/* What was there only during the formatting must not stay on show. */
	rig->image[4 * 70] = 0xff;
	dlp_shadow_claim(&rig->shadow, 0, 0, WIDTH, HEIGHT);
	update(rig);
	rig->image[4 * 70] = 0;
	format(rig);
	rig->image[4 * 70] = 0xff;
	commit(rig);
	KUNIT_EXPECT_TRUE(test, shows_image(rig));
}

static void video_is_not_compared(struct kunit *test)
{
	struct rig *rig = new_rig(test, DLP_PIXEL_XRGB8888, false);
	unsigned int frame;

	for (frame = 0; frame < 6; frame++) {
		prandom_bytes_state(&rig->rnd, rig->image, IMAGE_BYTES);
		rig->shadow.compared_bytes = 0;
		KUNIT_EXPECT_EQ(test, commit(rig), TILES);
	}
	KUNIT_EXPECT_EQ(test, rig->shadow.compared_bytes, 4 * WIDTH);

	/* The first frame that stands wakes the shadow. */
	KUNIT_EXPECT_EQ(test, commit(rig), TILES);
	KUNIT_EXPECT_EQ(test, commit(rig), 0);
}

static void uncached_lines_are_read_once(struct kunit *test)
{
	struct rig *rig = new_rig(test, DLP_PIXEL_XRGB8888, true);
	unsigned int frame;

	for (frame = 0; frame < 3; frame++) {
		/* It is filled, then compared, and then done without. */
		if (frame == 2) {
			rig->shadow.memory = NULL;
			dlp_shadow_reset(&rig->shadow, &rig->layer);
		}
		change_pixels(rig, false);
		rig->fetched = 0;
		commit(rig);
		KUNIT_EXPECT_EQ(test, rig->fetched, 4 * WIDTH * HEIGHT);
	}
}

static struct kunit_case dlp_shadow_cases[] = {
	KUNIT_CASE_PARAM(any_commits_show_the_image, format_gen_params),
	KUNIT_CASE(only_what_changed_is_made),
	KUNIT_CASE(a_client_may_draw_while_it_is_read),
	KUNIT_CASE(video_is_not_compared),
	KUNIT_CASE(uncached_lines_are_read_once),
	{}
};

static struct kunit_suite dlp_shadow_suite = {
	.name = "dlp-shadow",
	.test_cases = dlp_shadow_cases,
};

kunit_test_suite(dlp_shadow_suite);

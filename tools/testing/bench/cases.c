// SPDX-License-Identifier: GPL-2.0-only
/* The formatter's cases. Each does what the driver does for a new frame. */

#include <err.h>
#include <stdlib.h>
#include <string.h>

#include <linux/array_size.h>
#include <linux/math.h>

#include "bench.h"
#include "dlp_format.h"
#include "dlp_frame.h"
#include "dlp_landed.h"
#include "dlp_loops.h"

#define PERIOD_NS	16666667
#define DAMAGE_SIZE	64

enum {
	LINEAR		= BIT(0),
	GAMMA		= BIT(1),
	MONO		= BIT(2),
	REFLECTED	= BIT(3),
	PORTABLE	= BIT(4),
	PLANES_ONLY	= BIT(5),	/* no landed counts, no header */
};

static const struct formatter_case {
	const char *name;
	u16 width, height;
	unsigned int flags;
	enum dlp_pixel_format format;
	const char *part;
	u16 damage_at;		/* x and y of a small update, unless 0 */
} benchmarks[] = {
	{ "transpose", 960, 960, LINEAR | PLANES_ONLY },
	{ "native-linear", 960, 960, LINEAR },
	{ "960x480", 960, 480, 0 },
	{ "1920x960", 1920, 960, 0 },
	{ "native-srgb", 960, 960, 0 },
	{ "1220x610", 1220, 610, 0 },
	{ "1358x566", 1358, 566, 0 },
	{ "960x480-linear", 960, 480, LINEAR },
	{ "960x480-gamma", 960, 480, GAMMA },
	{ "960x480-reflected", 960, 480, REFLECTED },
	{ "960x480-xbgr8888", 960, 480, 0, DLP_PIXEL_XBGR8888 },
	{ "960x480-rgb888", 960, 480, 0, DLP_PIXEL_RGB888 },
	{ "960x480-rgb565", 960, 480, 0, DLP_PIXEL_RGB565 },
	{ "960x480-r8", 960, 480, 0, DLP_PIXEL_R8 },
	{ "960x480-r1", 960, 480, 0, DLP_PIXEL_R1 },
	{ "dlp4621-q1-960x480", 960, 480, MONO, .part = "dlp4621-q1" },
	{ "dlp5530s-q1-1152x576", 1152, 576, 0, .part = "dlp5530s-q1" },
	{ "dlp5530s-q1-2304x1152", 2304, 1152, 0, .part = "dlp5530s-q1" },
	{ "dlp470ne-linear", 1920, 1080, LINEAR, .part = "dlp470ne" },
	{ "dlp470ne-srgb", 1920, 1080, 0, .part = "dlp470ne" },
	{ "native-linear-damage", 960, 960, LINEAR, .damage_at = 101 },
	{ "960x480-damage", 960, 480, 0, .damage_at = 101 },
	{ "960x480-damage-worst", 960, 480, 0, .damage_at = 128 },
	{ "1920x960-damage", 1920, 960, 0, .damage_at = 101 },
	{ "portable-transpose", 960, 960, PORTABLE | LINEAR | PLANES_ONLY },
	{ "portable-native-linear", 960, 960, PORTABLE | LINEAR },
	{ "portable-960x480", 960, 480, PORTABLE },
	{ "portable-1920x960", 1920, 960, PORTABLE },
};

static const struct formatter_case *chosen;
static struct dlp_job job;
static struct dlp_curve curve;
static struct dlp_sequence seq;
static struct dlp_scratch *scratch;
static struct dlp_landed *landed;
static u8 *frame, *old_tiles;
static u64 *damage, *stale, frames_shown;
static unsigned int first_band, end_band;
static size_t pixel_bytes_read;

static const char *case_name(unsigned int index)
{
	return index < ARRAY_SIZE(benchmarks) ? benchmarks[index].name : NULL;
}

static void run(void)
{
	u32 at = chosen->damage_at;

	if (at) {
		memset(damage, 0, dlp_part_bands(job.part) * sizeof(*damage));
		dlp_damage_add(&job, damage, at, at, at + DAMAGE_SIZE, at + DAMAGE_SIZE);
	} else {
		dlp_damage_all(job.part, damage);
	}

	dlp_format(&job, scratch, damage, first_band, end_band);
	if (chosen->flags & PLANES_ONLY)
		return;

	dlp_copy_tiles(job.part, seq.num_planes, job.tiles, old_tiles, stale, damage);
	dlp_frame_seal(frame, job.part, &seq, ++frames_shown);
	dlp_landed_retire(landed, old_tiles, damage, first_band, end_band, frames_shown);
}

static bool is_on(const u8 *tiles, size_t tile, unsigned int plane, unsigned int index)
{
	return tiles[(tile * seq.num_planes + plane) * 16 + index % 16] >> index / 16 & 1;
}

/* Native and linear, the planes are the bits of the pixels. */
static void check_bits(size_t tile)
{
	unsigned int band_tiles = dlp_part_band_tiles(job.part), plane, i;

	for (i = 0; i < DLP_TILE_MIRRORS; i++) {
		size_t x = tile % band_tiles * 64 + i % 64, y = tile / band_tiles * 2 + i / 64;
		const u8 *pixel = job.layers[0].pixels + y * job.layers[0].pitch + 4 * x;
		u32 bits = pixel[2] | pixel[1] << 8 | pixel[0] << 16;

		for (plane = 0; plane < 24; plane++)
			if (is_on(job.tiles, tile, plane, i) != (bits >> plane & 1))
				errx(EXIT_FAILURE, "%s: wrong bit at %zu, %zu", chosen->name, x, y);
	}
}

/* The counts must be the old planes' holds, to 0.05 points. */
static void check_landed(size_t tile)
{
	u64 counts[DLP_TILE_MIRRORS], full = (u64)DLP_SHARE_FULL * (PERIOD_NS >> DLP_TICK_SHIFT);
	unsigned int plane, i = tile % DLP_TILE_MIRRORS;
	double error;

	/* With the new planes on show, nothing but the retirement can have counted the old. */
	dlp_landed_peek(landed, job.tiles, tile, PERIOD_NS, counts);
	error = (double)counts[i] / full;
	for (plane = 0; plane < seq.num_planes; plane++)
		error -= is_on(old_tiles, tile, plane, i) * (double)seq.hold_ns[plane] / PERIOD_NS;

	if (error < -0.0005 || error > 0.0005)
		errx(EXIT_FAILURE, "%s: wrong landed count in tile %zu", chosen->name, tile);
}

static void counting_unpack(const struct dlp_span *span, u8 *bytes)
{
	pixel_bytes_read += span->count * dlp_pixel_bits(span->format) / 8;
	dlp_impl_portable()->unpack(span, bytes);
}

static size_t check(void)
{
	size_t tile_bytes = seq.num_planes * DLP_TILE_PLANE_BYTES, tile, bytes = 0;
	unsigned int band_tiles = dlp_part_band_tiles(job.part);
	struct dlp_impl other = chosen->flags & PORTABLE ? *dlp_impl_best() : *dlp_impl_portable();
	struct dlp_job again = job;

	other.unpack = counting_unpack;
	other.unpack_light = NULL;
	other.pack_pixels = NULL;
	again.impl = &other;
	again.tiles = allocate(dlp_frame_size(job.part, seq.num_planes));
	dlp_format(&again, scratch, damage, first_band, end_band);

	for (tile = 0; tile < band_tiles * dlp_part_bands(job.part); tile++) {
		if (!(damage[tile / band_tiles] & BIT_ULL(tile % band_tiles)))
			continue;

		if (memcmp(job.tiles + tile * tile_bytes, again.tiles + tile * tile_bytes,
			   tile_bytes))
			errx(EXIT_FAILURE, "%s: the implementations differ in tile %zu",
			     chosen->name, tile);
		if (curve.identity && job.mode->filter == DLP_FILTER_NATIVE)
			check_bits(tile);
		bytes += tile_bytes;

		if (!(chosen->flags & PLANES_ONLY)) {
			check_landed(tile);
			/* The old planes are read. The counts are read and written. */
			bytes += tile_bytes + 2 * DLP_TILE_MIRRORS * sizeof(u32);
		}
	}

	return bytes + pixel_bytes_read;
}

static void prepare_curve(void)
{
	struct dlp_gamma gamma[256];
	unsigned int i, c;

	for (i = 0; i < 256; i++)
		for (c = 0; c < 3; c++)
			gamma[i].rgb[c] = i * (257 - 20 * c);

	dlp_curve_init(&curve, !(chosen->flags & LINEAR), chosen->flags & GAMMA ? gamma : NULL);
}

static struct work prepare(unsigned int index, unsigned int bands)
{
	static const struct dlp_timing color = {
		DLP_DEFAULT_LOAD_NS, DLP_DEFAULT_REPEATS, 3, { 50, 20, 30 },
	}, mono = { DLP_DEFAULT_LOAD_NS, DLP_DEFAULT_REPEATS, 1, { 100 } };
	const struct formatter_case *c = &benchmarks[index];
	const struct dlp_part *part = dlp_part_find(c->part ?: "dlp4620s-q1");
	size_t pitch = round_up(DIV_ROUND_UP(c->width * dlp_pixel_bits(c->format), 8), 64);
	void *pixels = allocate_input(pitch * c->height);
	size_t frame_bytes;

	chosen = c;
	prepare_curve();
	if (dlp_sequence_init(&seq, c->flags & MONO ? &mono : &color, false, PERIOD_NS))
		errx(EXIT_FAILURE, "no sequence");

	frame_bytes = dlp_frame_size(part, seq.num_planes);
	frame = allocate(frame_bytes);
	old_tiles = allocate_input(frame_bytes);
	scratch = allocate(dlp_scratch_size());
	damage = allocate(dlp_part_bands(part) * sizeof(*damage));
	/* The frame before had the same damage, as in video or a changing gauge. */
	stale = damage;

	job = (struct dlp_job){
		.impl = c->flags & PORTABLE ? dlp_impl_portable() : dlp_impl_best(),
		.part = part,
		.mode = dlp_part_mode(part, c->width, c->height),
		.reflect_x = c->flags & REFLECTED,
		.reflect_y = c->flags & REFLECTED,
		.curve = &curve,
		.num_colors = seq.num_sources,
		.colors = { c->flags & MONO ? DLP_COLOR_WHITE : DLP_COLOR_RED, DLP_COLOR_GREEN,
			    DLP_COLOR_BLUE },
		.tiles = frame + DLP_FRAME_TILES_OFFSET,
	};
	dlp_job_fill_screen(&job, pixels, pitch, c->format);

	landed = allocate(dlp_landed_size(part));
	dlp_landed_init(landed, part, job.impl);
	dlp_landed_open(landed, &seq);

	first_band = bands ? dlp_part_bands(part) / 2 : 0;
	end_band = bands ? first_band + bands : dlp_part_bands(part);

	return (struct work){
		.run = run,
		.check = check,
		.mirrors = part->cols * part->rows,
		.bands = c->damage_at ? 0 : dlp_part_bands(part),
		/* In both sub-images, 17 rows show very nearly 12 lines. */
		.period = job.mode->filter == DLP_FILTER_SUB_IMAGE ? 17 : 0,
	};
}

const struct suite formatter_suite = { case_name, prepare };

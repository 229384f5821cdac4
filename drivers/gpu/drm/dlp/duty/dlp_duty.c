// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps the landed counters in step with the loader. A spell lasts from unpark to park.
 *
 * A pass over the array takes tens of milliseconds. Each yields after every band, so
 * that the threads which park the mirrors run in time on a kernel without preemption.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/property.h>
#include <linux/random.h>
#include <linux/sched.h>
#include <linux/vmalloc.h>

#include "dlp_duty.h"

/* Longer than a frame of any mode. */
#define DLP_NEXT_PICTURE_MS	25

struct dlp_retained {
	struct dlp_sequence seq;
	u8 tiles[] __aligned(64);
};

static void dlp_duty_release(struct device *dev, void *resource)
{
	struct dlp_duty *duty = resource;

	vfree(duty->retained);
	vfree(duty->landed);
	bitmap_free(duty->snapshot_bands);
	mutex_destroy(&duty->lock);
}

struct dlp_duty *devm_dlp_duty_create(struct device *dev, const struct dlp_part *part,
				      bool estimate)
{
	struct dlp_duty *duty = devres_alloc(dlp_duty_release, sizeof(*duty), GFP_KERNEL);

	if (!duty)
		return ERR_PTR(-ENOMEM);

	duty->dev = dev;
	duty->part = part;
	duty->times.estimate = estimate;
	duty->exact = device_property_read_bool(dev, "ti,exact-landed-duty");
	duty->id = get_random_u64() | 1;
	duty->temp_band = DLP_DUTY_TEMP_UNKNOWN;
	init_waitqueue_head(&duty->replaced);
	init_rwsem(&duty->history);
	mutex_init(&duty->lock);
	devres_add(dev, duty);

	duty->snapshot_bands = bitmap_zalloc(dlp_part_bands(part), GFP_KERNEL);
	duty->landed = vzalloc(dlp_landed_size(part));
	if (!duty->snapshot_bands || !duty->landed)
		return ERR_PTR(-ENOMEM);

	dlp_landed_init(duty->landed, part, dlp_impl_best());

	return duty;
}

struct dlp_duty *dev_get_dlp_duty(struct device *dev)
{
	return devres_find(dev, dlp_duty_release, NULL, NULL);
}

/* A picture is replaced ahead of its last pass's end, and that pass counts as whole. */
static u64 dlp_duty_spell_ns(struct dlp_duty *duty)
{
	s64 end_ns = atomic64_read(&duty->stopped_ns) ?: ktime_get_ns();

	if (!duty->running)
		return 0;

	return max_t(s64, end_ns - ktime_to_ns(duty->epoch), duty->retired_ns);
}

static u64 dlp_duty_ticks(struct dlp_duty *duty, u64 spell_ns)
{
	return duty->past_ticks + (spell_ns >> DLP_TICK_SHIFT);
}

/* Where mirror @i of a band's tile @tile is in the band's rows. */
static unsigned int dlp_duty_place(struct dlp_duty *duty, unsigned int tile, unsigned int i)
{
	return i / DLP_TILE_COLS * duty->part->cols + tile * DLP_TILE_COLS + i % DLP_TILE_COLS;
}

static u32 *dlp_duty_band_of(struct dlp_duty *duty, const u32 *ppb, unsigned int band)
{
	return (u32 *)ppb + band * DLP_TILE_ROWS * duty->part->cols;
}

static bool dlp_duty_peek(struct dlp_duty *duty, unsigned int band, u64 spell_ns, u32 *ppb)
{
	u64 full = dlp_duty_ticks(duty, spell_ns) * DLP_SHARE_FULL;
	unsigned int tile, i, tiles = dlp_part_band_tiles(duty->part);
	/* One division for the band, and a product that fits for each mirror. */
	unsigned int shift = max(fls64(full) - 32, 0);
	u64 scale = full ? div_u64((u64)DLP_DUTY_FULL_PPB << 33, full >> shift) : 0;

	for (tile = 0; tile < tiles; tile++) {
		dlp_landed_peek(duty->landed, duty->running ? duty->tiles : NULL,
				band * tiles + tile, spell_ns, duty->counts);

		/* A sampled count may be a little ahead, but no mirror is on for more than all. */
		for (i = 0; i < DLP_TILE_MIRRORS; i++)
			ppb[dlp_duty_place(duty, tile, i)] =
				((min(duty->counts[i], full) >> shift) * scale + BIT_ULL(32)) >> 33;
	}

	return full;
}

/* A band goes into the snapshot before its counters move past the snapshot's moment. */
static void dlp_duty_capture(struct dlp_duty *duty, unsigned int band)
{
	if (__test_and_clear_bit(band, duty->snapshot_bands))
		dlp_duty_peek(duty, band, duty->snapshot_ns,
			      dlp_duty_band_of(duty, duty->snapshot, band));
}

static void dlp_duty_update_times(struct dlp_duty *duty, u64 spell_ns)
{
	struct dlp_duty_times *times = &duty->times;
	u64 landed_ns = dlp_duty_ticks(duty, spell_ns) << DLP_TICK_SHIFT;

	/* A reader may have been a moment ahead of a spell's end. */
	if (landed_ns <= times->landed_ns)
		return;

	times->temp_ns[duty->temp_band] += landed_ns - times->landed_ns;
	if (duty->unread)
		times->unread_ns += landed_ns - times->landed_ns;
	times->landed_ns = landed_ns;
}

static void dlp_duty_close(struct dlp_duty *duty)
{
	u64 spell_ns = dlp_duty_spell_ns(duty);
	unsigned int band;

	for (band = 0; band < dlp_part_bands(duty->part); band++) {
		dlp_duty_capture(duty, band);
		dlp_landed_close(duty->landed, duty->tiles, band, band + 1, spell_ns);
		cond_resched();
	}
	duty->past_ticks = dlp_duty_ticks(duty, spell_ns);
	duty->running = false;

	if (duty->retained) {
		vfree(duty->retained);
		duty->retained = NULL;
		duty->tiles = NULL;
		duty->seq = NULL;
	}
}

/* Opens and closes the spell, as far as dlp_duty_start() and dlp_duty_stop() have come. */
static void dlp_duty_catch_up(struct dlp_duty *duty)
{
	s64 started_ns = atomic64_read(&duty->started_ns);
	unsigned int band;

	if (started_ns && !duty->running && duty->tiles) {
		for_each_set_bit(band, duty->snapshot_bands, dlp_part_bands(duty->part)) {
			dlp_duty_capture(duty, band);
			cond_resched();
		}
		dlp_landed_open(duty->landed, duty->seq);
		duty->running = true;
		duty->epoch = ns_to_ktime(started_ns);
		duty->retired_ns = 0;
	}

	if (!started_ns || !atomic64_read(&duty->stopped_ns))
		return;

	if (duty->running)
		dlp_duty_close(duty);

	atomic64_set(&duty->stopped_ns, 0);
	atomic64_set_release(&duty->started_ns, 0);
}

/* Any user may ask, so this does not take the lock that a frame needs. */
bool dlp_duty_is_sampling(const struct dlp_duty *duty)
{
	return READ_ONCE(duty->may_sample) && !READ_ONCE(duty->exact);
}

/* Counts the tiles in @damage, which were on show until the start of @frame. */
static void dlp_duty_retire(struct dlp_duty *duty, const u64 *damage, u64 frame)
{
	unsigned int band, bands = dlp_part_bands(duty->part);

	dlp_landed_set_sampling(duty->landed, dlp_duty_is_sampling(duty), get_random_u8());
	for (band = 0; band < bands; band++) {
		if (!damage[band])
			continue;

		dlp_duty_capture(duty, band);
		dlp_landed_retire(duty->landed, duty->tiles, damage, band, band + 1, frame);
		cond_resched();
	}
}

void dlp_duty_replace(struct dlp_duty *duty, const struct dlp_picture *picture)
{
	u32 period_ns = picture->seq->period_ns;
	s64 since_ns;
	u64 frame;

	guard(mutex)(&duty->lock);

	dlp_duty_catch_up(duty);
	dlp_duty_update_times(duty, dlp_duty_spell_ns(duty));
	duty->unread = picture->unread;
	WRITE_ONCE(duty->may_sample, picture->may_sample);
	if (picture->tiles == duty->tiles)
		return;

	/* Mirrors that never parked get a picture whose sequence may be another one. */
	if (duty->retained)
		dlp_duty_close(duty);

	if (!duty->tiles && !dlp_duty_is_idle(duty)) {
		atomic64_set(&duty->started_ns, ktime_get_ns());
	} else if (duty->running) {
		since_ns = ktime_to_ns(ktime_sub(picture->arrived, duty->epoch));
		frame = DIV_ROUND_UP_ULL(max_t(s64, since_ns, 0), period_ns);
		dlp_duty_retire(duty, picture->damage, frame);
		duty->retired_ns = frame * period_ns;
	}

	duty->tiles = picture->tiles;
	duty->seq = picture->seq;
	dlp_duty_catch_up(duty);
	WRITE_ONCE(duty->pictures, duty->pictures + 1);
	wake_up(&duty->replaced);
}

/*
 * These three are for a real-time thread. They wait for nothing, and leave the
 * work to dlp_duty_settle(). A spell may start only while the duty is idle.
 */
bool dlp_duty_is_idle(struct dlp_duty *duty)
{
	return !atomic64_read_acquire(&duty->started_ns);
}

/* The mirrors have been unparked, with a picture. */
void dlp_duty_start(struct dlp_duty *duty, ktime_t epoch)
{
	atomic64_set(&duty->started_ns, ktime_to_ns(epoch));
}

/* The mirrors have been parked. */
void dlp_duty_stop(struct dlp_duty *duty, ktime_t when)
{
	atomic64_set(&duty->stopped_ns, ktime_to_ns(when));
}

/* Returns true if a spell is running. */
bool dlp_duty_settle(struct dlp_duty *duty)
{
	guard(mutex)(&duty->lock);

	dlp_duty_catch_up(duty);

	return duty->running;
}

static struct dlp_retained *dlp_duty_retain(struct dlp_duty *duty)
{
	size_t band_size = dlp_part_band_tiles(duty->part) * duty->seq->num_planes *
			   DLP_TILE_PLANE_BYTES;
	size_t offset, size = band_size * dlp_part_bands(duty->part);
	struct dlp_retained *copy = vmalloc(struct_size(copy, tiles, size));

	if (!copy)
		return NULL;

	copy->seq = *duty->seq;
	for (offset = 0; offset < size; offset += band_size) {
		memcpy(copy->tiles + offset, duty->tiles + offset, band_size);
		cond_resched();
	}

	return copy;
}

/*
 * The picture's memory is about to be reused. Mirrors that have failed to park go on
 * wearing under it, so they are counted from a copy, if there is the memory for one.
 */
void dlp_duty_forget(struct dlp_duty *duty)
{
	guard(mutex)(&duty->lock);

	dlp_duty_catch_up(duty);
	if (duty->running && !duty->retained)
		duty->retained = dlp_duty_retain(duty);
	if (duty->running && !duty->retained)
		dlp_duty_close(duty);

	duty->tiles = duty->retained ? duty->retained->tiles : NULL;
	duty->seq = duty->retained ? &duty->retained->seq : NULL;
	WRITE_ONCE(duty->may_sample, false);
}

void dlp_duty_set_temp_band(struct dlp_duty *duty, unsigned int band)
{
	guard(mutex)(&duty->lock);

	dlp_duty_update_times(duty, dlp_duty_spell_ns(duty));
	duty->temp_band = band;
}

void dlp_duty_set_exact(struct dlp_duty *duty, bool exact)
{
	guard(mutex)(&duty->lock);

	WRITE_ONCE(duty->exact, exact);
}

struct dlp_duty_times dlp_duty_times(struct dlp_duty *duty)
{
	guard(mutex)(&duty->lock);

	dlp_duty_update_times(duty, dlp_duty_spell_ns(duty));

	return duty->times;
}

/* Gives a band's rows as of now. Returns false, and zeros, if the mirrors have never landed. */
bool dlp_duty_read_band(struct dlp_duty *duty, unsigned int band, u32 *ppb)
{
	lockdep_assert_held(&duty->history);

	guard(mutex)(&duty->lock);

	return dlp_duty_peek(duty, band, dlp_duty_spell_ns(duty), ppb);
}

/*
 * Gives every mirror as of one moment, while frames go on. A frame that finds
 * bands still lacking must capture them itself, so this starts just after one.
 */
struct dlp_duty_times dlp_duty_snapshot(struct dlp_duty *duty, u32 *ppb)
{
	unsigned long pictures = READ_ONCE(duty->pictures);
	unsigned int band, bands = dlp_part_bands(duty->part);
	struct dlp_duty_times times;

	lockdep_assert_held_write(&duty->history);

	wait_event_timeout(duty->replaced, READ_ONCE(duty->pictures) != pictures,
			   msecs_to_jiffies(DLP_NEXT_PICTURE_MS));

	scoped_guard(mutex, &duty->lock) {
		duty->snapshot = ppb;
		duty->snapshot_ns = dlp_duty_spell_ns(duty);
		bitmap_fill(duty->snapshot_bands, bands);
		dlp_duty_update_times(duty, duty->snapshot_ns);
		times = duty->times;
	}

	for (band = 0; band < bands; band++) {
		scoped_guard(mutex, &duty->lock)
			dlp_duty_capture(duty, band);
		cond_resched();
	}

	return times;
}

static void dlp_duty_add_band(struct dlp_duty *duty, unsigned int band, u64 full, const u32 *ppb)
{
	unsigned int tile, i, tiles = dlp_part_band_tiles(duty->part);

	guard(mutex)(&duty->lock);

	for (tile = 0; tile < tiles; tile++) {
		for (i = 0; i < DLP_TILE_MIRRORS; i++)
			duty->counts[i] = mul_u64_u32_div(full, ppb[dlp_duty_place(duty, tile, i)],
							  DLP_DUTY_FULL_PPB);

		dlp_landed_add(duty->landed, band * tiles + tile, duty->counts);
	}
}

/* Adds an earlier history to what has been counted. */
void dlp_duty_add(struct dlp_duty *duty, const struct dlp_duty_times *times, const u32 *ppb)
{
	/* Rounding down would leave the whole shorter than its parts, which are added in full. */
	u64 ticks = DIV_ROUND_UP_ULL(times->landed_ns, 1U << DLP_TICK_SHIFT);
	unsigned int i;

	lockdep_assert_held_write(&duty->history);

	for (i = 0; i < dlp_part_bands(duty->part); i++) {
		dlp_duty_add_band(duty, i, ticks * DLP_SHARE_FULL, dlp_duty_band_of(duty, ppb, i));
		cond_resched();
	}

	guard(mutex)(&duty->lock);

	duty->past_ticks += ticks;
	duty->times.landed_ns += ticks << DLP_TICK_SHIFT;
	duty->times.unread_ns += times->unread_ns;
	duty->times.estimate |= times->estimate;
	for (i = 0; i < DLP_DUTY_TEMP_BANDS; i++)
		duty->times.temp_ns[i] += times->temp_ns[i];
}

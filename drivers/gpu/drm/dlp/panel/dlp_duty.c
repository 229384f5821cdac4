// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the landed counters in step with the loader. A spell lasts from unpark to park. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/sched.h>
#include <linux/vmalloc.h>

#include "dlp_duty.h"

/* Counts are cut to this many bits, so that a band's add up in a u64. */
#define DLP_SUM_BITS	40

static void dlp_duty_free(void *landed)
{
	vfree(landed);
}

int devm_dlp_duty_init(struct device *dev, struct dlp_duty *duty, const struct dlp_part *part)
{
	duty->part = part;
	duty->landed = vzalloc(dlp_landed_size(part));
	if (!duty->landed)
		return -ENOMEM;

	dlp_landed_init(duty->landed, part, dlp_impl_best());

	return devm_add_action_or_reset(dev, dlp_duty_free, duty->landed) ?:
	       devm_mutex_init(dev, &duty->lock);
}

/* A picture is replaced ahead of its last pass's end, and that pass counts as whole. */
static u64 dlp_duty_spell_ns(struct dlp_duty *duty)
{
	s64 end_ns = atomic64_read(&duty->stopped_ns) ?: ktime_get_ns();

	if (!duty->running)
		return 0;

	return max_t(s64, end_ns - ktime_to_ns(duty->epoch), duty->retired_ns);
}

static void dlp_duty_close(struct dlp_duty *duty)
{
	u64 spell_ns = dlp_duty_spell_ns(duty);

	if (!duty->running || !atomic64_read(&duty->stopped_ns))
		return;

	dlp_landed_close(duty->landed, duty->tiles, 0, dlp_part_bands(duty->part), spell_ns);
	duty->past_ticks += spell_ns >> DLP_TICK_SHIFT;
	duty->running = false;
}

void dlp_duty_replace(struct dlp_duty *duty, const struct dlp_picture *picture)
{
	u32 period_ns = picture->seq->period_ns;
	s64 since_ns;
	u64 frame;

	guard(mutex)(&duty->lock);

	dlp_duty_close(duty);

	if (duty->running && picture->tiles != duty->tiles) {
		since_ns = ktime_to_ns(ktime_sub(picture->arrived, duty->epoch));
		frame = DIV_ROUND_UP_ULL(max_t(s64, since_ns, 0), period_ns);
		dlp_landed_retire(duty->landed, duty->tiles, picture->damage, 0,
				  dlp_part_bands(duty->part), frame);
		duty->retired_ns = frame * period_ns;
	}

	duty->tiles = picture->tiles;
	duty->seq = picture->seq;
}

/* The mirrors have been unparked, with a picture. */
void dlp_duty_start(struct dlp_duty *duty, ktime_t epoch)
{
	guard(mutex)(&duty->lock);

	dlp_landed_open(duty->landed, duty->seq);
	atomic64_set(&duty->stopped_ns, 0);
	duty->running = true;
	duty->epoch = epoch;
	duty->retired_ns = 0;
}

/* The mirrors have been parked. This waits for nothing, and dlp_duty_settle() does the work. */
void dlp_duty_stop(struct dlp_duty *duty, ktime_t when)
{
	atomic64_cmpxchg(&duty->stopped_ns, 0, ktime_to_ns(when));
}

void dlp_duty_settle(struct dlp_duty *duty)
{
	if (!atomic64_read(&duty->stopped_ns))
		return;

	guard(mutex)(&duty->lock);
	dlp_duty_close(duty);
}

/* The mirrors are parked, and the picture's memory is about to be reused. */
void dlp_duty_forget(struct dlp_duty *duty)
{
	guard(mutex)(&duty->lock);

	duty->tiles = NULL;
	duty->seq = NULL;
}

u64 dlp_duty_landed_ms(struct dlp_duty *duty)
{
	guard(mutex)(&duty->lock);

	return div_u64((duty->past_ticks << DLP_TICK_SHIFT) + dlp_duty_spell_ns(duty),
		       NSEC_PER_MSEC);
}

static u32 dlp_duty_ppm(u64 count, u64 full)
{
	return min_t(u64, mul_u64_u64_div_u64(count, DLP_DUTY_FULL_PPM, full), DLP_DUTY_FULL_PPM);
}

static struct dlp_duty_extreme dlp_duty_extreme(unsigned int band, unsigned int index, u32 ppm)
{
	return (struct dlp_duty_extreme) {
		.ppm = ppm,
		.column = index / DLP_TILE_MIRRORS * DLP_TILE_COLS + index % DLP_TILE_COLS,
		.row = band * DLP_TILE_ROWS + index % DLP_TILE_MIRRORS / DLP_TILE_COLS,
	};
}

static bool dlp_duty_summarize_band(struct dlp_duty *duty, unsigned int band,
				    struct dlp_duty_summary *summary)
{
	unsigned int tiles = dlp_part_band_tiles(duty->part);
	u64 spell_ns, full, sum = 0, least = U64_MAX, most = 0;
	unsigned int i, shift, least_at = 0, most_at = 0;

	guard(mutex)(&duty->lock);

	spell_ns = dlp_duty_spell_ns(duty);
	full = (duty->past_ticks + (spell_ns >> DLP_TICK_SHIFT)) * DLP_SHARE_FULL;
	if (!full)
		return false;

	shift = max(fls64(full) - DLP_SUM_BITS, 0);

	for (i = 0; i < tiles * DLP_TILE_MIRRORS; i++) {
		u64 count;

		if (i % DLP_TILE_MIRRORS == 0)
			dlp_landed_peek(duty->landed, duty->running ? duty->tiles : NULL,
					band * tiles + i / DLP_TILE_MIRRORS, spell_ns,
					duty->counts);

		count = duty->counts[i % DLP_TILE_MIRRORS];
		sum += count >> shift;
		if (count < least) {
			least = count;
			least_at = i;
		}
		if (count > most) {
			most = count;
			most_at = i;
		}
	}

	summary->mean_ppm = dlp_duty_ppm(sum, (full >> shift) * tiles * DLP_TILE_MIRRORS);
	summary->min = dlp_duty_extreme(band, least_at, dlp_duty_ppm(least, full));
	summary->max = dlp_duty_extreme(band, most_at, dlp_duty_ppm(most, full));

	return true;
}

/*
 * Each band is taken as of its own moment, so a frame waits for one band at
 * most. Returns false, and zeros, if the mirrors have never landed.
 */
bool dlp_duty_summarize(struct dlp_duty *duty, struct dlp_duty_summary *summary)
{
	unsigned int band, bands = dlp_part_bands(duty->part);
	struct dlp_duty_summary one;
	u64 sum = 0;

	memset(summary, 0, sizeof(*summary));

	for (band = 0; band < bands; band++) {
		if (!dlp_duty_summarize_band(duty, band, &one))
			return false;

		sum += one.mean_ppm;
		if (!band || one.min.ppm < summary->min.ppm)
			summary->min = one.min;
		if (!band || one.max.ppm > summary->max.ppm)
			summary->max = one.max;
		cond_resched();
	}

	summary->mean_ppm = DIV_ROUND_CLOSEST_ULL(sum, bands);

	return true;
}

static u32 dlp_duty_band_lit_ppm(struct dlp_duty *duty, unsigned int band)
{
	u32 on[DLP_MAX_PLANES] = { };
	u64 on_ns = 0, lit_ns = 0;
	unsigned int plane;

	guard(mutex)(&duty->lock);

	if (!duty->running)
		return 0;

	dlp_count_on(duty->part, duty->seq->num_planes, duty->tiles, band, on);
	for (plane = 0; plane < duty->seq->num_planes; plane++) {
		on_ns += (u64)on[plane] * duty->seq->lit_ns[plane];
		lit_ns += duty->seq->lit_ns[plane];
	}

	return dlp_duty_ppm(on_ns, lit_ns * duty->part->cols * DLP_TILE_ROWS);
}

/* The part of the light that meets mirrors that are on. Heat follows lit times, not holds. */
u32 dlp_duty_lit_ppm(struct dlp_duty *duty)
{
	unsigned int band, bands = dlp_part_bands(duty->part);
	u64 sum = 0;

	for (band = 0; band < bands; band++) {
		sum += dlp_duty_band_lit_ppm(duty, band);
		cond_resched();
	}

	return DIV_ROUND_CLOSEST_ULL(sum, bands);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Figures of the whole array. Each band is taken as of its own moment, so that
 * a frame waits for one band at most.
 */

#include <linux/cleanup.h>
#include <linux/math64.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "dlp_duty.h"
#include "dlp_duty_stats.h"

#define DLP_PPB_PER_PPM	(DLP_DUTY_FULL_PPB / DLP_DUTY_FULL_PPM)

static u32 *dlp_duty_new_band(struct dlp_duty *duty)
{
	return kmalloc_array(DLP_TILE_ROWS * duty->part->cols, sizeof(u32), GFP_KERNEL);
}

/*
 * A mirror is past the threshold with more than that on either side. Returns
 * -ENODATA, and zeros, if the mirrors have never landed.
 */
int dlp_duty_summarize(struct dlp_duty *duty, u32 threshold_ppm, struct dlp_duty_summary *summary)
{
	u32 *ppb __free(kfree) = dlp_duty_new_band(duty);
	const struct dlp_part *part = duty->part;
	u32 row, column, ppm, least = U32_MAX;
	u64 sum = 0;

	memset(summary, 0, sizeof(*summary));
	if (!ppb)
		return -ENOMEM;

	guard(rwsem_read)(&duty->history);

	for (row = 0; row < part->rows; row++) {
		const u32 *line = ppb + row % DLP_TILE_ROWS * part->cols;

		if (line == ppb && !dlp_duty_read_band(duty, row / DLP_TILE_ROWS, ppb))
			return -ENODATA;

		for (column = 0; column < part->cols; column++) {
			ppm = DIV_ROUND_CLOSEST(line[column], DLP_PPB_PER_PPM);
			sum += ppm;
			summary->bins[min_t(u32, ppm / (DLP_DUTY_FULL_PPM / DLP_DUTY_BINS),
					    DLP_DUTY_BINS - 1)]++;
			if (max(ppm, DLP_DUTY_FULL_PPM - ppm) > threshold_ppm)
				summary->past_threshold++;

			if (ppm > summary->max.ppm)
				summary->max = (struct dlp_duty_extreme) { ppm, column, row };
			if (ppm < least) {
				summary->min = (struct dlp_duty_extreme) { ppm, column, row };
				least = ppm;
			}
		}
		cond_resched();
	}

	summary->mean_ppm = DIV_ROUND_CLOSEST_ULL(sum, part->cols * part->rows);

	return 0;
}

/*
 * Makes tiles of %DLP_PLANES_PER_SOURCE planes, whose first puts each mirror on
 * the side that it has seen less. Returns the number of mirrors that holding it
 * for @step_ns would not just tip the other way.
 */
int dlp_duty_plan(struct dlp_duty *duty, void *tiles, u64 step_ns)
{
	u32 *ppb __free(kfree) = dlp_duty_new_band(duty);
	const size_t tile_bytes = DLP_PLANES_PER_SOURCE * DLP_TILE_PLANE_BYTES;
	const struct dlp_part *part = duty->part;
	const int half = DLP_DUTY_FULL_PPB / 2;
	unsigned int band, column, row, i;
	int uneven = 0, margin;
	u64 landed_ns;

	if (!ppb)
		return -ENOMEM;

	guard(rwsem_read)(&duty->history);

	landed_ns = dlp_duty_times(duty).landed_ns;
	if (landed_ns <= step_ns)
		return 0;

	/* A step moves a mirror that is about even by half its share of the landed time. */
	margin = mul_u64_u64_div_u64(step_ns, half / 2 * 3, landed_ns);

	for (band = 0; band < dlp_part_bands(part); band++) {
		u8 *first = tiles + band * dlp_part_band_tiles(part) * tile_bytes;

		dlp_duty_read_band(duty, band, ppb);
		memset(first, 0, dlp_part_band_tiles(part) * tile_bytes);

		for (row = 0; row < DLP_TILE_ROWS; row++) {
			for (column = 0; column < part->cols; column++) {
				int lead = ppb[row * part->cols + column] - half;
				u8 *word = first + column / DLP_TILE_COLS * tile_bytes;

				i = row * DLP_TILE_COLS + column % DLP_TILE_COLS;
				if (lead < 0)
					word[i % DLP_TILE_PLANE_BYTES] |=
						BIT(i / DLP_TILE_PLANE_BYTES);
				uneven += abs(lead) > margin;
			}
		}
		cond_resched();
	}

	return uneven;
}

static u32 dlp_duty_band_on_ppm(struct dlp_duty *duty, unsigned int band, bool lit)
{
	u32 on[DLP_MAX_PLANES] = { };
	u64 on_ns = 0, all_ns = 0;
	const u32 *weights_ns;
	unsigned int plane;

	guard(mutex)(&duty->lock);

	if (!duty->tiles)
		return 0;

	weights_ns = lit ? duty->seq->lit_ns : duty->seq->hold_ns;
	dlp_count_on(duty->part, duty->seq->num_planes, duty->tiles, band, on);
	for (plane = 0; plane < duty->seq->num_planes; plane++) {
		on_ns += (u64)on[plane] * weights_ns[plane];
		all_ns += weights_ns[plane];
	}

	if (!all_ns)
		return 0;

	return mul_u64_u64_div_u64(on_ns, DLP_DUTY_FULL_PPM,
				   all_ns * duty->part->cols * DLP_TILE_ROWS);
}

static u32 dlp_duty_on_ppm(struct dlp_duty *duty, bool lit)
{
	unsigned int band, bands = dlp_part_bands(duty->part);
	u64 sum = 0;

	for (band = 0; band < bands; band++) {
		sum += dlp_duty_band_on_ppm(duty, band, lit);
		cond_resched();
	}

	return DIV_ROUND_CLOSEST_ULL(sum, bands);
}

/* The mean duty of the picture on show, or 0 while the mirrors are parked. */
u32 dlp_duty_showing_ppm(struct dlp_duty *duty)
{
	return READ_ONCE(duty->running) ? dlp_duty_on_ppm(duty, false) : 0;
}

/* The part of the light that meets mirrors that are on. Heat follows lit times, not holds. */
u32 dlp_duty_lit_ppm(struct dlp_duty *duty)
{
	unsigned long picture = 0;
	u32 ppm;

	scoped_guard(mutex, &duty->lock) {
		if (!duty->running)
			return 0;
		if (duty->lit_picture == duty->pictures)
			return duty->lit_ppm;

		picture = duty->pictures;
	}

	ppm = dlp_duty_on_ppm(duty, true);

	guard(mutex)(&duty->lock);
	duty->lit_picture = picture;
	duty->lit_ppm = ppm;

	return ppm;
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Video replaces every tile in every frame, so that path touches only a 32-bit
 * count for each mirror, in shares times frames. Now and then those are folded
 * into 64-bit totals, in shares times ticks.
 *
 * Sampling spares most of even that. The frames of a spell are taken in windows,
 * and a tile that changed often in one window is busy in the next. A change to a
 * busy tile is counted as if it had come at the start or the end of the window,
 * whichever side of a randomly drawn frame it lies on. So the picture that was on
 * show in the drawn frame gets the whole window, and no other needs to be read.
 *
 * On average the moved time of a change is the true one, which is why there is no
 * bias. And since only the times between pictures move, every frame is still
 * counted once: a mirror that does not change stays exact even in a busy tile.
 */

#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "dlp_landed.h"
#include "dlp_loops.h"

/* Bands fold after different numbers of frames, so that no one frame pays for them all. */
#define FOLD_SPREAD	16384
/* A tile that changes this often in a window is busy in the next. */
#define BUSY_CHANGES	4

/**
 * struct band - how far a band has been counted, in frames of the spell
 * @folded: the totals reach to here
 * @retired: the latest frame at which a tile was retired
 * @changed: entry n has the tiles that changed more than n times in the window of @retired
 * @busy: the tiles that are sampled in that window
 * @settled: those of them whose stamp is @moved
 * @moved: the stamp to which the latest change of a busy tile was moved
 * @drawn: the frame of the window that stands for all of it
 * @stamps: each tile's recent counts cover this many frames from @folded
 */
struct band {
	u64 folded;
	u64 retired;
	u64 changed[BUSY_CHANGES];
	u64 busy;
	u64 settled;
	u16 moved;
	u8 drawn;
	u16 stamps[BITS_PER_TYPE(u64)];
};

struct dlp_landed {
	const struct dlp_part *part;
	const struct dlp_impl *impl;
	u32 period_ns;
	u32 band_tiles;
	size_t tile_bytes;
	bool sampling;
	u8 random;
	struct dlp_shares shares;
	u32 *recent;
	struct band *bands;
	u64 totals[] __aligned(64);
};

static size_t count_mirrors(const struct dlp_part *part)
{
	return (size_t)part->cols * part->rows;
}

size_t dlp_landed_size(const struct dlp_part *part)
{
	return sizeof(struct dlp_landed) + count_mirrors(part) * (sizeof(u64) + sizeof(u32)) +
	       dlp_part_bands(part) * sizeof(struct band);
}
EXPORT_SYMBOL_GPL(dlp_landed_size);

void dlp_landed_init(struct dlp_landed *landed, const struct dlp_part *part,
		     const struct dlp_impl *impl)
{
	landed->part = part;
	landed->impl = impl;
	landed->band_tiles = dlp_part_band_tiles(part);
	landed->recent = (u32 *)(landed->totals + count_mirrors(part));
	landed->bands = (struct band *)(landed->recent + count_mirrors(part));
}
EXPORT_SYMBOL_GPL(dlp_landed_init);

/* The share of a frame for which the planes in a mask are held. */
static u32 share_of(const struct dlp_sequence *seq, u32 planes)
{
	u64 hold_ns = 0;

	for (; planes; planes &= planes - 1)
		hold_ns += seq->hold_ns[__ffs(planes)];

	return div_u64(hold_ns * DLP_SHARE_FULL + seq->period_ns / 2, seq->period_ns);
}

void dlp_landed_open(struct dlp_landed *landed, const struct dlp_sequence *seq)
{
	struct dlp_shares *shares = &landed->shares;
	unsigned int n, state;
	u32 before = 0;

	landed->period_ns = seq->period_ns;
	landed->tile_bytes = seq->num_planes * DLP_TILE_PLANE_BYTES;
	shares->num_nibbles = seq->num_planes / DLP_NIBBLE_PLANES;

	for (n = 0; n < shares->num_nibbles; n++) {
		unsigned int plane = n * DLP_NIBBLE_PLANES;
		/* Rounding the running sum makes the groups add up to exactly the whole. */
		u32 all = share_of(seq, (16U << plane) - 1) - before;

		for (state = 0; state < 16; state++) {
			u32 share = state == 15 ? all : min(share_of(seq, state << plane), all);

			shares->share[n][state] = share;
			shares->digits[n][0][state] = share % DLP_SHARE_RADIX;
			shares->digits[n][1][state] = share / DLP_SHARE_RADIX;
		}
		before += all;
	}
}
EXPORT_SYMBOL_GPL(dlp_landed_open);

void dlp_landed_set_sampling(struct dlp_landed *landed, bool sampling, u8 random)
{
	landed->sampling = sampling;
	landed->random = random;
}
EXPORT_SYMBOL_GPL(dlp_landed_set_sampling);

static u64 ticks_at(const struct dlp_landed *landed, u64 frame)
{
	return frame * landed->period_ns >> DLP_TICK_SHIFT;
}

/* Adds what a tile's totals lack at @end_ticks of the spell to @counts. */
static void add_unfolded(const struct dlp_landed *landed, const u8 *tiles, size_t tile,
			 u64 end_ticks, u64 *counts)
{
	const struct band *band = &landed->bands[tile / landed->band_tiles];
	const u32 *recent = landed->recent + tile * DLP_TILE_MIRRORS;
	u32 frames = band->stamps[tile % landed->band_tiles];
	u64 retired_ticks = ticks_at(landed, band->folded + frames);
	unsigned int i;

	if (frames) {
		u32 rest;
		u64 whole = div_u64_rem(retired_ticks - ticks_at(landed, band->folded), frames,
					&rest);

		for (i = 0; i < DLP_TILE_MIRRORS; i++)
			counts[i] += recent[i] * whole + div_u64((u64)recent[i] * rest, frames);
	}

	if (end_ticks != retired_ticks) {
		u32 shares[DLP_TILE_MIRRORS] = {};
		u16 stamp = 0;

		dlp_impl_begin(landed->impl);
		landed->impl->accumulate(&landed->shares, tiles + tile * landed->tile_bytes, &stamp,
					 1, shares, 1);
		dlp_impl_end(landed->impl);

		/*
		 * A busy tile may have been counted to the end of a window that is not over.
		 * The picture on show gives that time back, or its start would be biased.
		 */
		if (end_ticks > retired_ticks)
			for (i = 0; i < DLP_TILE_MIRRORS; i++)
				counts[i] += shares[i] * (end_ticks - retired_ticks);
		else
			for (i = 0; i < DLP_TILE_MIRRORS; i++)
				counts[i] -= min(counts[i],
						 shares[i] * (retired_ticks - end_ticks));
	}
}

/* Brings a band's totals up to @end_ticks, and counts on from @frame. */
static noinline void fold(struct dlp_landed *landed, const u8 *tiles, unsigned int band,
			  u64 end_ticks, u64 frame)
{
	size_t tile;

	for (tile = band * landed->band_tiles; tile < (band + 1) * landed->band_tiles; tile++) {
		size_t mirror = tile * DLP_TILE_MIRRORS;

		add_unfolded(landed, tiles, tile, end_ticks, landed->totals + mirror);
		memset(landed->recent + mirror, 0, DLP_TILE_MIRRORS * sizeof(*landed->recent));
	}

	landed->bands[band] = (struct band){ .folded = frame, .retired = frame };
}

/* A band is about to change for the first time in the window that starts at @start. */
static void open_window(struct dlp_landed *landed, const u8 *tiles, unsigned int index, u64 start)
{
	struct band *band = &landed->bands[index];
	bool follows = start - band->retired <= DLP_SAMPLE_FRAMES;
	u64 busy = landed->sampling && follows ? band->changed[BUSY_CHANGES - 1] : 0;

	if (unlikely(start + DLP_SAMPLE_FRAMES - band->folded > U16_MAX - index % FOLD_SPREAD))
		fold(landed, tiles, index, ticks_at(landed, start), start);

	memset(band->changed, 0, sizeof(band->changed));
	band->settled &= busy;
	band->busy = busy;
	/* Each band draws another frame than its neighbor, so that all frames cost the same. */
	band->drawn = (landed->random + index) % DLP_SAMPLE_FRAMES;
}

/* Counts a band's tiles in @mask, which is not empty, up to the stamp @now. */
static void count_tiles(struct dlp_landed *landed, const u8 *tiles, unsigned int index, u64 mask,
			u16 now)
{
	unsigned int first, count;

	dlp_impl_begin(landed->impl);
	do {
		size_t tile;

		count = dlp_take_run(&mask, &first);
		tile = index * landed->band_tiles + first;
		landed->impl->accumulate(&landed->shares, tiles + tile * landed->tile_bytes,
					 &landed->bands[index].stamps[first], now,
					 landed->recent + tile * DLP_TILE_MIRRORS, count);
	} while (mask);
	dlp_impl_end(landed->impl);
}

static void retire_band(struct dlp_landed *landed, const u8 *tiles, unsigned int index, u64 mask,
			u64 frame)
{
	struct band *band = &landed->bands[index];
	u64 start, busy;
	unsigned int n;
	u16 moved;

	frame = max(band->retired, frame);
	start = round_down(frame, DLP_SAMPLE_FRAMES);
	if (start > band->retired)
		open_window(landed, tiles, index, start);
	band->retired = frame;

	for (n = BUSY_CHANGES - 1; n; n--)
		band->changed[n] |= band->changed[n - 1] & mask;
	band->changed[0] |= mask;

	if (mask & ~band->busy)
		count_tiles(landed, tiles, index, mask & ~band->busy, frame - band->folded);

	moved = start - band->folded + (frame - start > band->drawn ? DLP_SAMPLE_FRAMES : 0);
	if (moved != band->moved)
		band->settled = 0;
	band->moved = moved;

	busy = mask & band->busy & ~band->settled;
	band->settled |= busy;
	if (busy)
		count_tiles(landed, tiles, index, busy, moved);
}

void dlp_landed_retire(struct dlp_landed *landed, const void *tiles, const u64 *damage,
		       unsigned int first, unsigned int end, u64 frame)
{
	unsigned int band;

	for (band = first; band < end; band++)
		if (damage[band])
			retire_band(landed, tiles, band, damage[band], frame);
}
EXPORT_SYMBOL_GPL(dlp_landed_retire);

void dlp_landed_close(struct dlp_landed *landed, const void *tiles, unsigned int first,
		      unsigned int end, u64 spell_ns)
{
	unsigned int band;

	for (band = first; band < end; band++)
		fold(landed, tiles, band, spell_ns >> DLP_TICK_SHIFT, 0);
}
EXPORT_SYMBOL_GPL(dlp_landed_close);

void dlp_landed_peek(const struct dlp_landed *landed, const void *tiles, unsigned int tile,
		     u64 spell_ns, u64 counts[DLP_TILE_MIRRORS])
{
	memcpy(counts, landed->totals + (size_t)tile * DLP_TILE_MIRRORS,
	       DLP_TILE_MIRRORS * sizeof(*counts));
	if (tiles)
		add_unfolded(landed, tiles, tile, spell_ns >> DLP_TICK_SHIFT, counts);
}
EXPORT_SYMBOL_GPL(dlp_landed_peek);

void dlp_landed_add(struct dlp_landed *landed, unsigned int tile,
		    const u64 counts[DLP_TILE_MIRRORS])
{
	unsigned int i;

	for (i = 0; i < DLP_TILE_MIRRORS; i++)
		landed->totals[(size_t)tile * DLP_TILE_MIRRORS + i] += counts[i];
}
EXPORT_SYMBOL_GPL(dlp_landed_add);

void dlp_count_on(const struct dlp_part *part, unsigned int num_planes, const void *tiles,
		  unsigned int band, u32 on[DLP_MAX_PLANES])
{
	unsigned int band_tiles = dlp_part_band_tiles(part);
	const u64 *word = tiles + (size_t)band * band_tiles * num_planes * DLP_TILE_PLANE_BYTES;
	unsigned int tile, plane;

	for (tile = 0; tile < band_tiles; tile++)
		for (plane = 0; plane < num_planes; plane++, word += 2)
			on[plane] += hweight64(word[0]) + hweight64(word[1]);
}
EXPORT_SYMBOL_GPL(dlp_count_on);

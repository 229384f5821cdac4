/* SPDX-License-Identifier: GPL-2.0-only */
/* The slot sequence: the order and the times in which a loader plays the planes. */

#ifndef DLP_SEQUENCE_H
#define DLP_SEQUENCE_H

#include "dlp_part.h"

#define DLP_MAX_SLOTS		252
#define DLP_MAX_REPEATS		8
#define DLP_DEFAULT_LOAD_NS	100000
#define DLP_DEFAULT_REPEATS	4

/**
 * struct dlp_timing - what a board asks of a sequence
 * @load_ns: the shortest hold
 * @repeats: turns that each light source gets in a frame, 1 to %DLP_MAX_REPEATS
 * @num_sources: entries in @shares
 * @shares: each source's part of the lit time, in percent; they add up to 100
 * @settle_ns: the dark time with which each slot begins, while the mirrors come to rest
 */
struct dlp_timing {
	u32 load_ns;
	u32 repeats;
	u32 num_sources;
	u32 shares[DLP_MAX_SOURCES];
	u32 settle_ns;
};

struct dlp_slot {
	u8 plane;
	u8 source;
	u32 hold_ns;
	u32 lit_ns;
};

/**
 * struct dlp_sequence - how a loader plays a frame's planes
 * @period_ns: the sum of all holds
 * @num_planes: in each tile
 * @num_sources: light sources
 * @num_slots: entries in @slots
 * @hold_ns: each plane's holds, added up
 * @lit_ns: each plane's lit times, added up
 * @slots: in the order of play
 */
struct dlp_sequence {
	u32 period_ns;
	u32 num_planes;
	u32 num_sources;
	u32 num_slots;
	u32 hold_ns[DLP_MAX_PLANES];
	u32 lit_ns[DLP_MAX_PLANES];
	struct dlp_slot slots[DLP_MAX_SLOTS];
};

/* @binary asks for 24 equally long patterns instead of weighted planes. */
u64 dlp_sequence_min_period_ns(const struct dlp_timing *timing, bool binary);
/* Returns -ERANGE if @period_ns is below that least period. */
int dlp_sequence_init(struct dlp_sequence *seq, const struct dlp_timing *timing, bool binary,
		      u32 period_ns);

#endif

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lays a frame's planes out in time.
 *
 * The scale of a sequence is the lit time that bit 0 would have with a share of
 * 100 %. It is made as large as the period allows. The frame is then cut into
 * turns, in each of which every source shines once.
 */

#include <linux/errno.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "dlp_sequence.h"

#define BITS		DLP_PLANES_PER_SOURCE
/* A share of 1 % then still gets a nanosecond. */
#define MIN_SCALE_NS	100
/* A piece of a heavy plane weighs this many levels, divided by the repeats. */
#define PIECE_LEVELS	32

/**
 * struct plan - how one source's planes are cut and dealt
 * @pieces: of each plane
 * @played: pieces of each plane that have their slot
 * @in_turn: pieces of each plane in each turn
 */
struct plan {
	u8 pieces[BITS];
	u8 played[BITS];
	u8 in_turn[DLP_MAX_REPEATS][BITS];
};

static u32 unit_ns(const struct dlp_timing *timing, unsigned int source, u32 scale_ns)
{
	return scale_ns * timing->shares[source] / 100;
}

static unsigned int count_pieces(const struct dlp_timing *timing, unsigned int bit, u32 lit_ns)
{
	u32 pieces = (timing->repeats << bit) / PIECE_LEVELS;

	if (timing->load_ns)
		pieces = min(pieces, lit_ns / timing->load_ns);
	if (pieces > timing->repeats)
		pieces = rounddown(pieces, timing->repeats);

	return max(pieces, 1U);
}

/* No piece is cut shorter than the load time, so a cut costs only a settling time. */
static u64 plane_hold_ns(const struct dlp_timing *timing, unsigned int bit, u32 lit_ns)
{
	u64 settle_ns = (u64)count_pieces(timing, bit, lit_ns) * timing->settle_ns;

	return max_t(u64, settle_ns + lit_ns, timing->load_ns);
}

static u64 total_hold_ns(const struct dlp_timing *timing, u32 scale_ns)
{
	unsigned int source, bit;
	u64 total = 0;

	for (source = 0; source < timing->num_sources; source++)
		for (bit = 0; bit < BITS; bit++)
			total += plane_hold_ns(timing, bit,
					       unit_ns(timing, source, scale_ns) << bit);

	return total;
}

u64 dlp_sequence_min_period_ns(const struct dlp_timing *timing, bool binary)
{
	if (binary)
		return DLP_MAX_PLANES * max_t(u64, timing->settle_ns + 1ULL, timing->load_ns);

	return total_hold_ns(timing, MIN_SCALE_NS);
}
EXPORT_SYMBOL_GPL(dlp_sequence_min_period_ns);

static u32 largest_scale_ns(const struct dlp_timing *timing, u32 period_ns)
{
	u32 low = MIN_SCALE_NS, high = period_ns / 255;

	while (low < high) {
		u32 middle = high - (high - low) / 2;

		if (total_hold_ns(timing, middle) <= period_ns)
			low = middle;
		else
			high = middle - 1;
	}

	return low;
}

/* Part @index of @total, cut into @parts that differ by 1 at most. */
static u32 even_part(u32 total, u32 parts, u32 index)
{
	return total / parts + (index < total % parts);
}

/* Heavy planes first, each piece goes to the dimmest turn of its stretch of the frame. */
static void deal_pieces(struct plan *plan, const struct dlp_timing *timing, const u32 *lit_ns)
{
	u32 turn_ns[DLP_MAX_REPEATS] = {};
	unsigned int bit, piece, turn;

	for (bit = BITS; bit--;) {
		unsigned int pieces = count_pieces(timing, bit, lit_ns[bit]);

		plan->pieces[bit] = pieces;
		for (piece = 0; piece < pieces; piece++) {
			unsigned int best = piece * timing->repeats / pieces;

			for (turn = best; turn < (piece + 1) * timing->repeats / pieces; turn++)
				if (turn_ns[turn] < turn_ns[best])
					best = turn;

			plan->in_turn[best][bit]++;
			turn_ns[best] += lit_ns[bit] / pieces;
		}
	}
}

/* Of a plane's n pieces in a turn, piece i is due at (i + 1/2) / n. Returns -1 at the end. */
static int next_due(const u8 *pieces, const u8 *done)
{
	int bit, best = -1;

	for (bit = BITS; bit--;) {
		if (done[bit] == pieces[bit])
			continue;
		if (best < 0 ||
		    (2 * done[bit] + 1) * pieces[best] < (2 * done[best] + 1) * pieces[bit])
			best = bit;
	}

	return best;
}

static void add_slot(struct dlp_sequence *seq, unsigned int plane, unsigned int source,
		     u32 lit_ns, const struct dlp_timing *timing)
{
	seq->slots[seq->num_slots++] = (struct dlp_slot){
		.plane = plane,
		.source = source,
		.hold_ns = max(timing->settle_ns + lit_ns, timing->load_ns),
		.lit_ns = lit_ns,
	};
}

static void add_turn(struct dlp_sequence *seq, struct plan *plan, unsigned int source,
		     unsigned int turn, const struct dlp_timing *timing)
{
	u8 done[BITS] = {};
	int bit;

	while ((bit = next_due(plan->in_turn[turn], done)) >= 0) {
		unsigned int plane = source * BITS + bit;

		add_slot(seq, plane, source,
			 even_part(seq->lit_ns[plane], plan->pieces[bit], plan->played[bit]++),
			 timing);
		done[bit]++;
	}
}

static void add_picture(struct dlp_sequence *seq, const struct dlp_timing *timing)
{
	u32 scale_ns = largest_scale_ns(timing, seq->period_ns);
	struct plan plans[DLP_MAX_SOURCES] = {};
	unsigned int source, bit, turn;

	seq->num_planes = timing->num_sources * BITS;

	for (source = 0; source < timing->num_sources; source++) {
		u32 *lit_ns = &seq->lit_ns[source * BITS];

		for (bit = 0; bit < BITS; bit++)
			lit_ns[bit] = unit_ns(timing, source, scale_ns) << bit;
		deal_pieces(&plans[source], timing, lit_ns);
	}

	for (turn = 0; turn < timing->repeats; turn++)
		for (source = 0; source < timing->num_sources; source++)
			add_turn(seq, &plans[source], source, turn, timing);
}

static void add_patterns(struct dlp_sequence *seq, const struct dlp_timing *timing)
{
	unsigned int plane;

	seq->num_planes = DLP_MAX_PLANES;

	for (plane = 0; plane < DLP_MAX_PLANES; plane++) {
		seq->lit_ns[plane] = seq->period_ns / DLP_MAX_PLANES - timing->settle_ns;
		add_slot(seq, plane, plane * timing->num_sources / DLP_MAX_PLANES,
			 seq->lit_ns[plane], timing);
	}
}

int dlp_sequence_init(struct dlp_sequence *seq, const struct dlp_timing *timing, bool binary,
		      u32 period_ns)
{
	u32 spare_ns = period_ns;
	unsigned int i;

	if (period_ns < dlp_sequence_min_period_ns(timing, binary))
		return -ERANGE;

	memset(seq, 0, sizeof(*seq));
	seq->period_ns = period_ns;
	seq->num_sources = timing->num_sources;

	if (binary)
		add_patterns(seq, timing);
	else
		add_picture(seq, timing);

	/* What rounding has left of the period is spent in the dark. */
	for (i = 0; i < seq->num_slots; i++)
		spare_ns -= seq->slots[i].hold_ns;

	for (i = 0; i < seq->num_slots; i++) {
		struct dlp_slot *slot = &seq->slots[i];

		slot->hold_ns += even_part(spare_ns, seq->num_slots, i);
		seq->hold_ns[slot->plane] += slot->hold_ns;
	}

	return 0;
}
EXPORT_SYMBOL_GPL(dlp_sequence_init);

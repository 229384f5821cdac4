// SPDX-License-Identifier: GPL-2.0-only
/* Checks and decodes frames, as Documentation/gpu/dlp/frame-format.rst gives them. */

#include <linux/bitops.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "judge/frame.h"

#define HEADER_BYTES	64
#define TRAILER_BYTES	64
#define SLOT_BYTES	16
#define MAX_SLOTS	252
#define TILES_OFFSET	4096
#define TILE_COLUMNS	64
#define TILE_MIRRORS	128
#define WORD_BYTES	16

size_t sim_frame_size(const struct sim_part *part, unsigned int planes)
{
	return TILES_OFFSET + part->columns * part->rows / 8 * planes + TRAILER_BYTES;
}

static bool sim_zero(const u8 *bytes, size_t from, size_t to)
{
	return !memchr_inv(bytes + from, 0, to - from);
}

/* The sim_check_*() functions return what is wrong, or NULL. */
static const char *sim_check_ends(const struct sim_part *part, struct sim_frame *frame,
				  size_t size)
{
	const u8 *header = frame->bytes, *trailer;

	if (size < HEADER_BYTES || memcmp(header, "DLPF", 4))
		return "the header's magic is wrong";
	if (get_unaligned_le16(header + 4) != 1)
		return "the version is unknown";
	if (get_unaligned_le16(header + 16) != part->columns ||
	    get_unaligned_le16(header + 18) != part->rows)
		return "the columns and rows are not the DMD's";

	frame->number = get_unaligned_le32(header + 12);
	frame->planes = header[20];
	frame->sources = header[21];
	frame->period_ns = get_unaligned_le32(header + 24);
	if (frame->planes != 8 && frame->planes != 16 && frame->planes != 24)
		return "the planes are not 8, 16 or 24";
	if (frame->sources < 1 || frame->sources > SIM_MAX_SOURCES)
		return "the sources are not 1, 2 or 3";
	if (size != sim_frame_size(part, frame->planes) || size != get_unaligned_le32(header + 8))
		return "the size is wrong";

	trailer = header + size - TRAILER_BYTES;
	if (memcmp(trailer, "DLPE", 4) || get_unaligned_le32(trailer + 4) != frame->number)
		return "the trailer does not match the header";
	if (!sim_zero(header, 6, 8) || !sim_zero(header, 28, HEADER_BYTES) ||
	    !sim_zero(trailer, 8, TRAILER_BYTES))
		return "reserved bytes are not zero";
	return NULL;
}

static const char *sim_check_slots(struct sim_frame *frame, u32 *shortest_ns, u32 *dark_ns)
{
	unsigned int slots = get_unaligned_le16(frame->bytes + 22);
	u64 period_ns = 0;

	if (slots < 1 || slots > MAX_SLOTS)
		return "the slots are not 1 to 252";
	if (!sim_zero(frame->bytes, HEADER_BYTES + slots * SLOT_BYTES, TILES_OFFSET))
		return "unused slots are not zero";

	for (unsigned int i = 0; i < slots; i++) {
		const u8 *slot = frame->bytes + HEADER_BYTES + i * SLOT_BYTES;
		u32 hold_ns = get_unaligned_le32(slot + 4), lit_ns = get_unaligned_le32(slot + 8);
		u8 plane = slot[0], source = slot[1];

		if (plane >= frame->planes || source >= frame->sources)
			return "a slot names a plane or source that the frame lacks";
		if (lit_ns > hold_ns)
			return "a slot is lit for longer than it is held";
		if (!sim_zero(slot, 2, 4) || !sim_zero(slot, 12, SLOT_BYTES))
			return "a slot's reserved bytes are not zero";

		frame->hold_ns[plane] += hold_ns;
		frame->lit_ns[source][plane] += lit_ns;
		period_ns += hold_ns;
		*shortest_ns = min(*shortest_ns, hold_ns);
		if (lit_ns)
			*dark_ns = min(*dark_ns, hold_ns - lit_ns);
	}

	if (!period_ns || period_ns != frame->period_ns)
		return "the period is not the sum of the holds";
	return NULL;
}

/*
 * Describes the frame from its first @size bytes, and says whether a loader that
 * takes @load_ns for a plane, and waits @settle_ns before it lights one, can play
 * it. @last is the frame that came before it.
 */
bool sim_frame_parse(struct sim_judge *judge, struct sim_frame *frame, size_t size,
		     const struct sim_frame *last, u32 load_ns, u32 settle_ns)
{
	u32 shortest_ns = U32_MAX, dark_ns = U32_MAX;
	const char *flaw;

	*frame = (struct sim_frame){ .bytes = frame->bytes };
	flaw = sim_check_ends(judge->part, frame, size) ?:
	       sim_check_slots(frame, &shortest_ns, &dark_ns);
	if (flaw) {
		sim_judge_report(judge, "bad-frame", "%s", flaw);
		return false;
	}

	if (shortest_ns < load_ns)
		sim_judge_report(judge, "short-hold",
				 "a hold of %u ns is under the load time, %u ns", shortest_ns,
				 load_ns);
	if (dark_ns < settle_ns)
		sim_judge_report(judge, "lit-unsettled",
				 "a lit slot leaves %u ns for a settling time of %u ns", dark_ns,
				 settle_ns);
	if (last->size && last->number == frame->number)
		sim_judge_report(judge, "same-number", "two frames in a row have the number %u",
				 frame->number);
	frame->size = size;
	return true;
}

/* For each mirror of a tile, adds up the weights of the planes in which it is on. */
static void sim_weigh_tile(const struct sim_frame *frame, unsigned int tile, const u64 *weights,
			   u64 *sums)
{
	const u8 *word = frame->bytes + TILES_OFFSET + tile * frame->planes * WORD_BYTES;

	memset(sums, 0, TILE_MIRRORS * sizeof(*sums));
	for (unsigned int plane = 0; plane < frame->planes; plane++, word += WORD_BYTES) {
		u64 weight = weights[plane];

		for (unsigned int byte = 0; weight && byte < WORD_BYTES; byte++)
			for (unsigned long bits = word[byte]; bits; bits &= bits - 1)
				sums[__ffs(bits) * WORD_BYTES + byte] += weight;
	}
}

/* The place, in row order, of the mirror that has index @i in a tile. */
static unsigned int sim_mirror(const struct sim_part *part, unsigned int tile, unsigned int i)
{
	unsigned int across = part->columns / TILE_COLUMNS;

	return (tile / across * 2 + i / TILE_COLUMNS) * part->columns +
	       tile % across * TILE_COLUMNS + i % TILE_COLUMNS;
}

/* Each mirror's share of each source's lit time, out of 255. @rgb starts as zeros. */
void sim_frame_light(const struct sim_part *part, const struct sim_frame *frame, u8 *rgb)
{
	u64 weights[SIM_MAX_PLANES], sums[TILE_MIRRORS];

	for (unsigned int channel = 0; channel < SIM_MAX_SOURCES; channel++) {
		const u32 *lit_ns = frame->lit_ns[frame->sources == 1 ? 0 : channel];
		u32 total_ns = 0;

		for (unsigned int plane = 0; plane < frame->planes; plane++)
			total_ns += lit_ns[plane];
		if (!total_ns)
			continue;

		/* Levels, with 24 bits of fraction. */
		for (unsigned int plane = 0; plane < frame->planes; plane++)
			weights[plane] = div_u64(lit_ns[plane] * 255ULL << 24, total_ns);

		for (unsigned int tile = 0; tile < part->columns * part->rows / TILE_MIRRORS;
		     tile++) {
			sim_weigh_tile(frame, tile, weights, sums);
			for (unsigned int i = 0; i < TILE_MIRRORS; i++)
				rgb[3 * sim_mirror(part, tile, i) + channel] =
					(sums[i] + BIT(23)) >> 24;
		}
	}
}

/* Adds the time for which each mirror is on while the frame plays for @ns. */
void sim_frame_land(const struct sim_part *part, const struct sim_frame *frame, u64 ns,
		    u64 *on_ns)
{
	u64 weights[SIM_MAX_PLANES], sums[TILE_MIRRORS];

	for (unsigned int plane = 0; plane < frame->planes; plane++)
		weights[plane] = mul_u64_u64_div_u64(ns, frame->hold_ns[plane], frame->period_ns);

	for (unsigned int tile = 0; tile < part->columns * part->rows / TILE_MIRRORS; tile++) {
		sim_weigh_tile(frame, tile, weights, sums);
		for (unsigned int i = 0; i < TILE_MIRRORS; i++)
			on_ns[sim_mirror(part, tile, i)] += sums[i];
	}
}

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Counts the time for which each mirror is landed on, from the planes that
 * were played. A tile is counted only when it is replaced, so a picture that
 * stands costs nothing.
 *
 * A spell is a stretch of play under one sequence. Its frames count from 0.
 */

#ifndef DLP_LANDED_H
#define DLP_LANDED_H

#include "dlp_impl.h"
#include "dlp_sequence.h"

/* A mirror that is on throughout gains DLP_SHARE_FULL each tick: 59 years fit in a u64. */
#define DLP_SHARE_FULL		10000
#define DLP_TICK_SHIFT		10	/* a tick is 1024 ns */

/* Where a tile is sampled, one frame stands for a window of this many. */
#define DLP_SAMPLE_FRAMES	16

struct dlp_landed;

size_t dlp_landed_size(const struct dlp_part *part);
/* @landed is dlp_landed_size() bytes of zeros, aligned to 64 bytes. */
void dlp_landed_init(struct dlp_landed *landed, const struct dlp_part *part,
		     const struct dlp_impl *impl);

/* Starts a spell. Every band of the one before must have been closed. */
void dlp_landed_open(struct dlp_landed *landed, const struct dlp_sequence *seq);

/*
 * Says whether tiles that keep changing are sampled, from the next window on. At
 * first they are not. While they are, each dlp_landed_retire() needs a new @random,
 * which must have nothing to do with the pictures.
 */
void dlp_landed_set_sampling(struct dlp_landed *landed, bool sampling, u8 random);

/*
 * The damaged tiles of bands @first <= band < @end showed @tiles until the
 * start of @frame, and the others show it still. Calls for different bands may
 * run at once.
 */
void dlp_landed_retire(struct dlp_landed *landed, const void *tiles, const u64 *damage,
		       unsigned int first, unsigned int end, u64 frame);

/* The spell ended after @spell_ns, no earlier than any retired frame, with @tiles on show. */
void dlp_landed_close(struct dlp_landed *landed, const void *tiles, unsigned int first,
		      unsigned int end, u64 spell_ns);

/*
 * Gives the counts that one tile's mirrors would have if the spell ended after
 * @spell_ns, and changes nothing. @tiles is NULL between spells. If a spell ends
 * while a tile is sampled, a count can pass the landed time by part of a window, so
 * the caller must limit it to that time.
 */
void dlp_landed_peek(const struct dlp_landed *landed, const void *tiles, unsigned int tile,
		     u64 spell_ns, u64 counts[DLP_TILE_MIRRORS]);

/* Adds counts from elsewhere, such as an earlier boot, to one tile's mirrors. */
void dlp_landed_add(struct dlp_landed *landed, unsigned int tile,
		    const u64 counts[DLP_TILE_MIRRORS]);

/* Adds each plane's number of mirrors that are on, in one band, to @on. */
void dlp_count_on(const struct dlp_part *part, unsigned int num_planes, const void *tiles,
		  unsigned int band, u32 on[DLP_MAX_PLANES]);

#endif

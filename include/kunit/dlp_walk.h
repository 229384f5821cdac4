/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A breadth-first walk over every state that a model can reach. A state is a
 * structure whose bytes, padding included, are its identity.
 *
 * A model checks two things. A rule says what must not happen in any one step. A
 * promise says what must happen within some time, from every state, if the
 * circumstances stay the same from then on.
 */

#ifndef _KUNIT_DLP_WALK_H
#define _KUNIT_DLP_WALK_H

#include <kunit/test.h>
#include <linux/bits.h>
#include <linux/hash.h>
#include <linux/ktime.h>
#include <linux/sched.h>
#include <linux/vmalloc.h>

/* The most words in a state, and the most steps that any promise may take. */
#define DLP_WALK_WORDS	8
#define DLP_WALK_STEPS	96

/**
 * struct dlp_walk - the states found so far
 * @test: fails if there are too many
 * @words: the size of one
 * @promises: how many each must keep
 * @bits: there is room for 2 to the power of this many states
 * @states: in the order of finding
 * @slots: a hash table of their places, counted from 1
 * @ticks: for each state and promise, one more than the ticks that it takes; 0 if not yet known
 * @found: how many states there are
 * @visited: how many dlp_walk_next() has given
 */
struct dlp_walk {
	struct kunit *test;
	unsigned int words;
	unsigned int promises;
	unsigned int bits;
	u64 *states;
	u32 *slots;
	u8 *ticks;
	u32 found;
	u32 visited;
};

enum dlp_progress {
	DLP_STEPPED,	/* the state has changed, in no time */
	DLP_TICKED,	/* a tick has passed */
	DLP_KEPT,	/* what was promised has happened */
};

KUNIT_DEFINE_ACTION_WRAPPER(dlp_walk_free, vfree, const void *);

static inline void *dlp_walk_alloc(struct kunit *test, size_t size)
{
	void *memory = vzalloc(size);

	KUNIT_ASSERT_NOT_NULL(test, memory);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, dlp_walk_free, memory), 0);

	return memory;
}

/* The memory lasts until the test ends. @size is that of a state, in whole words of 64 bits. */
static inline void dlp_walk_init(struct dlp_walk *walk, struct kunit *test, size_t size,
				 unsigned int promises, unsigned int bits)
{
	KUNIT_ASSERT_EQ(test, size % sizeof(u64) || size > DLP_WALK_WORDS * sizeof(u64), false);

	*walk = (struct dlp_walk) {
		.test = test,
		.words = size / sizeof(u64),
		.promises = promises,
		.bits = bits,
		.states = dlp_walk_alloc(test, size << bits),
		.slots = dlp_walk_alloc(test, 2 * sizeof(u32) << bits),
		.ticks = dlp_walk_alloc(test, promises << bits),
	};
}

/* Forgets all states, so that another walk can begin. */
static inline void dlp_walk_clear(struct dlp_walk *walk)
{
	memset(walk->slots, 0, 2 * sizeof(u32) << walk->bits);
	memset(walk->ticks, 0, walk->found * walk->promises);
	walk->found = 0;
	walk->visited = 0;
}

static inline u64 *dlp_walk_state(const struct dlp_walk *walk, u32 place)
{
	return walk->states + place * walk->words;
}

/*
 * Adds the state unless it has been found before, and returns its place. A walk spends
 * half its time here, so this goes by words where jhash2() and memcmp() would not.
 */
static inline u32 dlp_walk_add(struct dlp_walk *walk, const void *state)
{
	const u64 *words = state;
	u64 hash = 0, differ;
	u32 slot, place;
	unsigned int i;

	for (i = 0; i < walk->words; i++)
		hash = (hash ^ hash >> 32 ^ words[i]) * GOLDEN_RATIO_64;

	for (slot = hash >> (63 - walk->bits); walk->slots[slot];
	     slot = (slot + 1) & GENMASK(walk->bits, 0)) {
		place = walk->slots[slot] - 1;
		for (i = 0, differ = 0; i < walk->words; i++)
			differ |= dlp_walk_state(walk, place)[i] ^ words[i];
		if (!differ)
			return place;
	}

	if (walk->found == BIT(walk->bits))
		KUNIT_FAIL_AND_ABORT(walk->test, "the model has too many states");

	memcpy(dlp_walk_state(walk, walk->found), state, walk->words * sizeof(u64));
	walk->slots[slot] = walk->found + 1;

	return walk->found++;
}

/* Returns NULL once every state has been visited. */
static inline const void *dlp_walk_next(struct dlp_walk *walk)
{
	cond_resched();

	return walk->visited < walk->found ? dlp_walk_state(walk, walk->visited++) : NULL;
}

/* Cheaper than KUNIT_ASSERT_*(), which a walk would go through millions of times. */
static inline void dlp_walk_require(struct dlp_walk *walk, bool holds, const char *rule)
{
	if (!holds)
		KUNIT_FAIL_AND_ABORT(walk->test, "in state %u: %s", walk->visited, rule);
}

/*
 * Requires that the state being visited keeps a promise within @limit ticks. @advance
 * takes a state one step further under the promise's circumstances. The time is noted
 * for every state on the way, so each takes that step only once.
 */
static inline void dlp_walk_expect(struct dlp_walk *walk, unsigned int promise, const char *name,
				   unsigned int limit,
				   enum dlp_progress (*advance)(struct dlp_walk *walk, void *state,
								unsigned int promise))
{
	u8 *path[DLP_WALK_STEPS], progress[DLP_WALK_STEPS];
	u32 place = walk->visited - 1;
	u64 state[DLP_WALK_WORDS];
	unsigned int steps, ticks;

	for (steps = 0; !(ticks = walk->ticks[place * walk->promises + promise]); steps++) {
		if (steps == DLP_WALK_STEPS)
			KUNIT_FAIL_AND_ABORT(walk->test, "from state %u, never: %s", walk->visited,
					     name);

		memcpy(state, dlp_walk_state(walk, place), walk->words * sizeof(u64));
		path[steps] = &walk->ticks[place * walk->promises + promise];
		progress[steps] = advance(walk, state, promise);
		if (progress[steps] == DLP_KEPT)
			*path[steps] = 1;
		else
			place = dlp_walk_add(walk, state);
	}

	while (steps--) {
		ticks += progress[steps] == DLP_TICKED;
		*path[steps] = ticks;
	}

	if (ticks - 1 > limit)
		KUNIT_FAIL_AND_ABORT(walk->test, "from state %u, %u ticks and not %u: %s",
				     walk->visited, ticks - 1, limit, name);
}

/*
 * A model keeps its clock at DLP_WALK_NOW, and brings deadlines nearer as time
 * passes. So all times have a few values only, and all that are past have one.
 */
#define DLP_TICK_US	16000
#define DLP_WALK_NOW	((ktime_t)NSEC_PER_SEC)

/* To save states, a rest takes one tick as a retry does. Its odd length tells it apart. */
#define DLP_WALK_REST_US	(DLP_TICK_US + 1)

static inline u8 dlp_ticks_until(ktime_t due)
{
	return due > DLP_WALK_NOW ? (u32)(due - DLP_WALK_NOW) / (DLP_TICK_US * 1000) : 0;
}

static inline ktime_t dlp_in_us(u32 us)
{
	return ktime_add_us(DLP_WALK_NOW, us);
}

static inline ktime_t dlp_in_ticks(u8 ticks)
{
	return dlp_in_us(ticks * DLP_TICK_US);
}

static inline void dlp_count_down(u8 *ticks)
{
	*ticks -= !!*ticks;
}

#endif

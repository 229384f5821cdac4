/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A breadth-first walk over every state that a model can reach. A state is a
 * structure whose bytes, padding included, are its identity.
 */

#ifndef _KUNIT_DLP_WALK_H
#define _KUNIT_DLP_WALK_H

#include <kunit/test.h>
#include <linux/bits.h>
#include <linux/jhash.h>
#include <linux/ktime.h>
#include <linux/sched.h>
#include <linux/sizes.h>
#include <linux/vmalloc.h>

#define DLP_WALK_STATES	SZ_256K
#define DLP_WALK_SLOTS	(2 * DLP_WALK_STATES)

/**
 * struct dlp_walk - the states found so far
 * @test: fails if there are too many
 * @size: of one, a multiple of four bytes
 * @states: in the order of finding
 * @slots: a hash table of their places, counted from 1
 * @found: how many there are
 * @visited: how many dlp_walk_next() has given
 */
struct dlp_walk {
	struct kunit *test;
	size_t size;
	void *states;
	u32 *slots;
	u32 found;
	u32 visited;
};

KUNIT_DEFINE_ACTION_WRAPPER(dlp_walk_free, vfree, const void *);

static inline void *dlp_walk_alloc(struct kunit *test, size_t size)
{
	void *memory = vzalloc(size);

	KUNIT_ASSERT_NOT_NULL(test, memory);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, dlp_walk_free, memory), 0);

	return memory;
}

static inline void dlp_walk_init(struct dlp_walk *walk, struct kunit *test, size_t size)
{
	*walk = (struct dlp_walk) {
		.test = test,
		.size = size,
		.states = dlp_walk_alloc(test, size * DLP_WALK_STATES),
		.slots = dlp_walk_alloc(test, sizeof(u32) * DLP_WALK_SLOTS),
	};
}

static inline void dlp_walk_end(struct dlp_walk *walk)
{
	kunit_info(walk->test, "%u states\n", walk->found);
	kunit_release_action(walk->test, dlp_walk_free, walk->states);
	kunit_release_action(walk->test, dlp_walk_free, walk->slots);
}

/* Does nothing if the state has been found before. */
static inline void dlp_walk_add(struct dlp_walk *walk, const void *state)
{
	u32 slot = jhash2(state, walk->size / sizeof(u32), 0) % DLP_WALK_SLOTS;

	for (; walk->slots[slot]; slot = (slot + 1) % DLP_WALK_SLOTS) {
		if (!memcmp(walk->states + (walk->slots[slot] - 1) * walk->size, state, walk->size))
			return;
	}

	if (walk->found == DLP_WALK_STATES)
		KUNIT_FAIL_AND_ABORT(walk->test, "the model has too many states");

	memcpy(walk->states + walk->found * walk->size, state, walk->size);
	walk->slots[slot] = ++walk->found;
}

/* Returns NULL once every state has been visited. */
static inline const void *dlp_walk_next(struct dlp_walk *walk)
{
	cond_resched();

	return walk->visited < walk->found ? walk->states + walk->visited++ * walk->size : NULL;
}

/*
 * A model keeps its clock at DLP_WALK_NOW, and brings deadlines nearer as time
 * passes. So all times have a few values only, and all that are past have one.
 */
#define DLP_TICK_US	1000
#define DLP_WALK_NOW	((ktime_t)NSEC_PER_SEC)

static inline u8 dlp_ticks_until(ktime_t due)
{
	return due > DLP_WALK_NOW ? (u32)(due - DLP_WALK_NOW) / (DLP_TICK_US * 1000) : 0;
}

static inline ktime_t dlp_in_ticks(u8 ticks)
{
	return ktime_add_us(DLP_WALK_NOW, ticks * DLP_TICK_US);
}

static inline void dlp_count_down(u8 *ticks)
{
	*ticks -= !!*ticks;
}

/* Cheaper than KUNIT_ASSERT_*(), which a walk would go through millions of times. */
static inline void dlp_walk_require(struct dlp_walk *walk, bool holds, const char *rule)
{
	if (!holds)
		KUNIT_FAIL_AND_ABORT(walk->test, "in state %u: %s", walk->visited, rule);
}

#endif

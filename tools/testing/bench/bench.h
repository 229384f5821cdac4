/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef BENCH_H
#define BENCH_H

#include <linux/types.h>

#define MAX_SAMPLES	4

/*
 * A whole frame is too long to trace. Its mean cost is the sum, over some samples, of
 * @weight times the cost of @run(@size).
 */
struct samples {
	struct {
		void (*run)(unsigned int size);
		unsigned int size;
		double weight;
	} sample[MAX_SAMPLES];
	unsigned int count;
};

/**
 * struct work - a case, made ready
 * @draw: optional; makes the input of the next @run, and is not measured
 * @run: does a frame's work
 * @check: does enough frames for their cost to settle, and exits unless they came out
 *	right; returns a frame's bytes of memory traffic
 * @list_samples: after @check, says what to trace
 * @mirrors: of the whole array
 *
 * All that @check changes must be in memory from allocate(), which is handed to the
 * process that is traced.
 */
struct work {
	void (*draw)(void);
	void (*run)(void);
	size_t (*check)(void);
	void (*list_samples)(struct samples *samples);
	unsigned int mirrors;
};

/**
 * struct suite - a family of cases
 * @name: gives the name of a case, or NULL past the last
 * @prepare: readies a case
 */
struct suite {
	const char *(*name)(unsigned int index);
	struct work (*prepare)(unsigned int index);
};

extern const struct suite formatter_suite, peer_suite;

/* In blosc's library, but not in its header. */
long blosc_internal_bshuf_trans_bit_elem_scal(const void *in, void *out, size_t count,
					      size_t size, void *spare);

/* Zeroed, and aligned to a page. */
void *allocate(size_t bytes);
/* The same, but random. */
void *allocate_input(size_t bytes);
u64 random_word(void);

void add_sample(struct samples *samples, void (*run)(unsigned int), unsigned int size,
		double weight);
/*
 * For a frame of so many @calls of @run, whose sizes add up to @bands. A call costs a
 * constant plus so much a band. The bands repeat after @period, or are all alike if that is 0.
 */
void add_bands(struct samples *samples, void (*run)(unsigned int), unsigned int calls,
	       unsigned int bands, unsigned int period);

#endif

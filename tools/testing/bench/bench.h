/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef BENCH_H
#define BENCH_H

#include <linux/types.h>

/**
 * struct work - a case, made ready
 * @run: does the work once
 * @check: exits unless what @run made is right; returns its bytes of memory traffic
 * @mirrors: of the whole array
 * @bands: of the whole array, or 0 if the case cannot be run on a part of it
 * @period: bands after which the work repeats, or 0 if all bands are alike
 */
struct work {
	void (*run)(void);
	size_t (*check)(void);
	unsigned int mirrors, bands, period;
};

/**
 * struct suite - a family of cases
 * @name: gives the name of a case, or NULL past the last
 * @prepare: readies a case for @bands, or for a whole frame if that is 0
 */
struct suite {
	const char *(*name)(unsigned int index);
	struct work (*prepare)(unsigned int index, unsigned int bands);
};

extern const struct suite formatter_suite, peer_suite;

/* In blosc's library, but not in its header. */
long blosc_internal_bshuf_trans_bit_elem_scal(const void *in, void *out, size_t count,
					      size_t size, void *spare);

/* Zeroed, and aligned to a page. */
void *allocate(size_t bytes);
/* The same, but random unless the run is traced. */
void *allocate_input(size_t bytes);

#endif

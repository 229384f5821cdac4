/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The formatter: pixels in, bit planes out. It has no device, lock or
 * allocation, so the same files build in user space.
 */

#ifndef DLP_FORMAT_H
#define DLP_FORMAT_H

#include "dlp_damage.h"
#include "dlp_impl.h"
#include "dlp_job.h"
#include "dlp_matrix.h"
#include "dlp_portable.h"

/* Working memory for one dlp_format() at a time, aligned to 64 bytes. */
struct dlp_scratch;

size_t dlp_scratch_size(void);

/* Writes the damaged tiles of bands @first <= band < @end, and no others. */
void dlp_format(const struct dlp_job *job, struct dlp_scratch *scratch, const u64 *damage,
		unsigned int first, unsigned int end);

/*
 * The same, but calls @pause after every few tiles, outside NEON, so that the caller can
 * yield. Short ranges would cost more, since each decodes the lines at its edges again.
 */
void dlp_format_with_pauses(const struct dlp_job *job, struct dlp_scratch *scratch,
			    const u64 *damage, unsigned int first, unsigned int end,
			    void (*pause)(void));

#endif

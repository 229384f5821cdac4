/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_RENDER_H
#define DLP_RENDER_H

#include <linux/atomic.h>
#include <linux/workqueue.h>

#include "../format/dlp_format.h"

struct device;
struct dlp_render;
struct dlp_stream;
struct seq_file;

/* One CPU's part in the work: it takes slices until none is left. */
struct dlp_share {
	struct work_struct work;
	struct dlp_render *render;
	struct dlp_scratch *scratch;
};

/**
 * struct dlp_render - the formatter's state for one DMD
 * @dev: for tracing
 * @job: the picture being made
 * @curve: @job's
 * @damage: the tiles to make
 * @slices: @damage, cut up from top to bottom
 * @num_slices: entries in use
 * @done: which of them are finished
 * @taken: how many of them a CPU has begun
 * @shares: one for each CPU that may take part
 * @num_shares: entries in @shares
 * @frames: pictures made
 * @tiles: tiles made
 * @late: pictures that took longer than a period to make and send
 * @last_cpus: that made the last picture
 * @last_ns: the time that it took to make
 * @max_ns: the longest such time
 * @total_ns: all of them
 */
struct dlp_render {
	struct device *dev;
	struct dlp_job job;
	struct dlp_curve curve;
	u64 *damage;
	struct dlp_slice slices[DLP_MAX_SLICES];
	unsigned int num_slices;
	bool done[DLP_MAX_SLICES];
	atomic_t taken;
	struct dlp_share *shares;
	unsigned int num_shares;

	u64 frames;
	u64 tiles;
	u64 late;
	unsigned int last_cpus;
	u64 last_ns;
	u64 max_ns;
	u64 total_ns;
};

int devm_dlp_render_init(struct device *dev, struct dlp_render *render,
			 const struct dlp_part *part);
unsigned int dlp_render_count(const struct dlp_render *render);
void dlp_render_run(struct dlp_render *render, unsigned int tiles, struct dlp_stream *stream,
		    u64 start_ns);
void dlp_render_print(const struct dlp_render *render, struct seq_file *file);

#endif

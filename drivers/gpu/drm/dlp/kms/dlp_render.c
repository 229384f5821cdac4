// SPDX-License-Identifier: GPL-2.0-only
/* Runs the formatter. A large update is cut into slices, for several CPUs and for the link. */

#include <linux/cpumask.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/mm.h>
#include <linux/moduleparam.h>
#include <linux/sched.h>
#include <linux/seq_file.h>
#include <linux/vmalloc.h>

#include "../stream/dlp_stream_frames.h"
#include "dlp_render.h"

#define CREATE_TRACE_POINTS
#include "dlp_render_trace.h"

static unsigned int max_cpus = DLP_MAX_SLICES;
module_param(max_cpus, uint, 0644);
MODULE_PARM_DESC(max_cpus, "The most CPUs that format one frame (1 to 8, default 8)");

/* A slice can take milliseconds, and the threads that park the mirrors must not wait so long. */
static void dlp_render_yield(void)
{
	cond_resched();
}

/* Formats the topmost slice that no CPU has taken. Returns false if there is none. */
static bool dlp_share_step(struct dlp_share *share)
{
	struct dlp_render *render = share->render;
	unsigned int index = atomic_fetch_inc(&render->taken);
	struct dlp_slice *slice;

	if (index >= render->num_slices)
		return false;

	slice = &render->slices[index];
	dlp_format_with_pauses(&render->job, share->scratch, render->damage, slice->first,
			       slice->end, dlp_render_yield);
	trace_dlp_slice(render->dev, slice->first, slice->end, slice->tiles);
	/* Publishes the tiles to dlp_render_finished(). */
	smp_store_release(&render->done[index], true);

	return true;
}

static void dlp_share_work(struct work_struct *work)
{
	while (dlp_share_step(container_of(work, struct dlp_share, work)))
		cond_resched();
}

/* The number of slices from the top that are done. */
static unsigned int dlp_render_finished(struct dlp_render *render)
{
	unsigned int count = 0;

	/* Pairs with dlp_share_step(). */
	while (count < render->num_slices && smp_load_acquire(&render->done[count]))
		count++;

	return count;
}

unsigned int dlp_render_count(const struct dlp_render *render)
{
	return dlp_damage_count(render->damage, dlp_part_bands(render->job.part));
}

/*
 * @tiles is dlp_render_count(). Each slice goes to @stream once all above it are
 * done, except the last, which is left for dlp_stream_send(). The picture's time
 * counts from @start_ns, so that it includes finding the damage.
 */
void dlp_render_run(struct dlp_render *render, unsigned int tiles, struct dlp_stream *stream,
		    u64 start_ns)
{
	unsigned int most = min3(READ_ONCE(max_cpus), num_online_cpus(), render->num_shares);
	unsigned int i, count;

	render->num_slices = dlp_damage_divide(render->damage, tiles, render->slices);
	memset(render->done, 0, sizeof(render->done));
	atomic_set(&render->taken, 0);

	count = clamp(most, 1U, render->num_slices);
	for (i = 1; i < count; i++)
		queue_work(system_dfl_wq, &render->shares[i].work);

	while (dlp_share_step(&render->shares[0])) {
		unsigned int finished = dlp_render_finished(render);

		if (finished && finished < render->num_slices)
			dlp_stream_advance(stream, render->damage, render->slices[finished].first);
		cond_resched();
	}

	/* A CPU that has had no time to start has nothing left to do. */
	for (i = 1; i < count; i++)
		cancel_work_sync(&render->shares[i].work);

	render->frames++;
	render->tiles += tiles;
	render->last_cpus = count;
	render->last_ns = ktime_get_ns() - start_ns;
	render->max_ns = max(render->max_ns, render->last_ns);
	render->total_ns += render->last_ns;
}

void dlp_render_print(const struct dlp_render *render, struct seq_file *file)
{
	seq_printf(file, "implementation: %s\n", dlp_impl_name(render->job.impl));
	seq_printf(file, "frames: %llu\n", render->frames);
	seq_printf(file, "late_frames: %llu\n", render->late);
	seq_printf(file, "tiles: %llu\n", render->tiles);
	seq_printf(file, "last_cpus: %u\n", render->last_cpus);
	seq_printf(file, "last_ns: %llu\n", render->last_ns);
	seq_printf(file, "mean_ns: %llu\n", div64_u64(render->total_ns, render->frames ?: 1));
	seq_printf(file, "max_ns: %llu\n", render->max_ns);
}

static void dlp_render_free(void *scratch)
{
	vfree(scratch);
}

int devm_dlp_render_init(struct device *dev, struct dlp_render *render,
			 const struct dlp_part *part)
{
	size_t stride = PAGE_ALIGN(dlp_scratch_size());
	unsigned int i;
	void *scratch;

	render->dev = dev;
	render->job.impl = dlp_impl_best();
	render->job.part = part;
	render->job.curve = &render->curve;
	render->num_shares = min(num_possible_cpus(), DLP_MAX_SLICES);
	render->shares = devm_kcalloc(dev, render->num_shares, sizeof(*render->shares), GFP_KERNEL);
	render->damage = devm_kcalloc(dev, dlp_part_bands(part), sizeof(*render->damage),
				      GFP_KERNEL);
	if (!render->shares || !render->damage)
		return -ENOMEM;

	scratch = vcalloc(render->num_shares, stride);
	if (!scratch)
		return -ENOMEM;

	for (i = 0; i < render->num_shares; i++) {
		INIT_WORK(&render->shares[i].work, dlp_share_work);
		render->shares[i].render = render;
		render->shares[i].scratch = scratch + i * stride;
	}

	return devm_add_action_or_reset(dev, dlp_render_free, scratch);
}

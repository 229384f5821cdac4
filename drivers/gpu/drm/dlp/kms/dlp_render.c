// SPDX-License-Identifier: GPL-2.0-only
/* Runs the formatter, on several CPUs if the update is large. */

#include <linux/cpumask.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/mm.h>
#include <linux/moduleparam.h>
#include <linux/seq_file.h>
#include <linux/vmalloc.h>

#include "dlp_render.h"

#define DLP_MAX_SHARES		8U
/* Less is not worth waking a CPU for: about a ninth of the smallest array. */
#define DLP_MIN_SHARE_TILES	800

static unsigned int max_cpus = DLP_MAX_SHARES;
module_param(max_cpus, uint, 0644);
MODULE_PARM_DESC(max_cpus, "The most CPUs that format one frame (1 to 8, default 8)");

static void dlp_share_format(struct work_struct *work)
{
	struct dlp_share *share = container_of(work, struct dlp_share, work);
	struct dlp_render *render = share->render;

	dlp_format(&render->job, share->scratch, render->damage, share->first, share->end);
}

unsigned int dlp_render_count(const struct dlp_render *render)
{
	unsigned int band, tiles = 0;

	for (band = 0; band < dlp_part_bands(render->job.part); band++)
		tiles += hweight64(render->damage[band]);

	return tiles;
}

/* Cuts the array into runs of bands with equal damage, and returns their number. */
static unsigned int dlp_render_divide(struct dlp_render *render, unsigned int tiles)
{
	unsigned int most = min3(READ_ONCE(max_cpus), num_online_cpus(), render->num_shares);
	unsigned int count = max(min(tiles / DLP_MIN_SHARE_TILES, most), 1U);
	unsigned int i, band = 0, given = 0;

	for (i = 0; i < count; i++) {
		render->shares[i].first = band;
		while (given < tiles * (i + 1) / count)
			given += hweight64(render->damage[band++]);
		render->shares[i].end = band;
	}

	return count;
}

/* @tiles is dlp_render_count(). */
void dlp_render_run(struct dlp_render *render, unsigned int tiles)
{
	unsigned int i, count = dlp_render_divide(render, tiles);
	u64 start_ns = ktime_get_ns();

	for (i = 1; i < count; i++)
		queue_work(system_dfl_wq, &render->shares[i].work);

	dlp_share_format(&render->shares[0].work);

	/* A share that no CPU has had time to start is done here. */
	for (i = 1; i < count; i++) {
		if (cancel_work_sync(&render->shares[i].work))
			dlp_share_format(&render->shares[i].work);
	}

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

	render->job.impl = dlp_impl_best();
	render->job.part = part;
	render->job.curve = &render->curve;
	render->num_shares = min(num_possible_cpus(), DLP_MAX_SHARES);
	render->shares = devm_kcalloc(dev, render->num_shares, sizeof(*render->shares), GFP_KERNEL);
	render->damage = devm_kcalloc(dev, dlp_part_bands(part), sizeof(*render->damage),
				      GFP_KERNEL);
	if (!render->shares || !render->damage)
		return -ENOMEM;

	scratch = vcalloc(render->num_shares, stride);
	if (!scratch)
		return -ENOMEM;

	for (i = 0; i < render->num_shares; i++) {
		INIT_WORK(&render->shares[i].work, dlp_share_format);
		render->shares[i].render = render;
		render->shares[i].scratch = scratch + i * stride;
	}

	return devm_add_action_or_reset(dev, dlp_render_free, scratch);
}

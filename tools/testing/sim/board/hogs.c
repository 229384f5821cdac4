// SPDX-License-Identifier: GPL-2.0-only
/* A real-time task on each CPU, which takes all its time for as long as a test asks. */

#include <linux/cpu.h>
#include <linux/delay.h>
#include <linux/kthread.h>
#include <linux/sched.h>
#include <uapi/linux/sched/types.h>

#include "board/hogs.h"
#include "core/record.h"

/* Where the kernel is not preemptible, a higher priority waits this long at most. */
#define SIM_HOG_SLICE_US	100

struct sim_hogs {
	atomic64_t until_ns;
	unsigned int priority, count;
	struct task_struct *tasks[];
};

static void sim_hog_set_priority(unsigned int priority)
{
	const struct sched_attr attr = { .sched_policy = SCHED_FIFO, .sched_priority = priority };

	sched_setattr_nocheck(current, &attr);
}

static bool sim_hog_wanted(struct sim_hogs *hogs)
{
	return ktime_get_ns() < atomic64_read(&hogs->until_ns);
}

/* It spins in udelay(), since computing takes no virtual time. */
static int sim_hog(void *data)
{
	struct sim_hogs *hogs = data;

	sim_hog_set_priority(SIM_STARVE_PRIORITY);
	for (;;) {
		set_current_state(TASK_IDLE);
		if (kthread_should_stop())
			break;
		if (!sim_hog_wanted(hogs)) {
			schedule();
			continue;
		}

		__set_current_state(TASK_RUNNING);
		if (current->rt_priority != READ_ONCE(hogs->priority))
			sim_hog_set_priority(READ_ONCE(hogs->priority));
		udelay(SIM_HOG_SLICE_US);
		cond_resched();
	}
	__set_current_state(TASK_RUNNING);
	return 0;
}

/* Keeps every CPU busy for @ms from now. The caller has the board's lock. */
void sim_hogs_run(struct sim_board *board, int priority, int ms)
{
	struct sim_hogs *hogs = board->hogs;

	atomic64_set(&hogs->until_ns, board->now_ns + (u64)ms * NSEC_PER_MSEC);
	if (!ms)
		return;

	sim_record(board, "cpus-busy");
	WRITE_ONCE(hogs->priority, priority);
	for (unsigned int i = 0; i < hogs->count; i++)
		wake_up_process(hogs->tasks[i]);
}

static void sim_hogs_stop(void *data)
{
	struct sim_hogs *hogs = data;

	while (hogs->count)
		kthread_stop(hogs->tasks[--hogs->count]);
}

/* It must run before the board's timer can start, since an armed command wakes the tasks. */
int sim_hogs_init(struct sim_board *board)
{
	struct sim_hogs *hogs;
	int cpu, ret;

	hogs = devm_kzalloc(board->dev, struct_size(hogs, tasks, nr_cpu_ids), GFP_KERNEL);
	if (!hogs)
		return -ENOMEM;

	board->hogs = hogs;
	ret = devm_add_action_or_reset(board->dev, sim_hogs_stop, hogs);
	if (ret)
		return ret;

	for_each_online_cpu(cpu) {
		struct task_struct *task = kthread_create(sim_hog, hogs, "dlp-sim-hog/%d", cpu);

		if (IS_ERR(task))
			return PTR_ERR(task);

		set_cpus_allowed_ptr(task, cpumask_of(cpu));
		hogs->tasks[hogs->count++] = task;
		wake_up_process(task);
	}
	return 0;
}

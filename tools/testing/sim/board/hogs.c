// SPDX-License-Identifier: GPL-2.0-only
/*
 * A real-time task on each CPU, which takes all its time for as long as a test asks,
 * and a timer on each, which makes QEMU's CPUs take turns in instruction time.
 */

#include <linux/cpu.h>
#include <linux/delay.h>
#include <linux/kthread.h>
#include <linux/sched.h>
#include <linux/smp.h>
#include <uapi/linux/sched/types.h>

#include "board/hogs.h"
#include "core/clock.h"
#include "core/record.h"

/* Where the kernel is not preemptible, a higher priority waits this long at most. */
#define SIM_HOG_SLICE_US	100
#define SIM_TURN_NS		(500 * NSEC_PER_USEC)
#define SIM_TURN_OFFERS		16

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

/*
 * In instruction time, QEMU runs one CPU at a time, and a busy one can keep another
 * waiting for tens of milliseconds. So each turn belongs to one CPU. The rest call
 * cpu_relax(), which makes QEMU switch, until the turn ends or its owner seems idle.
 */
static enum hrtimer_restart sim_wait_for_turn(struct hrtimer *timer)
{
	u64 turn = div_u64(ktime_get_ns(), SIM_TURN_NS), end_ns = (turn + 1) * SIM_TURN_NS;

	if ((u32)turn % nr_cpu_ids != smp_processor_id() && !is_idle_task(current))
		for (int i = 0; i < SIM_TURN_OFFERS && ktime_get_ns() < end_ns; i++)
			cpu_relax();

	hrtimer_forward_now(timer, SIM_TURN_NS);
	return HRTIMER_RESTART;
}

static void sim_start_turns(void *timer)
{
	hrtimer_start(timer, DIV_ROUND_UP_ULL(ktime_get_ns(), SIM_TURN_NS) * SIM_TURN_NS,
		      HRTIMER_MODE_ABS_PINNED_HARD);
}

static void sim_stop_turns(void *timer)
{
	hrtimer_cancel(timer);
}

static int sim_take_turns(struct sim_board *board, int cpu)
{
	struct hrtimer *timer;

	if (!sim_instruction_time || num_online_cpus() == 1)
		return 0;

	timer = devm_kzalloc(board->dev, sizeof(*timer), GFP_KERNEL);
	if (!timer)
		return -ENOMEM;

	hrtimer_setup(timer, sim_wait_for_turn, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_PINNED_HARD);
	smp_call_function_single(cpu, sim_start_turns, timer, true);
	return devm_add_action_or_reset(board->dev, sim_stop_turns, timer);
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

		ret = sim_take_turns(board, cpu);
		if (ret)
			return ret;
	}
	return 0;
}

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A real-time thread that runs one function, whenever it is kicked and at the
 * time that the function last asked for. A workqueue's workers are ordinary
 * tasks, which one busy SCHED_FIFO task can keep waiting for most of a second.
 */

#ifndef _LINUX_DLP_THREAD_H
#define _LINUX_DLP_THREAD_H

#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/sched.h>
#include <linux/wait.h>
#include <uapi/linux/sched/types.h>

/* A thread that calls slow drivers, which may spin, gives way to one that handles faults. */
enum dlp_thread_priority {
	DLP_THREAD_SLOW = MAX_RT_PRIO / 2 - 1,
	DLP_THREAD_URGENT = MAX_RT_PRIO / 2,	/* that of a threaded interrupt */
};

/**
 * struct dlp_thread - a real-time thread
 * @run: does the work, and returns when to run next: 0 for at once, or %KTIME_MAX
 * @task: once it has been started
 * @wait: for @kicked
 * @kicked: something has changed since @run last began
 */
struct dlp_thread {
	ktime_t (*run)(struct dlp_thread *thread);
	struct task_struct *task;
	wait_queue_head_t wait;
	atomic_t kicked;
};

/* From then on the thread may be kicked, even before it starts and after it has stopped. */
static inline void dlp_thread_init(struct dlp_thread *thread,
				   ktime_t (*run)(struct dlp_thread *thread))
{
	thread->run = run;
	init_waitqueue_head(&thread->wait);
}

/* May be called in any context. */
static inline void dlp_thread_kick(struct dlp_thread *thread)
{
	atomic_set_release(&thread->kicked, 1);
	wake_up(&thread->wait);
}

static inline bool dlp_thread_wanted(struct dlp_thread *thread)
{
	return atomic_read(&thread->kicked) || kthread_should_stop();
}

static inline int dlp_thread_main(void *data)
{
	struct dlp_thread *thread = data;
	ktime_t next, left;

	while (!kthread_should_stop()) {
		atomic_xchg(&thread->kicked, 0);
		next = thread->run(thread);
		left = next == KTIME_MAX ? next : ktime_sub(next, ktime_get());
		if (left > 0)
			wait_event_interruptible_hrtimeout(thread->wait, dlp_thread_wanted(thread),
							   left);
		cond_resched();
	}

	return 0;
}

static inline void dlp_thread_stop(void *data)
{
	struct dlp_thread *thread = data;

	kthread_stop(thread->task);
}

static inline int devm_dlp_thread_start(struct device *dev, struct dlp_thread *thread,
					const char *name, enum dlp_thread_priority priority)
{
	const struct sched_attr attr = { .sched_policy = SCHED_FIFO, .sched_priority = priority };
	int ret;

	thread->task = kthread_create(dlp_thread_main, thread, "%s/%s", name, dev_name(dev));
	if (IS_ERR(thread->task))
		return PTR_ERR(thread->task);

	ret = sched_setattr_nocheck(thread->task, &attr);
	if (ret)
		dev_warn(dev, "%s cannot be a real-time thread: %pe\n", name, ERR_PTR(ret));
	wake_up_process(thread->task);

	return devm_add_action_or_reset(dev, dlp_thread_stop, thread);
}

#endif

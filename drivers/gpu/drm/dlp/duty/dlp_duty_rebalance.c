// SPDX-License-Identifier: GPL-2.0-only
/*
 * While the display is off, holds each mirror on the side that it has seen less,
 * with no light, for as long as the user's budget of landed time lasts.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "dlp_duty_rebalance.h"

/* A display that is off only between two modes is left alone. */
#define DLP_REST_MS		1000
/* The plan is made anew each time the landed time has grown by a 200th. */
#define DLP_STEP_DIVISOR	200
#define DLP_MIN_STEP_NS		(1ULL * NSEC_PER_SEC)
#define DLP_MAX_STEP_NS		(60ULL * NSEC_PER_SEC)
#define DLP_MAX_BUDGET_S	(7 * 24 * 3600)

/**
 * struct dlp_rebalance - evens out the landed duty while the display is off
 * @dev: is passed to @ops, and shows the files in sysfs
 * @ops: the board's
 * @work: takes a step
 * @lock: for all that follows, and held over each of @ops but plan()
 * @display_on: from the start of a modeset until the rails are down again
 * @paused: the system is suspended, or the driver is going away
 * @active: the board has a pattern, or had one
 * @budget_ns: the landed time that is left
 * @charged_ns: the time in holds, as far as it is out of @budget_ns
 */
struct dlp_rebalance {
	struct device *dev;
	const struct dlp_rebalance_ops *ops;
	struct delayed_work work;

	struct mutex lock;	/* see above */
	bool display_on;
	bool paused;
	bool active;
	u64 budget_ns;
	u64 charged_ns;
};

static void dlp_rebalance_in(struct dlp_rebalance *rebalance, u64 ns)
{
	mod_delayed_work(system_dfl_wq, &rebalance->work, nsecs_to_jiffies(ns) + 1);
}

/* Charges the budget for the time for which the mirrors were really landed. */
static void dlp_rebalance_charge(struct dlp_rebalance *rebalance)
{
	u64 held_ns = rebalance->ops->held_ns(rebalance->dev);

	rebalance->budget_ns -= min(rebalance->budget_ns, held_ns - rebalance->charged_ns);
	rebalance->charged_ns = held_ns;
}

static void dlp_rebalance_end(struct dlp_rebalance *rebalance)
{
	if (!rebalance->active)
		return;

	rebalance->ops->end(rebalance->dev);
	dlp_rebalance_charge(rebalance);
	rebalance->active = false;
}

static bool dlp_rebalance_is_wanted(struct dlp_rebalance *rebalance)
{
	dlp_rebalance_charge(rebalance);

	return rebalance->budget_ns && !rebalance->display_on && !rebalance->paused;
}

static int dlp_rebalance_hold(struct dlp_rebalance *rebalance)
{
	if (!rebalance->active)
		rebalance->ops->begin(rebalance->dev);
	rebalance->active = true;

	return rebalance->ops->hold(rebalance->dev);
}

static void dlp_rebalance_work(struct work_struct *work)
{
	struct dlp_rebalance *rebalance = container_of(work, struct dlp_rebalance, work.work);
	u64 step_ns = div_u64(rebalance->ops->landed_ns(rebalance->dev), DLP_STEP_DIVISOR);
	bool wanted;
	int ret = 0;

	step_ns = clamp(step_ns, DLP_MIN_STEP_NS, DLP_MAX_STEP_NS);
	scoped_guard(mutex, &rebalance->lock)
		wanted = dlp_rebalance_is_wanted(rebalance);

	/* Planning reads the whole array. Whoever ends the hold must not wait for that. */
	if (wanted)
		ret = rebalance->ops->plan(rebalance->dev, step_ns);

	guard(mutex)(&rebalance->lock);

	/* -ENODATA means that there is nothing to do, and -EAGAIN that it is too hot, say. */
	if (!ret || !dlp_rebalance_is_wanted(rebalance))
		ret = -ENODATA;
	else if (ret > 0)
		ret = dlp_rebalance_hold(rebalance);

	if (ret)
		dlp_rebalance_end(rebalance);

	if (!ret || ret == -EAGAIN) {
		dlp_rebalance_in(rebalance, ret ? step_ns : min(step_ns, rebalance->budget_ns));
	} else if (ret != -ENODATA) {
		dev_err(rebalance->dev, "rebalancing has been given up: %pe\n", ERR_PTR(ret));
		rebalance->budget_ns = 0;
	}
}

/* Turning the display on parks the mirrors before this returns. */
void dlp_rebalance_set_display(struct dlp_rebalance *rebalance, bool on)
{
	scoped_guard(mutex, &rebalance->lock) {
		rebalance->display_on = on;
		if (on)
			dlp_rebalance_end(rebalance);
		else if (rebalance->budget_ns)
			dlp_rebalance_in(rebalance, DLP_REST_MS * NSEC_PER_MSEC);
	}

	/* A plan that is under way writes to a frame that the display is about to use. */
	if (on)
		cancel_delayed_work_sync(&rebalance->work);
}

void dlp_rebalance_pause(struct dlp_rebalance *rebalance)
{
	scoped_guard(mutex, &rebalance->lock) {
		rebalance->paused = true;
		dlp_rebalance_end(rebalance);
	}

	disable_delayed_work_sync(&rebalance->work);
}

void dlp_rebalance_resume(struct dlp_rebalance *rebalance)
{
	scoped_guard(mutex, &rebalance->lock)
		rebalance->paused = false;

	enable_delayed_work(&rebalance->work);
	dlp_rebalance_in(rebalance, DLP_REST_MS * NSEC_PER_MSEC);
}

static void dlp_rebalance_release(struct device *dev, void *resource)
{
	struct dlp_rebalance *rebalance = resource;

	mutex_destroy(&rebalance->lock);
}

struct dlp_rebalance *devm_dlp_rebalance_create(struct device *dev,
						const struct dlp_rebalance_ops *ops)
{
	struct dlp_rebalance *rebalance;

	rebalance = devres_alloc(dlp_rebalance_release, sizeof(*rebalance), GFP_KERNEL);
	if (!rebalance)
		return ERR_PTR(-ENOMEM);

	rebalance->dev = dev;
	rebalance->ops = ops;
	rebalance->charged_ns = ops->held_ns(dev);
	INIT_DELAYED_WORK(&rebalance->work, dlp_rebalance_work);
	mutex_init(&rebalance->lock);
	devres_add(dev, rebalance);

	return rebalance;
}

static struct dlp_rebalance *dev_get_dlp_rebalance(struct device *dev)
{
	return devres_find(dev, dlp_rebalance_release, NULL, NULL);
}

static ssize_t budget_seconds_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlp_rebalance *rebalance = dev_get_dlp_rebalance(dev);

	guard(mutex)(&rebalance->lock);
	dlp_rebalance_charge(rebalance);

	return sysfs_emit(buf, "%llu\n",
			  DIV_ROUND_UP_ULL(rebalance->budget_ns, NSEC_PER_SEC));
}

static ssize_t budget_seconds_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	struct dlp_rebalance *rebalance = dev_get_dlp_rebalance(dev);
	u32 seconds;
	int ret;

	ret = kstrtou32(buf, 10, &seconds);
	if (ret)
		return ret;
	if (seconds > DLP_MAX_BUDGET_S)
		return -ERANGE;

	guard(mutex)(&rebalance->lock);

	dlp_rebalance_charge(rebalance);
	rebalance->budget_ns = (u64)seconds * NSEC_PER_SEC;
	if (seconds)
		dlp_rebalance_in(rebalance, 0);
	else
		dlp_rebalance_end(rebalance);

	return count;
}
static DEVICE_ATTR_RW(budget_seconds);

static ssize_t active_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlp_rebalance *rebalance = dev_get_dlp_rebalance(dev);

	guard(mutex)(&rebalance->lock);

	return sysfs_emit(buf, "%d\n", rebalance->active);
}
static DEVICE_ATTR_RO(active);

static struct attribute *dlp_rebalance_attrs[] = {
	&dev_attr_budget_seconds.attr,
	&dev_attr_active.attr,
	NULL
};

const struct attribute_group dlp_rebalance_group = {
	.name = "rebalance",
	.attrs = dlp_rebalance_attrs,
};

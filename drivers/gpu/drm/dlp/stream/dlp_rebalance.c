// SPDX-License-Identifier: GPL-2.0-only
/*
 * While the display is off, holds each mirror on the side that it has seen less.
 * The light is off, and the frame's one slot lights no source either.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/math64.h>

#include "dlp_loader.h"

/* A display that is off only between two modes is left alone. */
#define DLP_REST_MS		1000
/* The plan is made anew each time the landed time has grown by a 200th. */
#define DLP_STEP_DIVISOR	200
#define DLP_MIN_STEP_NS		(1ULL * NSEC_PER_SEC)
#define DLP_MAX_STEP_NS		(60ULL * NSEC_PER_SEC)
#define DLP_MAX_BUDGET_S	(7 * 24 * 3600)

static void dlp_rebalance_in(struct dlp_loader *loader, u64 ns)
{
	mod_delayed_work(system_dfl_wq, &loader->rebalance.work, nsecs_to_jiffies(ns) + 1);
}

/* Charges the budget for the time for which the mirrors were really landed. */
static void dlp_rebalance_charge(struct dlp_loader *loader)
{
	struct dlp_rebalance *rebalance = &loader->rebalance;
	u64 held_ns = dlp_panel_held_ns(loader->panel);

	rebalance->budget_ns -= min(rebalance->budget_ns, held_ns - rebalance->charged_ns);
	rebalance->charged_ns = held_ns;
}

static void dlp_rebalance_end(struct dlp_loader *loader)
{
	if (!loader->rebalance.active)
		return;

	dlp_panel_release(loader->panel);
	dlp_rebalance_charge(loader);
	loader->rebalance.active = false;
}

static void dlp_rebalance_begin(struct dlp_loader *loader)
{
	struct dlp_sequence *seq = &loader->seq;

	memset(seq, 0, sizeof(*seq));
	seq->period_ns = NSEC_PER_SEC / DLP_REFRESH_HZ;
	seq->num_planes = DLP_PLANES_PER_SOURCE;
	seq->num_sources = 1;
	seq->num_slots = 1;
	seq->hold_ns[0] = seq->period_ns;
	seq->slots[0].hold_ns = seq->period_ns;

	loader->link_down = false;
	loader->rebalance.active = true;
}

/* Returns -EAGAIN if the array is too hot, say, or -ENODATA if it is in balance. */
static int dlp_rebalance_step(struct dlp_loader *loader, u64 step_ns)
{
	struct dlp_picture picture;
	int ret;

	if (!dlp_panel_may_hold(loader->panel))
		return -EAGAIN;

	ret = dlp_panel_plan_balance(loader->panel, dlp_loader_back_tiles(loader), step_ns);
	if (ret <= 0)
		return ret ?: -ENODATA;

	if (!loader->rebalance.active)
		dlp_rebalance_begin(loader);

	return dlp_loader_send_whole(loader, &picture) ?: dlp_panel_hold(loader->panel, &picture);
}

static void dlp_rebalance_work(struct work_struct *work)
{
	struct dlp_loader *loader = container_of(work, struct dlp_loader, rebalance.work.work);
	struct dlp_rebalance *rebalance = &loader->rebalance;
	u64 step_ns = div_u64(dlp_panel_landed_ns(loader->panel), DLP_STEP_DIVISOR);
	int ret = -ENODATA;

	guard(mutex)(&loader->lock);

	step_ns = clamp(step_ns, DLP_MIN_STEP_NS, DLP_MAX_STEP_NS);
	dlp_rebalance_charge(loader);
	if (rebalance->budget_ns && !rebalance->display_on)
		ret = dlp_rebalance_step(loader, step_ns);

	if (ret)
		dlp_rebalance_end(loader);

	if (!ret || ret == -EAGAIN) {
		dlp_rebalance_in(loader, ret ? step_ns : min(step_ns, rebalance->budget_ns));
	} else if (ret != -ENODATA) {
		dev_err(loader->dev, "rebalancing has been given up: %pe\n", ERR_PTR(ret));
		rebalance->budget_ns = 0;
	}
}

/* Turning the display on parks the mirrors before this returns. */
void dlp_rebalance_set_display(struct dlp_loader *loader, bool on)
{
	guard(mutex)(&loader->lock);

	loader->rebalance.display_on = on;
	if (on)
		dlp_rebalance_end(loader);
	else if (loader->rebalance.budget_ns)
		dlp_rebalance_in(loader, DLP_REST_MS * NSEC_PER_MSEC);
}

void dlp_rebalance_pause(struct dlp_loader *loader)
{
	disable_delayed_work_sync(&loader->rebalance.work);

	guard(mutex)(&loader->lock);
	dlp_rebalance_end(loader);
}

void dlp_rebalance_resume(struct dlp_loader *loader)
{
	enable_delayed_work(&loader->rebalance.work);
	dlp_rebalance_in(loader, DLP_REST_MS * NSEC_PER_MSEC);
}

void dlp_rebalance_init(struct dlp_loader *loader)
{
	INIT_DELAYED_WORK(&loader->rebalance.work, dlp_rebalance_work);
	loader->rebalance.charged_ns = dlp_panel_held_ns(loader->panel);
}

static ssize_t budget_seconds_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlp_loader *loader = dev_get_drvdata(dev);

	guard(mutex)(&loader->lock);
	dlp_rebalance_charge(loader);

	return sysfs_emit(buf, "%llu\n",
			  DIV_ROUND_UP_ULL(loader->rebalance.budget_ns, NSEC_PER_SEC));
}

static ssize_t budget_seconds_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	struct dlp_loader *loader = dev_get_drvdata(dev);
	u32 seconds;
	int ret;

	ret = kstrtou32(buf, 10, &seconds);
	if (ret)
		return ret;
	if (seconds > DLP_MAX_BUDGET_S)
		return -ERANGE;

	guard(mutex)(&loader->lock);

	dlp_rebalance_charge(loader);
	loader->rebalance.budget_ns = (u64)seconds * NSEC_PER_SEC;
	if (seconds)
		dlp_rebalance_in(loader, 0);
	else
		dlp_rebalance_end(loader);

	return count;
}
static DEVICE_ATTR_RW(budget_seconds);

static ssize_t active_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlp_loader *loader = dev_get_drvdata(dev);

	guard(mutex)(&loader->lock);

	return sysfs_emit(buf, "%d\n", loader->rebalance.active);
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

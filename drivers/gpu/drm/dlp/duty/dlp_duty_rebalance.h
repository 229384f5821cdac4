/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_DUTY_REBALANCE_H
#define DLP_DUTY_REBALANCE_H

#include <linux/sysfs.h>

struct device;
struct dlp_rebalance;

/**
 * struct dlp_rebalance_ops - how a board lands its mirrors on a pattern, in the dark
 * @landed_ns: how long the mirrors have been landed, in all
 * @held_ns: how long they have been landed on such patterns
 * @plan: makes the pattern for the next step. Returns the number of mirrors that
 *	it would help, or -EAGAIN if the array is too hot, say
 * @begin: comes before the first @hold
 * @hold: lands the mirrors on the pattern that was planned
 * @end: parks the mirrors, and lowers the rails
 */
struct dlp_rebalance_ops {
	u64 (*landed_ns)(struct device *dev);
	u64 (*held_ns)(struct device *dev);
	int (*plan)(struct device *dev, u64 step_ns);
	void (*begin)(struct device *dev);
	int (*hold)(struct device *dev);
	void (*end)(struct device *dev);
};

extern const struct attribute_group dlp_rebalance_group;

struct dlp_rebalance *devm_dlp_rebalance_create(struct device *dev,
						const struct dlp_rebalance_ops *ops);
void dlp_rebalance_set_display(struct dlp_rebalance *rebalance, bool on);
void dlp_rebalance_pause(struct dlp_rebalance *rebalance);
void dlp_rebalance_resume(struct dlp_rebalance *rebalance);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_DUTY_COPY_H
#define DLP_DUTY_COPY_H

#include <linux/mutex.h>
#include <linux/workqueue.h>

struct dlp_duty;
struct file;

/**
 * struct dlp_copy - a history on its way through sysfs
 * @file: the one that reads or writes it, or NULL. Only ever compared
 * @write: which of the two
 * @bytes: all of it
 * @offset: how far @file has come
 * @used: when, in jiffies
 */
struct dlp_copy {
	const struct file *file;
	bool write;
	void *bytes;
	size_t offset;
	unsigned long used;
};

struct dlp_copies {
	struct mutex lock;	/* for @copy; taken over the duty's locks */
	struct dlp_copy copy[2];
	struct delayed_work expire;
};

int dlp_copies_init(struct dlp_duty *duty);
ssize_t dlp_copy_read(struct dlp_duty *duty, struct file *file, char *buf, loff_t offset,
		      size_t count);
ssize_t dlp_copy_write(struct dlp_duty *duty, struct file *file, const char *buf, loff_t offset,
		       size_t count);

#endif

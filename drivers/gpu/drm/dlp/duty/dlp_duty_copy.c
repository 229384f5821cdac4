// SPDX-License-Identifier: GPL-2.0-only
/*
 * Takes a history in and out of sysfs, which passes a page at a time, and tells
 * of neither open nor close. So each file that starts at offset 0 gets a copy of
 * its own, which lasts until the last byte, or until the file has been left alone
 * for a while.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/vmalloc.h>

#include "dlp_duty.h"
#include "dlp_duty_history.h"

#define DLP_COPY_IDLE_MS	10000

static void dlp_copy_drop(struct dlp_copy *copy)
{
	vfree(copy->bytes);
	*copy = (struct dlp_copy) { };
}

static struct dlp_copy *dlp_copy_find(struct dlp_copies *copies, const struct file *file)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(copies->copy); i++) {
		if (copies->copy[i].file == file)
			return &copies->copy[i];
	}

	return NULL;
}

/* With all copies in use, the one that has waited longest is given up. */
static struct dlp_copy *dlp_copy_start(struct dlp_duty *duty, const struct file *file)
{
	struct dlp_copies *copies = &duty->copies;
	struct dlp_copy *copy = dlp_copy_find(copies, file) ?: dlp_copy_find(copies, NULL);
	unsigned int i;

	if (!copy) {
		copy = &copies->copy[0];
		for (i = 1; i < ARRAY_SIZE(copies->copy); i++) {
			if (time_before(copies->copy[i].used, copy->used))
				copy = &copies->copy[i];
		}
	}

	dlp_copy_drop(copy);
	copy->bytes = vmalloc(dlp_history_size(duty));
	if (!copy->bytes)
		return ERR_PTR(-ENOMEM);

	copy->file = file;

	return copy;
}

/* A file goes through its copy in order. */
static struct dlp_copy *dlp_copy_get(struct dlp_duty *duty, const struct file *file, loff_t offset,
				     bool write)
{
	struct dlp_copy *copy;

	copy = offset ? dlp_copy_find(&duty->copies, file) : dlp_copy_start(duty, file);
	if (IS_ERR(copy))
		return copy;
	if (!copy || (offset && (copy->offset != offset || copy->write != write)))
		return ERR_PTR(-ESTALE);

	copy->write = write;
	copy->used = jiffies;
	mod_delayed_work(system_dfl_wq, &duty->copies.expire, msecs_to_jiffies(DLP_COPY_IDLE_MS));

	return copy;
}

ssize_t dlp_copy_read(struct dlp_duty *duty, struct file *file, char *buf, loff_t offset,
		      size_t count)
{
	size_t size = dlp_history_size(duty);
	struct dlp_copy *copy;

	if (offset >= size)
		return 0;

	guard(mutex)(&duty->copies.lock);

	copy = dlp_copy_get(duty, file, offset, false);
	if (IS_ERR(copy))
		return PTR_ERR(copy);

	if (!offset)
		dlp_history_make(duty, copy->bytes);

	count = min_t(size_t, count, size - offset);
	memcpy(buf, copy->bytes + offset, count);
	copy->offset = offset + count;
	if (copy->offset == size)
		dlp_copy_drop(copy);

	return count;
}

ssize_t dlp_copy_write(struct dlp_duty *duty, struct file *file, const char *buf, loff_t offset,
		       size_t count)
{
	size_t size = dlp_history_size(duty);
	struct dlp_copy *copy;
	int ret = 0;

	if (offset >= size || count > size - offset)
		return -EFBIG;

	/* What is plainly no history of this DMD gets no copy. */
	if (!offset && count >= sizeof(struct dlp_duty_header))
		ret = dlp_history_check_header(duty, (const void *)buf);
	if (ret)
		return ret;

	guard(mutex)(&duty->copies.lock);

	copy = dlp_copy_get(duty, file, offset, true);
	if (IS_ERR(copy))
		return PTR_ERR(copy);

	memcpy(copy->bytes + offset, buf, count);
	copy->offset = offset + count;

	if (copy->offset >= sizeof(struct dlp_duty_header))
		ret = dlp_history_check_header(duty, copy->bytes);
	if (!ret && copy->offset == size)
		ret = dlp_history_take(duty, copy->bytes);
	if (ret || copy->offset == size)
		dlp_copy_drop(copy);

	return ret ?: count;
}

static void dlp_copies_expire(struct work_struct *work)
{
	struct dlp_copies *copies = container_of(work, struct dlp_copies, expire.work);
	unsigned int i;

	guard(mutex)(&copies->lock);

	for (i = 0; i < ARRAY_SIZE(copies->copy); i++)
		dlp_copy_drop(&copies->copy[i]);
}

static void dlp_copies_release(void *data)
{
	struct dlp_copies *copies = data;

	flush_delayed_work(&copies->expire);
}

int dlp_copies_init(struct dlp_duty *duty)
{
	INIT_DELAYED_WORK(&duty->copies.expire, dlp_copies_expire);

	return devm_mutex_init(duty->dev, &duty->copies.lock) ?:
	       devm_add_action_or_reset(duty->dev, dlp_copies_release, &duty->copies);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The whole history in and out of sysfs, in the form of <linux/dlp_duty.h>.
 *
 * sysfs passes a page at a time, and tells of neither open nor close. So each
 * file that starts at offset 0 gets a copy of its own, which lasts until the
 * last byte, or until the file has been left alone for a while.
 */

#include <linux/cleanup.h>
#include <linux/crc32.h>
#include <linux/device.h>
#include <linux/sysfs.h>
#include <linux/unaligned.h>
#include <linux/vmalloc.h>

#include "dlp_dmd.h"

#define DLP_COPY_IDLE_MS	10000

static_assert(sizeof(struct dlp_duty_header) == 256);

static size_t dlp_history_mirrors(const struct dlp_dmd *dmd)
{
	return dmd->board.part->cols * dmd->board.part->rows;
}

static size_t dlp_history_size(const struct dlp_dmd *dmd)
{
	return sizeof(struct dlp_duty_header) + (dlp_history_mirrors(dmd) + 1) * sizeof(__le32);
}

static u32 dlp_history_crc(const struct dlp_dmd *dmd, const void *history)
{
	return ~crc32_le(~0, history, dlp_history_size(dmd) - sizeof(__le32));
}

static void dlp_history_make(struct dlp_dmd *dmd, struct dlp_duty_header *header)
{
	const struct dlp_part *part = dmd->board.part;
	struct dlp_duty *duty = &dmd->duty;
	u32 *ppb = (u32 *)(header + 1);
	struct dlp_duty_times times;
	unsigned int i;

	guard(rwsem_write)(&duty->history);

	times = dlp_duty_snapshot(duty, ppb);
	*header = (struct dlp_duty_header) {
		.magic = DLP_DUTY_MAGIC,
		.version = cpu_to_le32(DLP_DUTY_VERSION),
		.size = cpu_to_le32(dlp_history_size(dmd)),
		.columns = cpu_to_le16(part->cols),
		.rows = cpu_to_le16(part->rows),
		.flags = cpu_to_le32(times.estimate ? DLP_DUTY_ESTIMATE : 0),
		.id = cpu_to_le64(duty->id),
		.restored_id = cpu_to_le64(duty->restored_id),
		.landed_ns = cpu_to_le64(times.landed_ns),
		.unread_ns = cpu_to_le64(times.unread_ns),
	};
	strscpy(header->part, part->name);
	for (i = 0; i < DLP_DUTY_TEMP_BANDS; i++)
		header->temp_ns[i] = cpu_to_le64(times.temp_ns[i]);

	cpu_to_le32_array(ppb, dlp_history_mirrors(dmd));
	put_unaligned_le32(dlp_history_crc(dmd, header), ppb + dlp_history_mirrors(dmd));
}

static int dlp_history_check_header(const struct dlp_dmd *dmd, const struct dlp_duty_header *header)
{
	const struct dlp_part *part = dmd->board.part;

	if (memcmp(header->magic, DLP_DUTY_MAGIC, sizeof(header->magic)))
		return -EINVAL;
	if (le32_to_cpu(header->version) != DLP_DUTY_VERSION)
		return -EPROTONOSUPPORT;
	if (strncmp(header->part, part->name, sizeof(header->part)))
		return -EMEDIUMTYPE;
	if (le32_to_cpu(header->size) != dlp_history_size(dmd) ||
	    le16_to_cpu(header->columns) != part->cols || le16_to_cpu(header->rows) != part->rows ||
	    le32_to_cpu(header->flags) & ~DLP_DUTY_ESTIMATE || !header->id)
		return -EINVAL;

	return 0;
}

static int dlp_history_read_times(const struct dlp_duty_header *header,
				  struct dlp_duty_times *times)
{
	u64 left_ns = le64_to_cpu(header->landed_ns);
	unsigned int i;

	times->landed_ns = left_ns;
	times->unread_ns = le64_to_cpu(header->unread_ns);
	times->estimate = le32_to_cpu(header->flags) & DLP_DUTY_ESTIMATE;
	if (times->landed_ns > DLP_DUTY_MAX_NS || times->unread_ns > times->landed_ns)
		return -ERANGE;

	for (i = 0; i < DLP_DUTY_TEMP_BANDS; i++) {
		times->temp_ns[i] = le64_to_cpu(header->temp_ns[i]);
		if (times->temp_ns[i] > left_ns)
			return -ERANGE;

		left_ns -= times->temp_ns[i];
	}

	return 0;
}

/* Nothing changes unless all of it is right. */
static int dlp_history_take(struct dlp_dmd *dmd, struct dlp_duty_header *header)
{
	size_t i, mirrors = dlp_history_mirrors(dmd);
	struct dlp_duty *duty = &dmd->duty;
	u32 *ppb = (u32 *)(header + 1);
	struct dlp_duty_times times;
	int ret;

	if (get_unaligned_le32(ppb + mirrors) != dlp_history_crc(dmd, header))
		return -EBADMSG;

	ret = dlp_history_read_times(header, &times);
	if (ret)
		return ret;

	le32_to_cpu_array(ppb, mirrors);
	for (i = 0; i < mirrors; i++) {
		if (ppb[i] > DLP_DUTY_FULL_PPB)
			return -ERANGE;
	}

	guard(rwsem_write)(&duty->history);

	if (duty->restored_id || le64_to_cpu(header->id) == duty->id)
		return -EALREADY;

	dlp_duty_add(duty, &times, ppb);
	duty->restored_id = le64_to_cpu(header->id);
	dlp_watch_now(dmd);

	return 0;
}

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
static struct dlp_copy *dlp_copy_start(struct dlp_dmd *dmd, const struct file *file)
{
	struct dlp_copies *copies = &dmd->copies;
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
	copy->bytes = vmalloc(dlp_history_size(dmd));
	if (!copy->bytes)
		return ERR_PTR(-ENOMEM);

	copy->file = file;

	return copy;
}

/* A file goes through its copy in order. */
static struct dlp_copy *dlp_copy_get(struct dlp_dmd *dmd, const struct file *file, loff_t offset,
				     bool write)
{
	struct dlp_copy *copy;

	copy = offset ? dlp_copy_find(&dmd->copies, file) : dlp_copy_start(dmd, file);
	if (IS_ERR(copy))
		return copy;
	if (!copy || (offset && (copy->offset != offset || copy->write != write)))
		return ERR_PTR(-ESTALE);

	copy->write = write;
	copy->used = jiffies;
	mod_delayed_work(system_dfl_wq, &dmd->copies.expire, msecs_to_jiffies(DLP_COPY_IDLE_MS));

	return copy;
}

ssize_t dlp_history_read(struct dlp_dmd *dmd, struct file *file, char *buf, loff_t offset,
			 size_t count)
{
	size_t size = dlp_history_size(dmd);
	struct dlp_copy *copy;

	if (offset >= size)
		return 0;

	guard(mutex)(&dmd->copies.lock);

	copy = dlp_copy_get(dmd, file, offset, false);
	if (IS_ERR(copy))
		return PTR_ERR(copy);

	if (!offset)
		dlp_history_make(dmd, copy->bytes);

	count = min_t(size_t, count, size - offset);
	memcpy(buf, copy->bytes + offset, count);
	copy->offset = offset + count;
	if (copy->offset == size)
		dlp_copy_drop(copy);

	return count;
}

ssize_t dlp_history_write(struct dlp_dmd *dmd, struct file *file, const char *buf, loff_t offset,
			  size_t count)
{
	size_t size = dlp_history_size(dmd);
	struct dlp_copy *copy;
	int ret = 0;

	if (offset >= size || count > size - offset)
		return -EFBIG;

	/* What is plainly no history of this DMD gets no copy. */
	if (!offset && count >= sizeof(struct dlp_duty_header))
		ret = dlp_history_check_header(dmd, (const void *)buf);
	if (ret)
		return ret;

	guard(mutex)(&dmd->copies.lock);

	copy = dlp_copy_get(dmd, file, offset, true);
	if (IS_ERR(copy))
		return PTR_ERR(copy);

	memcpy(copy->bytes + offset, buf, count);
	copy->offset = offset + count;

	if (copy->offset >= sizeof(struct dlp_duty_header))
		ret = dlp_history_check_header(dmd, copy->bytes);
	if (!ret && copy->offset == size)
		ret = dlp_history_take(dmd, copy->bytes);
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

int dlp_history_init(struct dlp_dmd *dmd)
{
	INIT_DELAYED_WORK(&dmd->copies.expire, dlp_copies_expire);

	return devm_mutex_init(dmd->dev, &dmd->copies.lock) ?:
	       devm_add_action_or_reset(dmd->dev, dlp_copies_release, &dmd->copies);
}

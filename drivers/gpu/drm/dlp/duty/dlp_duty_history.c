// SPDX-License-Identifier: GPL-2.0-only
/* The whole history to and from the form of <linux/dlp_duty.h>. */

#include <linux/cleanup.h>
#include <linux/crc32.h>
#include <linux/math64.h>
#include <linux/sched.h>
#include <linux/unaligned.h>

#include "dlp_duty.h"
#include "dlp_duty_history.h"

static_assert(sizeof(struct dlp_duty_header) == 256);

static size_t dlp_history_mirrors(const struct dlp_duty *duty)
{
	return duty->part->cols * duty->part->rows;
}

size_t dlp_history_size(const struct dlp_duty *duty)
{
	return sizeof(struct dlp_duty_header) + (dlp_history_mirrors(duty) + 1) * sizeof(__le32);
}

static u32 dlp_history_crc(const struct dlp_duty *duty, const struct dlp_duty_header *header)
{
	size_t row_bytes = duty->part->cols * sizeof(__le32);
	u32 crc = crc32_le(~0, (const u8 *)header, sizeof(*header));
	unsigned int row;

	for (row = 0; row < duty->part->rows; row++) {
		crc = crc32_le(crc, (const u8 *)(header + 1) + row * row_bytes, row_bytes);
		cond_resched();
	}

	return ~crc;
}

/*
 * A longer life is saved as one of the longest that a history may have, with the same
 * shares. So every save can be restored, and leaves the counters room to go on.
 */
static void dlp_history_limit_times(struct dlp_duty_times *times)
{
	u64 whole_ns = times->landed_ns;
	unsigned int i;

	if (whole_ns <= DLP_DUTY_MAX_NS)
		return;

	times->landed_ns = DLP_DUTY_MAX_NS;
	times->unread_ns = mul_u64_u64_div_u64(times->unread_ns, DLP_DUTY_MAX_NS, whole_ns);
	for (i = 0; i < DLP_DUTY_TEMP_BANDS; i++)
		times->temp_ns[i] = mul_u64_u64_div_u64(times->temp_ns[i], DLP_DUTY_MAX_NS,
							whole_ns);
}

void dlp_history_make(struct dlp_duty *duty, struct dlp_duty_header *header)
{
	const struct dlp_part *part = duty->part;
	u32 *ppb = (u32 *)(header + 1);
	struct dlp_duty_times times;
	unsigned int i;

	guard(rwsem_write)(&duty->history);

	times = dlp_duty_snapshot(duty, ppb);
	dlp_history_limit_times(&times);
	*header = (struct dlp_duty_header) {
		.magic = DLP_DUTY_MAGIC,
		.version = cpu_to_le32(DLP_DUTY_VERSION),
		.size = cpu_to_le32(dlp_history_size(duty)),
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

	for (i = 0; i < part->rows; i++) {
		cpu_to_le32_array(ppb + i * part->cols, part->cols);
		cond_resched();
	}
	put_unaligned_le32(dlp_history_crc(duty, header), ppb + dlp_history_mirrors(duty));
}

int dlp_history_check_header(const struct dlp_duty *duty, const struct dlp_duty_header *header)
{
	const struct dlp_part *part = duty->part;

	if (memcmp(header->magic, DLP_DUTY_MAGIC, sizeof(header->magic)))
		return -EINVAL;
	if (le32_to_cpu(header->version) != DLP_DUTY_VERSION)
		return -EPROTONOSUPPORT;
	if (strncmp(header->part, part->name, sizeof(header->part)))
		return -EMEDIUMTYPE;
	if (le32_to_cpu(header->size) != dlp_history_size(duty) ||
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
int dlp_history_take(struct dlp_duty *duty, struct dlp_duty_header *header)
{
	size_t i, cols = duty->part->cols, mirrors = dlp_history_mirrors(duty);
	u32 *row, *ppb = (u32 *)(header + 1);
	struct dlp_duty_times times;
	int ret;

	if (get_unaligned_le32(ppb + mirrors) != dlp_history_crc(duty, header))
		return -EBADMSG;

	ret = dlp_history_read_times(header, &times);
	if (ret)
		return ret;

	for (row = ppb; row < ppb + mirrors; row += cols) {
		le32_to_cpu_array(row, cols);
		for (i = 0; i < cols; i++) {
			if (row[i] > DLP_DUTY_FULL_PPB)
				return -ERANGE;
		}
		cond_resched();
	}

	guard(rwsem_write)(&duty->history);

	if (duty->restored_id || le64_to_cpu(header->id) == duty->id)
		return -EALREADY;

	dlp_duty_add(duty, &times, ppb);
	duty->restored_id = le64_to_cpu(header->id);
	dlp_watch_now(duty);

	return 0;
}

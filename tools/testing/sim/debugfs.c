// SPDX-License-Identifier: GPL-2.0-only
/* debugfs dlp-sim/N/. A file that is read is a snapshot from when it was opened. */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/seq_buf.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "board/send.h"
#include "board/status.h"
#include "control.h"
#include "controller/chipset.h"
#include "controller/client.h"
#include "controller/picture.h"
#include "core/clock.h"
#include "core/record.h"
#include "debugfs.h"

#define SIM_TEXT_BYTES	(SIM_MAX_VIOLATIONS * SIM_VIOLATION_BYTES)
#define SIM_EVENT_BYTES	96

struct sim_snapshot {
	struct seq_buf out;
	char bytes[];
};

struct sim_page {
	const char *name;
	/* The most that it writes is bytes + M * N * bytes_per_mirror. */
	size_t bytes, bytes_per_mirror;
	/* A kind of board that lacks the file has NULL. */
	int (*stream)(struct sim_board *board, struct seq_buf *out);
	int (*controller)(struct sim_board *board, struct seq_buf *out);
};

static int sim_print_violations(struct sim_board *board, struct seq_buf *out)
{
	guard(sim)(board);
	for (unsigned int i = 0; i < board->judge.violation_count; i++)
		seq_buf_printf(out, "%s\n", board->judge.violations[i]);
	return 0;
}

static int sim_print_record(struct sim_board *board, struct seq_buf *out)
{
	guard(sim)(board);
	for (u64 i = board->event_count - min_t(u64, board->event_count, SIM_MAX_EVENTS);
	     i < board->event_count; i++) {
		const struct sim_event *event = &board->events[i & (SIM_MAX_EVENTS - 1)];

		seq_buf_printf(out, "%llu %s %d %d %d %d\n", event->ns, event->name, event->uv[0],
			       event->uv[1], event->uv[2], event->uv[3]);
	}
	return 0;
}

static const struct sim_page sim_pages[] = {
	{ "state", SIM_TEXT_BYTES, 0, sim_print_state, sim_controller_print_state },
	{ "violations", SIM_TEXT_BYTES + 1, 0, sim_print_violations, sim_print_violations },
	{ "status", SIM_TEXT_BYTES, 0, sim_print_status, sim_controller_print_status },
	{ "limits", SIM_TEXT_BYTES, 0, sim_print_limits },
	{ "record", SIM_MAX_EVENTS * SIM_EVENT_BYTES, 0, sim_print_record, sim_print_record },
	{ "frame", SIM_TEXT_BYTES, SIM_MAX_PLANES / 8, sim_print_frame, sim_picture_print_frame },
	{ "mirrors.ppm", SIM_TEXT_BYTES, 3, sim_print_mirrors, sim_picture_print_mirrors },
	{ "landed", SIM_TEXT_BYTES, sizeof(u64), sim_print_landed },
};

struct sim_file {
	struct sim_board *board;
	const struct sim_page *page;
	int (*write)(struct sim_board *board, struct seq_buf *out);
};

static int sim_page_open(struct inode *inode, struct file *file)
{
	const struct sim_file *self = inode->i_private;
	const struct sim_part *part = self->board->part;
	size_t size = self->page->bytes + self->page->bytes_per_mirror * part->columns * part->rows;
	struct sim_snapshot *snapshot = kvzalloc(struct_size(snapshot, bytes, size), GFP_KERNEL);
	int ret;

	if (!snapshot)
		return -ENOMEM;

	seq_buf_init(&snapshot->out, snapshot->bytes, size);
	ret = self->write(self->board, &snapshot->out);
	if (ret)
		kvfree(snapshot);
	else
		file->private_data = snapshot;
	return ret;
}

static ssize_t sim_page_read(struct file *file, char __user *to, size_t size, loff_t *offset)
{
	struct sim_snapshot *snapshot = file->private_data;

	return simple_read_from_buffer(to, size, offset, snapshot->bytes,
				       seq_buf_used(&snapshot->out));
}

static int sim_page_release(struct inode *inode, struct file *file)
{
	kvfree(file->private_data);
	return 0;
}

static const struct file_operations sim_page_fops = {
	.owner = THIS_MODULE,
	.open = sim_page_open,
	.read = sim_page_read,
	.release = sim_page_release,
	.llseek = default_llseek,
};

static ssize_t sim_control_write(struct file *file, const char __user *from, size_t size,
				 loff_t *offset)
{
	char *text __free(kfree) = size < PAGE_SIZE ? memdup_user_nul(from, size) :
						      ERR_PTR(-EINVAL);

	return PTR_ERR_OR_ZERO(text) ?: sim_control(file->private_data, text) ?: (ssize_t)size;
}

static const struct file_operations sim_control_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = sim_control_write,
};

static int sim_sensor_get(void *data, u64 *mc)
{
	struct sim_board *board = data;

	*mc = READ_ONCE(board->sensor_mc);
	return 0;
}

static int sim_sensor_set(void *data, u64 mc)
{
	struct sim_board *board = data;

	if ((s64)mc < -273150 || (s64)mc > 1000000)
		return -ERANGE;

	guard(sim)(board);
	board->sensor_mc = mc;
	sim_record(board, "sensor");
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE_SIGNED(sim_sensor_fops, sim_sensor_get, sim_sensor_set, "%lld\n");

static void sim_debugfs_remove(void *dir)
{
	debugfs_remove(dir);
}

int sim_debugfs_register(struct sim_board *board, struct dentry *root)
{
	struct sim_file *files;
	struct dentry *dir;
	char name[12];

	files = devm_kcalloc(board->dev, ARRAY_SIZE(sim_pages), sizeof(*files), GFP_KERNEL);
	if (!files)
		return -ENOMEM;

	snprintf(name, sizeof(name), "%u", board->index);
	dir = debugfs_create_dir(name, root);
	for (int i = 0; i < ARRAY_SIZE(sim_pages); i++) {
		const struct sim_page *page = &sim_pages[i];

		files[i] = (struct sim_file){ board, page,
					      board->controller ? page->controller : page->stream };
		if (files[i].write)
			debugfs_create_file(page->name, 0444, dir, &files[i], &sim_page_fops);
	}
	debugfs_create_file("control", 0200, dir, board, &sim_control_fops);
	if (board->controller)
		debugfs_create_file("send", 0600, dir, board, &sim_bus_fops);
	else
		debugfs_create_file("send", 0200, dir, board, &sim_send_fops);
	debugfs_create_file_unsafe("sensor_mc", 0644, dir, board, &sim_sensor_fops);
	debugfs_create_u32("window_mc", 0644, dir, (u32 *)&board->window_mc);
	debugfs_create_bool("expect_violations", 0644, dir, &board->judge.expect_violations);
	return devm_add_action_or_reset(board->dev, sim_debugfs_remove, dir);
}

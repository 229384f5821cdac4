// SPDX-License-Identifier: GPL-2.0-only
/* debugfs dlp-sim/N/. A file that is read is a snapshot from when it was opened. */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/seq_buf.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "controller.h"

#define SIM_TEXT_BYTES	(SIM_MAX_VIOLATIONS * 160)
#define SIM_EVENT_BYTES	96

struct sim_snapshot {
	struct seq_buf out;
	char bytes[];
};

struct sim_view {
	const char *name;
	/* The most that it writes is bytes + M * N * bytes_per_mirror. */
	size_t bytes, bytes_per_mirror;
	/* A kind of board that lacks the file has NULL. */
	int (*stream)(struct sim_board *board, struct seq_buf *out);
	int (*controller)(struct sim_board *board, struct seq_buf *out);
};

static int sim_view_state(struct sim_board *board, struct seq_buf *out)
{
	guard(sim)(board);
	seq_buf_printf(out, "%s\n", board->loader.showing ? "showing" :
		       sim_rails_off(board) ? "off" : "parked");
	return 0;
}

static int sim_view_violations(struct sim_board *board, struct seq_buf *out)
{
	guard(sim)(board);
	for (unsigned int i = 0; i < board->violation_count; i++)
		seq_buf_printf(out, "%s\n", board->violations[i]);
	return 0;
}

static int sim_view_status(struct sim_board *board, struct seq_buf *out)
{
	const struct sim_loader *loader = &board->loader;

	guard(sim)(board);
	seq_buf_printf(out, "now_ns %llu\ncolumns %u\nrows %u\n", board->now_ns,
		       board->part->columns, board->part->rows);
	seq_buf_printf(out, "light %u\nlit %d\n", board->light, board->light && loader->released);
	seq_buf_printf(out, "frames_received %llu\nframes_shown %llu\nframes_dropped %llu\n",
		       loader->received, loader->shown, loader->dropped);
	for (int id = 0; id < SIM_RAILS; id++)
		seq_buf_printf(out, "%s_uv %d\n", sim_rail_names[id],
			       sim_signed_uv(id, board->rail[id].uv));
	seq_buf_printf(out, "vdd-en %d\n", board->vdd_on);
	for (int line = 0; line < SIM_LINE_SYNC; line++)
		seq_buf_printf(out, "%s %d\n", sim_line_names[line], sim_line(board, line));
	return 0;
}

static int sim_view_limits(struct sim_board *board, struct seq_buf *out)
{
	const struct sim_part *part = board->part;

	for (int id = 0; id < SIM_RAILS; id++)
		seq_buf_printf(out, "%s_min_uv %d\n%s_max_uv %d\n", sim_rail_names[id],
			       id == SIM_VRESET ? -part->rail[id].max_uv : part->rail[id].min_uv,
			       sim_rail_names[id],
			       id == SIM_VRESET ? -part->rail[id].min_uv : part->rail[id].max_uv);
	seq_buf_printf(out, "voffset_gap_uv %d\nvreset_gap_uv %d\n", part->offset_gap_uv,
		       part->reset_gap_uv);
	return 0;
}

static int sim_view_record(struct sim_board *board, struct seq_buf *out)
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

static void sim_append(struct seq_buf *out, const void *bytes, size_t size)
{
	memcpy(out->buffer + out->len, bytes, size);
	seq_buf_commit(out, size);
}

static int sim_view_frame(struct sim_board *board, struct seq_buf *out)
{
	guard(sim)(board);
	sim_append(out, board->loader.playing.bytes, board->loader.playing.size);
	return 0;
}

static int sim_view_mirrors(struct sim_board *board, struct seq_buf *out)
{
	const struct sim_part *part = board->part;
	u8 *copy = kvmalloc(sim_frame_size(part, SIM_MAX_PLANES), GFP_KERNEL);
	struct sim_frame frame = { };

	if (!copy)
		return -ENOMEM;

	scoped_guard(sim, board) {
		if (board->loader.showing) {
			frame = board->loader.playing;
			frame.bytes = memcpy(copy, frame.bytes, frame.size);
		}
	}

	seq_buf_printf(out, "P6\n%u %u\n255\n", part->columns, part->rows);
	if (frame.size)
		sim_frame_light(part, &frame, (u8 *)out->buffer + out->len);
	seq_buf_commit(out, 3 * part->columns * part->rows);
	kvfree(copy);
	return 0;
}

static int sim_view_landed(struct sim_board *board, struct seq_buf *out)
{
	struct sim_loader *loader = &board->loader;

	guard(sim)(board);
	if (!loader->on_ns)
		return -ENODATA;

	sim_loader_count(board);
	sim_append(out, &loader->landed_ns, sizeof(u64));
	sim_append(out, loader->on_ns, board->part->columns * board->part->rows * sizeof(u64));
	return 0;
}

static const struct sim_view sim_views[] = {
	{ "state", SIM_TEXT_BYTES, 0, sim_view_state, sim_controller_view_state },
	{ "violations", SIM_TEXT_BYTES + 1, 0, sim_view_violations, sim_view_violations },
	{ "status", SIM_TEXT_BYTES, 0, sim_view_status, sim_controller_view_status },
	{ "limits", SIM_TEXT_BYTES, 0, sim_view_limits },
	{ "record", SIM_MAX_EVENTS * SIM_EVENT_BYTES, 0, sim_view_record, sim_view_record },
	{ "frame", SIM_TEXT_BYTES, SIM_MAX_PLANES / 8, sim_view_frame, sim_picture_view_frame },
	{ "mirrors.ppm", SIM_TEXT_BYTES, 3, sim_view_mirrors, sim_picture_view },
	{ "landed", SIM_TEXT_BYTES, sizeof(u64), sim_view_landed },
};

struct sim_file {
	struct sim_board *board;
	const struct sim_view *view;
	int (*write)(struct sim_board *board, struct seq_buf *out);
};

static int sim_view_open(struct inode *inode, struct file *file)
{
	const struct sim_file *self = inode->i_private;
	const struct sim_part *part = self->board->part;
	size_t size = self->view->bytes + self->view->bytes_per_mirror * part->columns * part->rows;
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

static ssize_t sim_view_read(struct file *file, char __user *to, size_t size, loff_t *offset)
{
	struct sim_snapshot *snapshot = file->private_data;

	return simple_read_from_buffer(to, size, offset, snapshot->bytes,
				       seq_buf_used(&snapshot->out));
}

static int sim_view_release(struct inode *inode, struct file *file)
{
	kvfree(file->private_data);
	return 0;
}

static const struct file_operations sim_view_fops = {
	.owner = THIS_MODULE,
	.open = sim_view_open,
	.read = sim_view_read,
	.release = sim_view_release,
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

	files = devm_kcalloc(board->dev, ARRAY_SIZE(sim_views), sizeof(*files), GFP_KERNEL);
	if (!files)
		return -ENOMEM;

	snprintf(name, sizeof(name), "%u", board->index);
	dir = debugfs_create_dir(name, root);
	for (int i = 0; i < ARRAY_SIZE(sim_views); i++) {
		const struct sim_view *view = &sim_views[i];

		files[i] = (struct sim_file){ board, view,
					      board->controller ? view->controller : view->stream };
		if (files[i].write)
			debugfs_create_file(view->name, 0444, dir, &files[i], &sim_view_fops);
	}
	debugfs_create_file("control", 0200, dir, board, &sim_control_fops);
	if (board->controller)
		debugfs_create_file("send", 0600, dir, board, &sim_bus_fops);
	else
		debugfs_create_file("send", 0200, dir, board, &sim_send_fops);
	debugfs_create_file_unsafe("sensor_mc", 0644, dir, board, &sim_sensor_fops);
	debugfs_create_bool("expect_violations", 0644, dir, &board->expect_violations);
	return devm_add_action_or_reset(board->dev, sim_debugfs_remove, dir);
}

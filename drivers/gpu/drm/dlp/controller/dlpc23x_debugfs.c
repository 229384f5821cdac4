// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lets root send a DLPC23x any command, in step with the driver's own tags. Both
 * files take an opcode and its data as hexadecimal bytes. Reading "read" gives the
 * answer to the last request.
 */

#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "dlpc23x_debugfs.h"
#include "dlpc23x_device.h"
#include "dlpc23x_fault.h"
#include "dlpc23x_link.h"

#define DLPC23X_MAX_TEXT	1024

/* The controller's lock guards the answer. Its size is an error while there is none. */
struct dlpc23x_raw {
	struct dlpc23x *dlpc;
	u8 answer[DLPC23X_MAX_READ];
	int answer_size;
};

/* Returns the number of bytes, which is 1 to @room. */
static int dlpc23x_parse_bytes(const char __user *from, size_t size, u8 *bytes, size_t room)
{
	char *text __free(kfree) = size <= DLPC23X_MAX_TEXT ? memdup_user_nul(from, size) :
							      ERR_PTR(-EMSGSIZE);
	char *word, *rest = text;
	int count = 0;

	if (IS_ERR(text))
		return PTR_ERR(text);

	while ((word = strsep(&rest, " \t\r\n"))) {
		if (!*word)
			continue;
		if (count == room)
			return -EMSGSIZE;
		if (kstrtou8(word, 16, &bytes[count++]))
			return -EINVAL;
	}

	/* These three are the driver's own means of every write and read. */
	if (!count || bytes[0] == DLPC23X_READ_PRE_FETCH || bytes[0] == DLPC23X_READ_ACTIVATE ||
	    bytes[0] == DLPC23X_SHORT_STATUS)
		return -EINVAL;

	return count;
}

static ssize_t dlpc23x_raw_write(struct file *file, const char __user *from, size_t size,
				 loff_t *offset)
{
	struct dlpc23x_raw *raw = file->private_data;
	struct dlpc23x *dlpc = raw->dlpc;
	u8 bytes[1 + DLPC23X_MAX_DATA];
	int count, ret;

	count = dlpc23x_parse_bytes(from, size, bytes, sizeof(bytes));
	if (count < 0)
		return count;
	if (dlpc23x_is_flash_opcode(bytes[0]))
		return -EPERM;

	guard(dlpc23x)(dlpc);

	if (dlpc->state < DLPC23X_BOOTED)
		return -ENETDOWN;

	ret = dlpc23x_write_once(dlpc, bytes[0], bytes + 1, count - 1);

	return dlpc23x_check_inquiry(dlpc, ret) ?: (ssize_t)size;
}

static const struct file_operations dlpc23x_write_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = dlpc23x_raw_write,
};

static ssize_t dlpc23x_read_write(struct file *file, const char __user *from, size_t size,
				  loff_t *offset)
{
	struct dlpc23x_raw *raw = file_inode(file)->i_private;
	struct dlpc23x *dlpc = raw->dlpc;
	u8 bytes[DLPC23X_MAX_DATA];
	int ret;

	ret = dlpc23x_parse_bytes(from, size, bytes, sizeof(bytes));

	guard(dlpc23x)(dlpc);

	if (ret > 0 && dlpc->state < DLPC23X_BOOTED)
		ret = -ENETDOWN;
	if (ret > 0)
		ret = dlpc23x_check_inquiry(dlpc, dlpc23x_read(dlpc, bytes, ret, raw->answer,
							       sizeof(raw->answer)));
	raw->answer_size = ret;

	return ret < 0 ? ret : (ssize_t)size;
}

static int dlpc23x_read_show(struct seq_file *out, void *unused)
{
	struct dlpc23x_raw *raw = out->private;
	int i;

	guard(dlpc23x)(raw->dlpc);

	if (raw->answer_size < 0)
		return -ENODATA;

	for (i = 0; i < raw->answer_size; i++)
		seq_printf(out, "%s%02x", i ? " " : "", raw->answer[i]);
	seq_putc(out, '\n');

	return 0;
}
DEFINE_SHOW_STORE_ATTRIBUTE(dlpc23x_read);

static void dlpc23x_debugfs_remove(void *dir)
{
	debugfs_remove(dir);
}

int dlpc23x_debugfs_init(struct dlpc23x *dlpc)
{
	struct device *dev = dlpc->dev;
	const char *name = devm_kasprintf(dev, GFP_KERNEL, "dlpc23x-%s", dev_name(dev));
	struct dlpc23x_raw *raw = devm_kzalloc(dev, sizeof(*raw), GFP_KERNEL);
	struct dentry *dir;

	if (!name || !raw)
		return -ENOMEM;

	raw->dlpc = dlpc;
	raw->answer_size = -ENODATA;
	dir = debugfs_create_dir(name, NULL);
	debugfs_create_file("write", 0200, dir, raw, &dlpc23x_write_fops);
	debugfs_create_file("read", 0600, dir, raw, &dlpc23x_read_fops);

	return devm_add_action_or_reset(dev, dlpc23x_debugfs_remove, dir);
}

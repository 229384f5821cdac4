// SPDX-License-Identifier: GPL-2.0-only
/* A DLPC23x's files in sysfs, which Documentation/ABI/testing/sysfs-driver-dlpc23x describes. */

#include <linux/export.h>
#include <linux/hex.h>
#include <linux/sysfs.h>

#include "dlpc23x_chip.h"
#include "dlpc23x_commands.h"
#include "dlpc23x_fault.h"
#include "dlpc23x_sysfs.h"

static const char * const dlpc23x_sources[] = {
	[DLPC23X_EXTERNAL_VIDEO] = "video",
	[DLPC23X_TEST_PATTERN] = "pattern",
	[DLPC23X_SPLASH] = "splash",
};

static ssize_t sample_interval_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlpc23x *dlpc = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(dlpc->sampler.interval_ms));
}

static ssize_t sample_interval_ms_store(struct device *dev, struct device_attribute *attr,
					const char *buf, size_t count)
{
	struct dlpc23x *dlpc = dev_get_drvdata(dev);
	u32 ms;
	int ret;

	ret = kstrtou32(buf, 10, &ms) ?: dlp_sampler_set_interval(&dlpc->sampler, ms);

	return ret ?: count;
}
static DEVICE_ATTR_RW(sample_interval_ms);

static ssize_t source_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlpc23x *dlpc = dev_get_drvdata(dev);

	guard(dlpc23x)(dlpc);

	return sysfs_emit(buf, "%s\n", dlpc23x_sources[dlpc->source]);
}

static ssize_t source_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	int ret = sysfs_match_string(dlpc23x_sources, buf);

	if (ret >= 0)
		ret = dlpc23x_set_source(dev_get_drvdata(dev), ret);

	return ret ?: count;
}
static DEVICE_ATTR_RW(source);

static ssize_t bezel_offset_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlpc23x *dlpc = dev_get_drvdata(dev);

	guard(dlpc23x)(dlpc);

	return sysfs_emit(buf, "%d %d\n", dlpc->bezel[0], dlpc->bezel[1]);
}

static ssize_t bezel_offset_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	char words[2][12], more;
	s32 x, y;
	int ret;

	if (sscanf(buf, "%11s %11s %c", words[0], words[1], &more) != 2)
		return -EINVAL;

	ret = kstrtos32(words[0], 10, &x) ?: kstrtos32(words[1], 10, &y) ?:
	      dlpc23x_set_bezel(dev_get_drvdata(dev), x, y);

	return ret ?: count;
}
static DEVICE_ATTR_RW(bezel_offset);

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char * const names[] = {
		[DLPC23X_OFF] = "off",
		[DLPC23X_WAITING] = "starting",
		[DLPC23X_BOOTING] = "starting",
		[DLPC23X_BOOTED] = "standby",
		[DLPC23X_READY] = "standby",
		[DLPC23X_DISPLAYING] = "display",
	};
	struct dlpc23x *dlpc = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", names[READ_ONCE(dlpc->state)]);
}
static DEVICE_ATTR_RO(state);

static ssize_t dlpc23x_emit_hex(char *buf, const u8 *data, size_t size)
{
	*bin2hex(buf, data, size) = '\n';

	return 2 * size + 1;
}

/* The four bytes, in the order in which the controller sends them. */
static ssize_t dlpc23x_emit_status(char *buf, const struct dlpc23x_status *status)
{
	const u8 data[] = { status->flags, status->tag, status->errors, status->errors >> 8 };

	return dlpc23x_emit_hex(buf, data, sizeof(data));
}

static ssize_t short_status_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlpc23x *dlpc = dev_get_drvdata(dev);

	guard(dlpc23x)(dlpc);

	if (dlpc->state < DLPC23X_BOOTING)
		return -ENODATA;

	return dlpc23x_emit_status(buf, &dlpc->link.status);
}
static DEVICE_ATTR_RO(short_status);

static ssize_t dlpc23x_emit_read(struct device *dev, char *buf, enum dlpc23x_given read,
				 size_t size)
{
	struct dlpc23x *dlpc = dev_get_drvdata(dev);
	u8 data[DLPC23X_HISTORY_BYTES];
	int ret;

	guard(dlpc23x)(dlpc);

	if (dlpc->state < DLPC23X_BOOTED)
		return -ENODATA;

	ret = dlpc23x_check_inquiry(dlpc, dlpc23x_read_given(dlpc, read, data));

	return ret ?: dlpc23x_emit_hex(buf, data, size);
}

static ssize_t current_source_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return dlpc23x_emit_read(dev, buf, DLPC23X_CURRENT_SOURCE, DLPC23X_SOURCE_BYTES);
}
static DEVICE_ATTR_ADMIN_RO(current_source);

static ssize_t error_history_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return dlpc23x_emit_read(dev, buf, DLPC23X_ERROR_HISTORY, DLPC23X_HISTORY_BYTES);
}
static DEVICE_ATTR_ADMIN_RO(error_history);

static ssize_t fault_status_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlpc23x *dlpc = dev_get_drvdata(dev);

	guard(dlpc23x)(dlpc);

	return dlpc->fault.at ? dlpc23x_emit_status(buf, &dlpc->fault.status) : -ENODATA;
}
static DEVICE_ATTR_RO(fault_status);

static ssize_t fault_history_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlpc23x *dlpc = dev_get_drvdata(dev);

	guard(dlpc23x)(dlpc);

	if (!dlpc->fault.has_history)
		return -ENODATA;

	return dlpc23x_emit_hex(buf, dlpc->fault.history, sizeof(dlpc->fault.history));
}
static DEVICE_ATTR_RO(fault_history);

static struct attribute *dlpc23x_attrs[] = {
	&dev_attr_sample_interval_ms.attr,
	&dev_attr_source.attr,
	&dev_attr_bezel_offset.attr,
	&dev_attr_state.attr,
	&dev_attr_short_status.attr,
	&dev_attr_current_source.attr,
	&dev_attr_error_history.attr,
	&dev_attr_fault_status.attr,
	&dev_attr_fault_history.attr,
	NULL
};

static umode_t dlpc23x_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	struct dlpc23x *dlpc = dev_get_drvdata(kobj_to_dev(kobj));

	if (attr == &dev_attr_current_source.attr)
		return dlpc23x_gives(&dlpc->board, DLPC23X_CURRENT_SOURCE) ? attr->mode : 0;
	if (attr == &dev_attr_error_history.attr || attr == &dev_attr_fault_history.attr)
		return dlpc23x_gives(&dlpc->board, DLPC23X_ERROR_HISTORY) ? attr->mode : 0;

	return attr->mode;
}

static const struct attribute_group dlpc23x_group = {
	.attrs = dlpc23x_attrs,
	.is_visible = dlpc23x_is_visible,
};

const struct attribute_group *dlpc23x_groups[] = {
	&dlpc23x_group,
	NULL
};
EXPORT_SYMBOL_GPL(dlpc23x_groups);

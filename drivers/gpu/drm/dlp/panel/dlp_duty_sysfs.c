// SPDX-License-Identifier: GPL-2.0-only
/* landed_duty/, as Documentation/ABI/testing/sysfs-driver-dlp-panel describes it. */

#include <linux/device.h>
#include <linux/sysfs.h>

#include "dlp_dmd.h"

#define DLP_SUMMARY_ATTR(_name, _member)							\
static ssize_t _name##_show(struct device *dev, struct device_attribute *attr, char *buf)	\
{												\
	return dlp_summary_show(dev, offsetof(struct dlp_duty_summary, _member), buf);		\
}												\
static DEVICE_ATTR_RO(_name)

static ssize_t dlp_summary_show(struct device *dev, size_t offset, char *buf)
{
	struct dlp_dmd *dmd = dev_get_drvdata(dev);
	struct dlp_duty_summary summary;

	dlp_duty_summarize(&dmd->duty, &summary);

	return sysfs_emit(buf, "%u\n", *(u32 *)((u8 *)&summary + offset));
}

DLP_SUMMARY_ATTR(mean_ppm, mean_ppm);
DLP_SUMMARY_ATTR(min_ppm, min.ppm);
DLP_SUMMARY_ATTR(min_column, min.column);
DLP_SUMMARY_ATTR(min_row, min.row);
DLP_SUMMARY_ATTR(max_ppm, max.ppm);
DLP_SUMMARY_ATTR(max_column, max.column);
DLP_SUMMARY_ATTR(max_row, max.row);

static ssize_t landed_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlp_dmd *dmd = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%llu\n", dlp_duty_landed_ms(&dmd->duty));
}
static DEVICE_ATTR_RO(landed_ms);

static struct attribute *dlp_duty_attrs[] = {
	&dev_attr_landed_ms.attr,
	&dev_attr_mean_ppm.attr,
	&dev_attr_min_ppm.attr,
	&dev_attr_min_column.attr,
	&dev_attr_min_row.attr,
	&dev_attr_max_ppm.attr,
	&dev_attr_max_column.attr,
	&dev_attr_max_row.attr,
	NULL
};

const struct attribute_group dlp_duty_group = {
	.name = "landed_duty",
	.attrs = dlp_duty_attrs,
};

// SPDX-License-Identifier: GPL-2.0-only
/* landed_duty/, as Documentation/ABI/testing/sysfs-driver-dlp-panel describes it. */

#include <linux/device.h>
#include <linux/dlp/privilege.h>
#include <linux/math64.h>
#include <linux/sysfs.h>

#include "dlp_duty.h"
#include "dlp_duty_public.h"
#include "dlp_duty_stats.h"
#include "dlp_duty_sysfs.h"

/* A file that shows one member of a structure. */
struct dlp_member_attr {
	struct device_attribute attr;
	size_t offset;
};

#define DLP_MEMBER(_name, _show, _type, _member) \
	(&((struct dlp_member_attr) { __ATTR(_name, 0444, _show, NULL), \
				      offsetof(_type, _member) }).attr.attr)
#define DLP_SUMMARY(name, member) \
	DLP_MEMBER(name, dlp_summary_show, struct dlp_duty_summary, member)
#define DLP_TIME(name, member) \
	DLP_MEMBER(name, dlp_time_show, struct dlp_duty_times, member)

static const void *dlp_member(struct device_attribute *attr, const void *structure)
{
	return structure + container_of(attr, struct dlp_member_attr, attr)->offset;
}

static ssize_t dlp_summary_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlp_duty *duty = dev_get_dlp_duty(dev);
	struct dlp_duty_summary summary;
	int ret = 0;

	if (dlp_may_see_picture())
		ret = dlp_duty_summarize(duty, READ_ONCE(duty->watch.threshold_ppm), &summary);
	else
		summary = dlp_public_figures(duty).summary;
	if (ret && ret != -ENODATA)
		return ret;

	return sysfs_emit(buf, "%u\n", *(const u32 *)dlp_member(attr, &summary));
}

static struct dlp_duty_times dlp_times_for_reader(struct dlp_duty *duty)
{
	return dlp_may_see_picture() ? dlp_duty_times(duty) : dlp_public_figures(duty).times;
}

static ssize_t dlp_time_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlp_duty *duty = dev_get_dlp_duty(dev);
	struct dlp_duty_times times = dlp_times_for_reader(duty);

	return sysfs_emit(buf, "%llu\n",
			  div_u64(*(const u64 *)dlp_member(attr, &times), NSEC_PER_MSEC));
}

static ssize_t estimate_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlp_duty *duty = dev_get_dlp_duty(dev);

	return sysfs_emit(buf, "%d\n", dlp_times_for_reader(duty).estimate);
}
static DEVICE_ATTR_RO(estimate);

static ssize_t exact_counts_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(dev_get_dlp_duty(dev)->exact));
}

static ssize_t exact_counts_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	bool exact;
	int ret;

	ret = kstrtobool(buf, &exact);
	if (ret)
		return ret;

	dlp_duty_set_exact(dev_get_dlp_duty(dev), exact);

	return count;
}
static DEVICE_ATTR_RW(exact_counts);

static ssize_t sampling_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", dlp_duty_is_sampling(dev_get_dlp_duty(dev)));
}
static DEVICE_ATTR_RO(sampling);

static ssize_t showing_ppm_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlp_duty *duty = dev_get_dlp_duty(dev);

	return sysfs_emit(buf, "%u\n",
			  dlp_may_see_picture() ? dlp_duty_showing_ppm(duty) :
						  dlp_public_figures(duty).showing_ppm);
}
static DEVICE_ATTR_RO(showing_ppm);

static ssize_t threshold_ppm_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlp_duty *duty = dev_get_dlp_duty(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(duty->watch.threshold_ppm));
}

static ssize_t threshold_ppm_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	struct dlp_duty *duty = dev_get_dlp_duty(dev);
	u32 ppm;
	int ret;

	ret = kstrtou32(buf, 10, &ppm);
	if (ret)
		return ret;
	if (ppm < DLP_DUTY_FULL_PPM / 2 || ppm > DLP_DUTY_FULL_PPM)
		return -ERANGE;

	WRITE_ONCE(duty->watch.threshold_ppm, ppm);
	dlp_watch_now(duty);

	return count;
}
static DEVICE_ATTR_RW(threshold_ppm);

static struct attribute *dlp_duty_attrs[] = {
	&dev_attr_estimate.attr,
	&dev_attr_exact_counts.attr,
	&dev_attr_sampling.attr,
	&dev_attr_showing_ppm.attr,
	&dev_attr_threshold_ppm.attr,
	DLP_SUMMARY(past_threshold, past_threshold),
	DLP_SUMMARY(mean_ppm, mean_ppm),
	DLP_SUMMARY(min_ppm, min.ppm),
	DLP_SUMMARY(min_column, min.column),
	DLP_SUMMARY(min_row, min.row),
	DLP_SUMMARY(max_ppm, max.ppm),
	DLP_SUMMARY(max_column, max.column),
	DLP_SUMMARY(max_row, max.row),
	DLP_SUMMARY(histogram_00, bins[0]),
	DLP_SUMMARY(histogram_10, bins[1]),
	DLP_SUMMARY(histogram_20, bins[2]),
	DLP_SUMMARY(histogram_30, bins[3]),
	DLP_SUMMARY(histogram_40, bins[4]),
	DLP_SUMMARY(histogram_50, bins[5]),
	DLP_SUMMARY(histogram_60, bins[6]),
	DLP_SUMMARY(histogram_70, bins[7]),
	DLP_SUMMARY(histogram_80, bins[8]),
	DLP_SUMMARY(histogram_90, bins[9]),
	DLP_TIME(landed_ms, landed_ns),
	DLP_TIME(unread_ms, unread_ns),
	DLP_TIME(temp_below_0_ms, temp_ns[0]),
	DLP_TIME(temp_0_ms, temp_ns[1]),
	DLP_TIME(temp_10_ms, temp_ns[2]),
	DLP_TIME(temp_20_ms, temp_ns[3]),
	DLP_TIME(temp_30_ms, temp_ns[4]),
	DLP_TIME(temp_40_ms, temp_ns[5]),
	DLP_TIME(temp_50_ms, temp_ns[6]),
	DLP_TIME(temp_60_ms, temp_ns[7]),
	DLP_TIME(temp_70_ms, temp_ns[8]),
	DLP_TIME(temp_80_ms, temp_ns[9]),
	DLP_TIME(temp_90_ms, temp_ns[10]),
	DLP_TIME(temp_100_ms, temp_ns[11]),
	DLP_TIME(temp_unknown_ms, temp_ns[DLP_DUTY_TEMP_UNKNOWN]),
	NULL
};

static ssize_t map_read(struct file *file, struct kobject *kobj, const struct bin_attribute *attr,
			char *buf, loff_t offset, size_t count)
{
	return dlp_copy_read(dev_get_dlp_duty(kobj_to_dev(kobj)), file, buf, offset, count);
}

static ssize_t restore_write(struct file *file, struct kobject *kobj,
			     const struct bin_attribute *attr, char *buf, loff_t offset,
			     size_t count)
{
	return dlp_copy_write(dev_get_dlp_duty(kobj_to_dev(kobj)), file, buf, offset, count);
}

/* The map betrays what was on the screen. */
static BIN_ATTR_ADMIN_RO(map, 0);
static BIN_ATTR_WO(restore, 0);

static const struct bin_attribute *const dlp_duty_bin_attrs[] = {
	&bin_attr_map,
	&bin_attr_restore,
	NULL
};

const struct attribute_group dlp_duty_group = {
	.name = DLP_DUTY_GROUP_NAME,
	.attrs = dlp_duty_attrs,
	.bin_attrs = (typeof(dlp_duty_group.bin_attrs))dlp_duty_bin_attrs,
};

// SPDX-License-Identifier: GPL-2.0-only
/* Counts a DMD's faults, and tells user space why it went dark. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/devm-helpers.h>
#include <linux/dlp/line.h>
#include <linux/sysfs.h>

#include <drm/drm_connector.h>
#include <drm/drm_device.h>
#include <drm/drm_sysfs.h>

#include "dlp_panel_device.h"

#define CREATE_TRACE_POINTS
#include "dlp_panel_trace.h"

EXPORT_TRACEPOINT_SYMBOL_GPL(dlp_frame);

static ssize_t dlp_fault_count_show(struct device *dev, struct device_attribute *attr, char *buf);

struct dlp_fault_kind {
	struct device_attribute count;
	const char *reason;
};

#define DLP_FAULT(name, why) { __ATTR(name, 0444, dlp_fault_count_show, NULL), why }

static struct dlp_fault_kind dlp_faults[DLP_NUM_FAULTS] = {
	[DLP_FAULT_RAIL] = DLP_FAULT(rail, "a rail has failed"),
	[DLP_FAULT_POWER_FAIL] = DLP_FAULT(power_fail, "the board's power is failing"),
	[DLP_FAULT_PARK] = DLP_FAULT(park, "the loader does not answer the park request"),
	[DLP_FAULT_HOT] = DLP_FAULT(hot, "the array is too hot"),
	[DLP_FAULT_COLD] = DLP_FAULT(cold, "the array is too cold"),
	[DLP_FAULT_SENSOR] = DLP_FAULT(sensor, "the array's temperature is unknown"),
	[DLP_FAULT_LINK] = DLP_FAULT(link, "the loader or controller cannot be reached"),
	[DLP_FAULT_WATCHDOG] = DLP_FAULT(watchdog, "the compositor has stopped"),
	[DLP_FAULT_EMERGENCY] = DLP_FAULT(emergency, "the controller has shut down"),
	[DLP_FAULT_RESET] = DLP_FAULT(reset, "the loader or controller has been reset"),
	[DLP_FAULT_STANDBY] = DLP_FAULT(standby, "the controller stays in standby"),
	[DLP_FAULT_SELF_TEST] = DLP_FAULT(self_test, "the controller has failed its self-test"),
	[DLP_FAULT_VIDEO] = DLP_FAULT(video, "the controller has lost the video"),
	[DLP_FAULT_LINE] = DLP_FAULT(line, "one of the DMD's lines does not work"),
	[DLP_FAULT_LIGHT] = DLP_FAULT(light, "the backlight does not obey"),
};

static void dlp_panel_report(struct work_struct *work)
{
	struct dlp_panel *panel = container_of(work, struct dlp_panel, faults.report);
	char variable[32];
	char *env[2] = { variable, NULL };
	struct device *dev = panel->dev;
	unsigned long unreported;
	const char *name, *line;
	unsigned int fault;
	int error;

	spin_lock(&panel->lock);
	unreported = panel->faults.unreported;
	panel->faults.unreported = 0;
	line = panel->faults.line;
	error = panel->faults.line_error;
	spin_unlock(&panel->lock);

	if (unreported & BIT(DLP_FAULT_LINE))
		dev_err_ratelimited(dev, "%s-gpios does not work: %pe\n", line, ERR_PTR(error));

	for_each_set_bit(fault, &unreported, DLP_NUM_FAULTS) {
		name = dlp_faults[fault].count.attr.name;
		dev_err_ratelimited(dev, "dark: %s\n", dlp_faults[fault].reason);
		sysfs_notify(&dev->kobj, dlp_fault_group.name, name);
		sysfs_notify(&dev->kobj, dlp_fault_group.name, "last");
		snprintf(variable, sizeof(variable), "DLP_FAULT=%s", name);
		kobject_uevent_env(&dev->kobj, KOBJ_CHANGE, env);
	}
}

int devm_dlp_faults_init(struct dlp_panel *panel)
{
	panel->faults.last = DLP_NUM_FAULTS;

	return devm_work_autocancel(panel->dev, &panel->faults.report, dlp_panel_report);
}

/*
 * The log and the uevent take time, so a work item sees to them. A serial console can keep
 * interrupts off for milliseconds, so in an alarm they wait until the DMD is in reset, or
 * until the panel's thread is @at_rest short of that.
 */
void dlp_panel_report_soon(struct dlp_panel *panel, bool at_rest)
{
	bool hurrying = (panel->alarm || panel->ladder.alarm) &&
			panel->ladder.rung[DLP_RUNG_RESET].position != DLP_DOWN;

	lockdep_assert_held(&panel->lock);

	if (panel->faults.unreported && (at_rest || !hurrying))
		queue_work(system_dfl_wq, &panel->faults.report);
}

/* Counts a fault. */
void dlp_panel_record(struct dlp_panel *panel, enum dlp_fault fault)
{
	struct dlp_faults *faults = &panel->faults;

	lockdep_assert_held(&panel->lock);

	WRITE_ONCE(faults->count[fault], faults->count[fault] + 1);
	WRITE_ONCE(faults->last, fault);
	trace_dlp_trip(panel->dev, dlp_faults[fault].count.attr.name);

	__set_bit(fault, &faults->unreported);
	dlp_panel_report_soon(panel, false);
}

/* Tells the panel's thread of a fault, which counts once for as long as it stands. */
void dlp_panel_raise(struct dlp_panel *panel, enum dlp_fault fault, enum dlp_alarm_level alarm)
{
	lockdep_assert_held(&panel->lock);

	panel->alarm = max(panel->alarm, alarm);
	dlp_thread_kick(&panel->thread);

	if (!__test_and_set_bit(fault, &panel->faults.standing))
		dlp_panel_record(panel, fault);
}

/* Keeps the line's name and error, for the message that comes if it goes on failing. */
void dlp_panel_note_line(struct dlp_panel *panel, const char *name, int error)
{
	guard(spinlock)(&panel->lock);

	panel->faults.line = name;
	panel->faults.line_error = error;
}

int dlp_panel_drive(struct dlp_panel *panel, struct dlp_output *line, bool active)
{
	int ret = dlp_output_set(line, active);

	if (ret)
		dlp_panel_note_line(panel, line->name, ret);

	return ret;
}

/**
 * dlp_connector_set_link() - set a connector's link status, with a uevent if it changes
 * @connector: whose device's connection_mutex is held
 * @good: the status
 */
void dlp_connector_set_link(struct drm_connector *connector, bool good)
{
	enum drm_link_status status = good ? DRM_LINK_STATUS_GOOD : DRM_LINK_STATUS_BAD;

	if (connector->state->link_status == status)
		return;

	connector->state->link_status = status;
	drm_sysfs_connector_property_event(connector,
					   connector->dev->mode_config.link_status_property);
}
EXPORT_SYMBOL_GPL(dlp_connector_set_link);

static ssize_t dlp_fault_count_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlp_fault_kind *kind = container_of(attr, struct dlp_fault_kind, count);
	struct dlp_panel *panel = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(panel->faults.count[kind - dlp_faults]));
}

static ssize_t last_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlp_panel *panel = dev_get_drvdata(dev);
	enum dlp_fault fault = READ_ONCE(panel->faults.last);

	return sysfs_emit(buf, "%s\n",
			  fault < DLP_NUM_FAULTS ? dlp_faults[fault].count.attr.name : "none");
}
static DEVICE_ATTR_RO(last);

static struct attribute *dlp_fault_attrs[] = {
	&dev_attr_last.attr,
	&dlp_faults[DLP_FAULT_RAIL].count.attr,
	&dlp_faults[DLP_FAULT_POWER_FAIL].count.attr,
	&dlp_faults[DLP_FAULT_PARK].count.attr,
	&dlp_faults[DLP_FAULT_HOT].count.attr,
	&dlp_faults[DLP_FAULT_COLD].count.attr,
	&dlp_faults[DLP_FAULT_SENSOR].count.attr,
	&dlp_faults[DLP_FAULT_LINK].count.attr,
	&dlp_faults[DLP_FAULT_WATCHDOG].count.attr,
	&dlp_faults[DLP_FAULT_EMERGENCY].count.attr,
	&dlp_faults[DLP_FAULT_RESET].count.attr,
	&dlp_faults[DLP_FAULT_STANDBY].count.attr,
	&dlp_faults[DLP_FAULT_SELF_TEST].count.attr,
	&dlp_faults[DLP_FAULT_VIDEO].count.attr,
	&dlp_faults[DLP_FAULT_LINE].count.attr,
	&dlp_faults[DLP_FAULT_LIGHT].count.attr,
	NULL
};

const struct attribute_group dlp_fault_group = {
	.name = "faults",
	.attrs = dlp_fault_attrs,
};

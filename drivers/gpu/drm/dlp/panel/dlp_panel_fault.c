// SPDX-License-Identifier: GPL-2.0-only
/* Tells user space why a DMD went dark. */

#include <linux/device.h>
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
	[DLP_FAULT_RESET] = DLP_FAULT(reset, "the controller has been reset"),
	[DLP_FAULT_STANDBY] = DLP_FAULT(standby, "the controller stays in standby"),
};

void dlp_panel_record(struct dlp_panel *panel, enum dlp_fault fault)
{
	const char *name = dlp_faults[fault].count.attr.name;
	char variable[32];
	char *env[2] = { variable, NULL };

	lockdep_assert_held(&panel->lock);

	WRITE_ONCE(panel->faults[fault], panel->faults[fault] + 1);
	WRITE_ONCE(panel->last_fault, fault);

	trace_dlp_trip(panel->dev, name);
	dev_err_ratelimited(panel->dev, "dark: %s\n", dlp_faults[fault].reason);

	sysfs_notify(&panel->dev->kobj, dlp_fault_group.name, name);
	sysfs_notify(&panel->dev->kobj, dlp_fault_group.name, "last");
	snprintf(variable, sizeof(variable), "DLP_FAULT=%s", name);
	kobject_uevent_env(&panel->dev->kobj, KOBJ_CHANGE, env);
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

	return sysfs_emit(buf, "%u\n", READ_ONCE(panel->faults[kind - dlp_faults]));
}

static ssize_t last_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlp_panel *panel = dev_get_drvdata(dev);
	enum dlp_fault fault = READ_ONCE(panel->last_fault);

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
	NULL
};

const struct attribute_group dlp_fault_group = {
	.name = "faults",
	.attrs = dlp_fault_attrs,
};

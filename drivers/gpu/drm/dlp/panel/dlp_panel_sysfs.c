// SPDX-License-Identifier: GPL-2.0-only
/* Lets user space see what a DMD is doing, and park it while another program has the display. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/kstrtox.h>

#include "dlp_panel_device.h"
#include "dlp_panel_power.h"
#include "dlp_panel_sysfs.h"

/* The rung of the supply does not tell whether the DMD is off: it is also rising while it fails. */
static const char *dlp_panel_state(struct dlp_panel *panel)
{
	struct dlp_controller *controller = READ_ONCE(panel->controller);
	const struct dlp_rung_state *rung = panel->ladder.rung;

	if (controller && controller->is_off(controller))
		return "off";

	guard(spinlock)(&panel->lock);

	if (rung[DLP_RUNG_GATE].position == DLP_UP)
		return "showing";
	if (rung[DLP_RUNG_MIRRORS].position != DLP_DOWN)
		return "landed";

	return controller || READ_ONCE(panel->loader.supply_on) ? "parked" : "off";
}

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", dlp_panel_state(dev_get_drvdata(dev)));
}
static DEVICE_ATTR_RO(state);

static bool dlp_panel_is_parked_and_dark(struct dlp_panel *panel)
{
	const struct dlp_rung_state *rung = panel->ladder.rung;

	guard(spinlock)(&panel->lock);

	return rung[DLP_RUNG_MIRRORS].position == DLP_DOWN &&
	       (rung[DLP_RUNG_LIGHT].position == DLP_DOWN ||
		(panel->spec.has_gate && rung[DLP_RUNG_GATE].position == DLP_DOWN));
}

static ssize_t park_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dlp_panel *panel = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", READ_ONCE(panel->park));
}

/*
 * This only lowers the goal, and the panel's thread takes the usual steps. It
 * leaves the request lock alone, so that the thread need not wait for a modeset.
 */
static ssize_t park_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	struct dlp_panel *panel = dev_get_drvdata(dev);
	bool park;
	int ret;

	ret = kstrtobool(buf, &park);
	if (ret)
		return ret;

	scoped_guard(spinlock, &panel->lock)
		WRITE_ONCE(panel->park, park);

	dlp_panel_settle(panel);

	return park && !dlp_panel_is_parked_and_dark(panel) ? -EIO : count;
}
static DEVICE_ATTR_RW(park);

static struct attribute *dlp_panel_attrs[] = {
	&dev_attr_state.attr,
	&dev_attr_park.attr,
	NULL
};

const struct attribute_group dlp_panel_group = {
	.attrs = dlp_panel_attrs,
};

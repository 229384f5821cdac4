// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds connectors of other drivers by name. DRM has no call for that, and none
 * that says when one goes away. But each has a device in the class "drm", and a
 * class interface hears of its removal while the connector is still whole.
 *
 * The interface's calls carry no context, so the lists here are the module's.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/mutex.h>
#include <linux/slab.h>

#include <drm/drm_connector.h>
#include <drm/drm_sysfs.h>

#include "dlpc23x_connectors.h"

struct dlpc23x_known {
	struct list_head node;
	struct device *kdev;
	struct drm_connector *connector;
};

/* Guards both lists, and is held while a watch looks. */
static DEFINE_MUTEX(dlpc23x_list_lock);
static LIST_HEAD(dlpc23x_connectors);
static LIST_HEAD(dlpc23x_watches);
/* Is held while the first watch registers the interface, and while the last unregisters it. */
static DEFINE_MUTEX(dlpc23x_interface_lock);

static int dlpc23x_connector_added(struct device *kdev)
{
	struct dlpc23x_known *known;

	if (!kdev->type || !kdev->type->name || strcmp(kdev->type->name, "drm_connector"))
		return 0;

	known = kzalloc(sizeof(*known), GFP_KERNEL);
	if (!known)
		return -ENOMEM;

	known->kdev = kdev;
	known->connector = dev_get_drvdata(kdev);

	guard(mutex)(&dlpc23x_list_lock);
	list_add_tail(&known->node, &dlpc23x_connectors);

	return 0;
}

static void dlpc23x_connector_removed(struct device *kdev)
{
	struct dlpc23x_known *known;
	struct dlpc23x_watch *watch;

	guard(mutex)(&dlpc23x_list_lock);

	list_for_each_entry(known, &dlpc23x_connectors, node) {
		if (known->kdev != kdev)
			continue;

		list_for_each_entry(watch, &dlpc23x_watches, node) {
			if (!strcmp(watch->name, known->connector->name))
				watch->look(watch, NULL);
		}
		list_del(&known->node);
		kfree(known);
		return;
	}
}

static struct class_interface dlpc23x_interface = {
	.add_dev = dlpc23x_connector_added,
	.remove_dev = dlpc23x_connector_removed,
};

static void dlpc23x_free_scout(struct device *scout)
{
	kfree(scout);
}

/* DRM does not export its class, so a device joins it for a moment, unannounced. */
static int dlpc23x_find_class(void)
{
	struct device *scout = kzalloc(sizeof(*scout), GFP_KERNEL);
	int ret;

	if (!scout)
		return -ENOMEM;

	scout->init_name = "dlpc23x";
	scout->release = dlpc23x_free_scout;
	dev_set_uevent_suppress(scout, true);

	/* With no class yet, the device has not been initialized. */
	ret = drm_class_device_register(scout);
	dlpc23x_interface.class = scout->class;
	if (!ret)
		drm_class_device_unregister(scout);
	else if (scout->class)
		put_device(scout);
	else
		kfree(scout);

	return ret;
}

int dlpc23x_watch_add(struct dlpc23x_watch *watch)
{
	int ret;

	guard(mutex)(&dlpc23x_interface_lock);

	if (list_empty(&dlpc23x_watches)) {
		ret = dlpc23x_find_class() ?: class_interface_register(&dlpc23x_interface);
		if (ret)
			return ret;
	}

	guard(mutex)(&dlpc23x_list_lock);
	list_add_tail(&watch->node, &dlpc23x_watches);

	return 0;
}

/* Calls the watch's look(). */
void dlpc23x_watch_look(struct dlpc23x_watch *watch)
{
	struct drm_connector *connector = NULL;
	struct dlpc23x_known *known;

	guard(mutex)(&dlpc23x_list_lock);

	list_for_each_entry(known, &dlpc23x_connectors, node) {
		if (!strcmp(watch->name, known->connector->name))
			connector = known->connector;
	}

	watch->look(watch, connector);
}

/* The watch is given NULL a last time. */
void dlpc23x_watch_remove(struct dlpc23x_watch *watch)
{
	guard(mutex)(&dlpc23x_interface_lock);

	scoped_guard(mutex, &dlpc23x_list_lock) {
		watch->look(watch, NULL);
		list_del(&watch->node);
	}

	if (list_empty(&dlpc23x_watches))
		class_interface_unregister(&dlpc23x_interface);
}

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

/* Guards the list of connectors. It is the only lock that one watch's look shares with another. */
static DEFINE_MUTEX(dlpc23x_connectors_lock);
static LIST_HEAD(dlpc23x_connectors);
/* Guards the list of watches, and is taken before a watch's own lock. */
static DEFINE_MUTEX(dlpc23x_watches_lock);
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

	guard(mutex)(&dlpc23x_connectors_lock);
	list_add_tail(&known->node, &dlpc23x_connectors);

	return 0;
}

/* Returns the connector that was forgotten, or NULL if @kdev is not one. */
static struct drm_connector *dlpc23x_forget_connector(struct device *kdev)
{
	struct drm_connector *connector;
	struct dlpc23x_known *known;

	guard(mutex)(&dlpc23x_connectors_lock);

	list_for_each_entry(known, &dlpc23x_connectors, node) {
		if (known->kdev != kdev)
			continue;

		connector = known->connector;
		list_del(&known->node);
		kfree(known);

		return connector;
	}

	return NULL;
}

static void dlpc23x_watch_let_go(struct dlpc23x_watch *watch)
{
	guard(mutex)(&watch->lock);
	watch->look(watch, NULL);
}

/* A look that has already found the connector holds its watch's lock, and so is waited for. */
static void dlpc23x_connector_removed(struct device *kdev)
{
	struct drm_connector *connector = dlpc23x_forget_connector(kdev);
	struct dlpc23x_watch *watch;

	if (!connector)
		return;

	guard(mutex)(&dlpc23x_watches_lock);

	list_for_each_entry(watch, &dlpc23x_watches, node) {
		if (!strcmp(watch->name, connector->name))
			dlpc23x_watch_let_go(watch);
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

	mutex_init(&watch->lock);

	guard(mutex)(&dlpc23x_watches_lock);
	list_add_tail(&watch->node, &dlpc23x_watches);

	return 0;
}

/* Calls the watch's look(). */
void dlpc23x_watch_look(struct dlpc23x_watch *watch)
{
	struct drm_connector *connector = NULL;
	struct dlpc23x_known *known;

	guard(mutex)(&watch->lock);

	scoped_guard(mutex, &dlpc23x_connectors_lock) {
		list_for_each_entry(known, &dlpc23x_connectors, node) {
			if (!strcmp(watch->name, known->connector->name))
				connector = known->connector;
		}
	}

	watch->look(watch, connector);
}

/* The watch is given NULL a last time. Its owner has stopped looking. */
void dlpc23x_watch_remove(struct dlpc23x_watch *watch)
{
	dlpc23x_watch_let_go(watch);

	guard(mutex)(&dlpc23x_interface_lock);

	scoped_guard(mutex, &dlpc23x_watches_lock)
		list_del(&watch->node);

	if (list_empty(&dlpc23x_watches))
		class_interface_unregister(&dlpc23x_interface);
}

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_CONNECTORS_H
#define DLPC23X_CONNECTORS_H

#include <linux/list.h>
#include <linux/mutex.h>

struct drm_connector;

/**
 * struct dlpc23x_watch - a wish for one connector of another driver's
 * @name: the connector's, such as "HDMI-A-1"
 * @look: is given the connector, or NULL if there is none. It may use what belongs
 *	to the connector's device until it is next given NULL. Calls never overlap
 * @lock: is held across @look, which may wait long for its controller
 * @node: in the list of watches
 */
struct dlpc23x_watch {
	const char *name;
	void (*look)(struct dlpc23x_watch *watch, struct drm_connector *connector);
	struct mutex lock;	/* serializes @look */
	struct list_head node;
};

int dlpc23x_watch_add(struct dlpc23x_watch *watch);
void dlpc23x_watch_look(struct dlpc23x_watch *watch);
void dlpc23x_watch_remove(struct dlpc23x_watch *watch);

#endif

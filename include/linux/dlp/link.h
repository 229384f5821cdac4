/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _LINUX_DLP_LINK_H
#define _LINUX_DLP_LINK_H

#include <linux/backlight.h>
#include <linux/device.h>

static inline bool dlp_is_bound(struct device *dev)
{
	return READ_ONCE(dev->links.status) == DL_DEV_DRIVER_BOUND;
}

/*
 * For a probe: @dev is to be unbound, suspended and shut down before @supplier,
 * and bound again after it. The safety of the DMD rests on that order, so it is
 * not left to fw_devlink, which can be turned off and does not order a graph.
 */
static inline int dlp_depend_on(struct device *dev, struct device *supplier)
{
	struct device_link *link;

	if (dlp_is_bound(supplier)) {
		link = device_link_add(dev, supplier, DL_FLAG_AUTOPROBE_CONSUMER);
		if (!link)
			return dev_err_probe(dev, -EINVAL, "cannot depend on %s\n",
					     dev_name(supplier));

		/* A link that fw_devlink made for a graph is taken over without this flag. */
		link->flags |= DL_FLAG_AUTOPROBE_CONSUMER;
	}

	/* Only with the link in place does the answer last. */
	if (!dlp_is_bound(supplier))
		return dev_err_probe(dev, -EPROBE_DEFER, "waiting for %s\n", dev_name(supplier));

	return 0;
}

/* Returns NULL if the device tree names no backlight. */
static inline struct backlight_device *dlp_depend_on_backlight(struct device *dev)
{
	struct backlight_device *light = devm_of_find_backlight(dev);
	struct device *supplier;
	int ret;

	if (IS_ERR(light))
		return dev_err_cast_probe(dev, light, "cannot get the backlight\n");

	supplier = light ? light->dev.parent : NULL;
	ret = supplier && supplier->bus ? dlp_depend_on(dev, supplier) : 0;

	return ret ? ERR_PTR(ret) : light;
}

#endif

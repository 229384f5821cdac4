/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _LINUX_DLP_LINK_H
#define _LINUX_DLP_LINK_H

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/platform_device.h>

/*
 * For a probe: @dev is to be unbound, suspended and shut down before @supplier,
 * and bound again after it. The safety of the DMD rests on that order, so it is
 * not left to fw_devlink, which can be turned off and does not order a graph.
 */
static inline int dlp_depend_on(struct device *dev, struct device *supplier)
{
	enum device_link_state state = DL_STATE_DORMANT;
	struct device_link *link;

	if (device_is_bound(supplier)) {
		link = device_link_add(dev, supplier, DL_FLAG_AUTOPROBE_CONSUMER);
		if (!link)
			return dev_err_probe(dev, -EINVAL, "cannot depend on %s\n",
					     dev_name(supplier));

		state = READ_ONCE(link->status);
	}

	/* Only with the link in place does the answer last. */
	if (state == DL_STATE_DORMANT || state == DL_STATE_SUPPLIER_UNBIND ||
	    !device_is_bound(supplier))
		return dev_err_probe(dev, -EPROBE_DEFER, "waiting for %s\n", dev_name(supplier));

	return 0;
}

/*
 * The same for the device behind a GPIO, an ADC channel or a backlight that @dev has
 * just got. One that was set up without a driver, or is NULL, cannot be unbound.
 */
static inline int dlp_depend_on_provider(struct device *dev, struct device *provider)
{
	if (!provider || !provider->bus || !READ_ONCE(provider->driver))
		return 0;

	return dlp_depend_on(dev, provider);
}

/*
 * For the end of a probe: the device beyond @port depends on @dev, and is to be
 * bound after it. Between neighbors in a graph fw_devlink has made a link already,
 * to which device_link_add() does not add %DL_FLAG_AUTOPROBE_CONSUMER. So the
 * consumer is probed now. It defers, and the core tries it again once @dev is bound.
 */
static inline void dlp_recall_consumer(struct device *dev, u32 port)
{
	struct device_node *node __free(device_node) = of_graph_get_remote_node(dev->of_node,
										port, 0);
	struct device *consumer __free(put_device) =
		node ? bus_find_device_by_of_node(&platform_bus_type, node) : NULL;

	/* One that has a driver is bound, or is being probed and may be waiting for this probe. */
	if (consumer && !READ_ONCE(consumer->driver) && device_attach(consumer) < 0)
		dev_dbg(dev, "%s has not been bound\n", dev_name(consumer));
}

/* Returns NULL if the device tree names no backlight. */
static inline struct backlight_device *dlp_depend_on_backlight(struct device *dev)
{
	struct backlight_device *light = devm_of_find_backlight(dev);
	int ret;

	if (IS_ERR(light))
		return dev_err_cast_probe(dev, light, "cannot get the backlight\n");

	ret = dlp_depend_on_provider(dev, light ? light->dev.parent : NULL);

	return ret ? ERR_PTR(ret) : light;
}

#endif

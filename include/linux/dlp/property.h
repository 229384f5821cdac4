/* SPDX-License-Identifier: GPL-2.0-only */
/* Readers of board properties that name the property when they fail. */

#ifndef _LINUX_DLP_PROPERTY_H
#define _LINUX_DLP_PROPERTY_H

#include <linux/device.h>
#include <linux/dlp/link.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/property.h>
#include <linux/string.h>

static inline int dlp_property_u32(struct device *dev, const char *name, u32 min, u32 max,
				   u32 *value)
{
	if (!device_property_present(dev, name))
		return dev_err_probe(dev, -EINVAL, "%s is missing\n", name);

	if (device_property_count_u32(dev, name) != 1 || device_property_read_u32(dev, name, value))
		return dev_err_probe(dev, -EINVAL, "%s is not one number\n", name);

	if (*value < min || *value > max)
		return dev_err_probe(dev, -ERANGE, "%s is %u, outside its limits of %u to %u\n",
				     name, *value, min, max);

	return 0;
}

/* Leaves @value alone if the property is absent. */
static inline int dlp_property_u32_optional(struct device *dev, const char *name, u32 min, u32 max,
					    u32 *value)
{
	if (!device_property_present(dev, name))
		return 0;

	return dlp_property_u32(dev, name, min, max, value);
}

/* Returns the place of the property's string in @choices. */
static inline int dlp_property_choice(struct device *dev, const char *name,
				      const char * const *choices, size_t count)
{
	const char *value;
	int index;

	if (device_property_read_string(dev, name, &value))
		return dev_err_probe(dev, -EINVAL, "%s is missing, or not a string\n", name);

	index = match_string(choices, count, value);
	if (index < 0)
		return dev_err_probe(dev, index, "%s cannot be \"%s\"\n", name, value);

	return index;
}

static inline int dlp_property_gpio(struct device *dev, const char *name, enum gpiod_flags flags,
				    bool required, struct gpio_desc **line)
{
	*line = devm_gpiod_get_optional(dev, name, flags);
	if (IS_ERR(*line))
		return dev_err_probe(dev, PTR_ERR(*line), "cannot get %s-gpios\n", name);

	if (!*line)
		return required ? dev_err_probe(dev, -ENOENT, "%s-gpios is missing\n", name) : 0;

	return dlp_depend_on_provider(dev,
				      gpio_device_to_device(gpiod_to_gpio_device(*line))->parent);
}

/* The other polarity is not refused, since the board may have an inverter in the line. */
static inline void dlp_property_doubt_polarity(struct device *dev, const char *name,
					       struct gpio_desc *line, bool usually_low)
{
	if (gpiod_is_active_low(line) != usually_low)
		dev_warn(dev, "%s-gpios is active %s, which is right only behind an inverter\n",
			 name, usually_low ? "high" : "low");
}

#endif

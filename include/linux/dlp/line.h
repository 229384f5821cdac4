/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Lines that may fail, as those of an I2C expander do. A line that is NULL is
 * one that the board does not have: it is never active, and never fails.
 */

#ifndef _LINUX_DLP_LINE_H
#define _LINUX_DLP_LINE_H

#include <linux/dlp/property.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>

/* A transfer that a disturbance on the bus has spoiled is repeated at once. */
#define DLP_LINE_TRIES	3

/* Returns 1 if the line is active, 0 if it is not, or an error. */
static inline int dlp_line_get(struct gpio_desc *line)
{
	int tries = DLP_LINE_TRIES, ret;

	do {
		ret = gpiod_get_value_cansleep(line);
	} while (ret < 0 && --tries);

	return ret;
}

/* Such a line is out of reach in a panic. */
static inline bool dlp_line_sleeps(struct gpio_desc *line)
{
	return line && gpiod_cansleep(line);
}

static inline struct gpio_chip *dlp_line_chip(struct gpio_desc *line)
{
	return gpio_device_get_chip(gpiod_to_gpio_device(line));
}

/* Newer kernels warn if a chip that cannot tell is asked. */
static inline int dlp_line_direction(struct gpio_desc *line)
{
	struct gpio_chip *chip = dlp_line_chip(line);

	return chip && chip->get_direction ? gpiod_get_direction(line) : -EOPNOTSUPP;
}

/**
 * struct dlp_output - a line that Linux drives
 * @gpio: the line, or NULL if the board does not have it
 * @name: that of its property, less "-gpios"
 * @write_only: its chip has no way to read a pin, so a write cannot be confirmed
 * @was_low: the last level to which the pin was driven, and which was confirmed, is low
 */
struct dlp_output {
	struct gpio_desc *gpio;
	const char *name;
	bool write_only;
	bool was_low;
};

/* Leaves the line as it is. @name must outlast @output. */
static inline int devm_dlp_output_get(struct device *dev, struct dlp_output *output,
				      const char *name, bool required)
{
	int ret;

	output->name = name;
	ret = dlp_property_gpio(dev, name, GPIOD_ASIS, required, &output->gpio);
	if (ret || !dlp_line_sleeps(output->gpio))
		return ret;

	/* A read would not tell, since its -EIO is also what many buses give for a failure. */
	output->write_only = !dlp_line_chip(output->gpio)->get;
	if (output->write_only)
		dev_warn(dev, "%s-gpios cannot be read back, so a lost write goes unnoticed\n",
			 name);

	return 0;
}

/* Returns the level that the pin has after the write, or an error. */
static inline int dlp_output_write(const struct dlp_output *output, bool active)
{
	int ret;

	/* In Linux 6.12, only the call that sets the direction too reports an error. */
	ret = gpiod_direction_output(output->gpio, active);
	if (ret)
		return ret;

	/* A shift register never answers, and its driver reads back only its own copy. */
	gpiod_set_value_cansleep(output->gpio, active);
	if (output->write_only)
		return active;

	/* Some drivers give low for a read that failed, so a wrong level is read again. */
	ret = dlp_line_get(output->gpio);

	return ret == !active ? dlp_line_get(output->gpio) : ret;
}

/* Returns 0 once the level has been confirmed. After an error, the line may be at either. */
static inline int __must_check dlp_output_set(struct dlp_output *output, bool active)
{
	struct gpio_desc *gpio = output->gpio;
	int tries, level = active;
	bool low;

	if (!gpio)
		return 0;

	/* A register cannot fail, and setting its direction may wait for a mutex of pinctrl's. */
	if (!gpiod_cansleep(gpio)) {
		if (dlp_line_direction(gpio) != GPIO_LINE_DIRECTION_OUT)
			return gpiod_direction_output(gpio, active);

		gpiod_set_value(gpio, active);
		return 0;
	}

	low = active == !!gpiod_is_active_low(gpio);

	for (tries = 0; tries < DLP_LINE_TRIES; tries++) {
		/*
		 * The pin was seen at the wrong level, but its driver may have cached the lost
		 * write and would not send it again. So put the level and the direction in that
		 * cache back. The pin then keeps the level that it has, or is pulled to the
		 * one that we want.
		 *
		 * A pin that reads high is high. But one that reads low may only be too weak
		 * for its load, so we believe that only if low is where we last left it.
		 */
		if (level == !active && (low || output->was_low)) {
			gpiod_set_value_cansleep(gpio, !active);
			gpiod_direction_input(gpio);
		}

		level = dlp_output_write(output, active);
		if (level == active) {
			output->was_low = low;
			return 0;
		}
	}

	return level < 0 ? level : -EIO;
}

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Lines that may fail, as those of an I2C expander do. A line that is NULL is
 * one that the board does not have: it is never active, and never fails.
 */

#ifndef _LINUX_DLP_LINE_H
#define _LINUX_DLP_LINE_H

#include <linux/gpio/consumer.h>

/* A transfer that a disturbance on the bus has spoiled is repeated at once. */
#define DLP_LINE_TRIES	3

/* After an error, the line may be at either level. */
static inline int __must_check dlp_line_set(struct gpio_desc *line, bool active)
{
	int tries = DLP_LINE_TRIES, ret;

	/* A register cannot fail, and setting its direction may wait for a mutex of pinctrl's. */
	if (line && !gpiod_cansleep(line) && !gpiod_get_direction(line)) {
		gpiod_set_value(line, active);
		return 0;
	}

	/* In Linux 6.12, only the call that sets the direction too reports an error. */
	do {
		ret = gpiod_direction_output(line, active);
	} while (ret && --tries);

	return ret;
}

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

#endif

// SPDX-License-Identifier: GPL-2.0-only
/* Finds out how much light each level of the backlight gives. In doubt, it is all of it. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "dlp_temp.h"
#include "dlp_temp_curve.h"

#define DLP_MAX_LIGHT_POINTS	256

/* Returns the property's @count numbers, to be freed. */
static u32 *dlp_curve_read(struct device *dev, const char *name, int count)
{
	u32 *cells __free(kfree) = kcalloc(count, sizeof(u32), GFP_KERNEL);

	if (!cells || device_property_read_u32_array(dev, name, cells, count))
		return NULL;

	return no_free_ptr(cells);
}

static struct dlp_light_point *dlp_curve_new(struct dlp_temp *temp, unsigned int count)
{
	struct dlp_light_point *points;

	points = devm_kcalloc(temp->dev, count, sizeof(*points), GFP_KERNEL);
	temp->light.curve = (struct dlp_light_curve) { count, points };

	return points;
}

static int dlp_curve_from_board(struct dlp_temp *temp, const char *name, u32 max_level)
{
	int count = device_property_count_u32(temp->dev, name);
	struct dlp_light_point *points, least = { };

	if (count < 4 || count > 2 * DLP_MAX_LIGHT_POINTS || count % 2)
		return dev_err_probe(temp->dev, -EINVAL, "%s must be 2 to %d pairs\n", name,
				     DLP_MAX_LIGHT_POINTS);

	u32 *cells __free(kfree) = dlp_curve_read(temp->dev, name, count);

	points = dlp_curve_new(temp, count / 2);
	if (!cells || !points)
		return -ENOMEM;

	for (int i = 0; i < count / 2; i++) {
		u32 level = cells[2 * i], ppm = cells[2 * i + 1];

		if (level < least.level || level > max_level || ppm < least.ppm || ppm > DLP_PPM)
			return dev_err_probe(temp->dev, -ERANGE,
					     "%s has <%u %u> where <%u..%u %u..%u> may stand\n",
					     name, level, ppm, least.level, max_level, least.ppm,
					     DLP_PPM);

		points[i] = (struct dlp_light_point) { level, ppm };
		least = (struct dlp_light_point) { level + 1, ppm };
	}

	temp->light.known = true;

	return 0;
}

/* A table that falls anywhere may make up for an inverted signal, and so tells nothing. */
static bool dlp_curve_rises(const u32 *duties, int count)
{
	for (int i = 1; i < count; i++) {
		if (duties[i] < duties[i - 1])
			return false;
	}

	return duties[count - 1];
}

/* A light that is switched by PWM shines for its duty. The levels are spread evenly. */
static int dlp_curve_from_duties(struct dlp_temp *temp, const u32 *duties, int count, u32 max_level)
{
	struct dlp_light_point *points = dlp_curve_new(temp, count);

	if (!points)
		return -ENOMEM;

	for (int i = 0; i < count; i++) {
		points[i].level = max_level / (count - 1) * i;
		points[i].ppm = DIV_ROUND_UP_ULL((u64)duties[i] * DLP_PPM, duties[count - 1]);
	}

	temp->light.known = true;

	return 0;
}

/* Rises from no light at level 0 to all of it at @full_level. */
static int dlp_curve_from_line(struct dlp_temp *temp, u32 full_level)
{
	struct dlp_light_point *points = dlp_curve_new(temp, 2);

	if (!points)
		return -ENOMEM;

	points[1] = (struct dlp_light_point) { full_level, DLP_PPM };

	return 0;
}

int dlp_temp_find_light_curve(struct dlp_temp *temp)
{
	const char *name = "ti,light-curve", *table = "brightness-levels";
	struct backlight_device *device = temp->light.device;
	bool stated = device_property_present(temp->dev, name);
	struct device *source;
	int count, max_level;

	if (!device && stated)
		return dev_err_probe(temp->dev, -EINVAL, "%s needs a backlight\n", name);
	if (!device)
		return 0;

	max_level = device->props.max_brightness;
	if (stated)
		return dlp_curve_from_board(temp, name, max_level);

	/* A curve of no points is full light at every level. */
	if (max_level <= 0)
		return 0;

	source = device->dev.parent;
	count = source ? device_property_count_u32(source, table) : 0;
	if (count < 2) {
		temp->light.known = device->props.scale == BACKLIGHT_SCALE_LINEAR;

		return dlp_curve_from_line(temp, temp->light.known ? max_level : 1);
	}

	/* pwm-backlight calls a table linear even if it starts at half the light. */
	u32 *levels __free(kfree) = dlp_curve_read(source, table, count);

	if (!levels)
		return -ENOMEM;
	if (device_is_compatible(source, "pwm-backlight") && !(max_level % (count - 1)) &&
	    dlp_curve_rises(levels, count))
		return dlp_curve_from_duties(temp, levels, count, max_level);

	return levels[0] ? 0 : dlp_curve_from_line(temp, 1);
}

// SPDX-License-Identifier: GPL-2.0-only
/* Reads a DMD's thermal model from the device tree. */

#include <linux/dlp/link.h>
#include <linux/dlp/property.h>

#include "dlp_temp.h"
#include "dlp_temp_board.h"
#include "dlp_temp_curve.h"

#define DLP_MAX_ELECTRICAL_UW	10000000
#define DLP_MAX_MC_PER_W	100000
#define DLP_MIN_LIMIT_MC	20000
#define DLP_FAINT_LIGHT_UW	100000

static int dlp_temp_parse_light(struct dlp_temp *temp)
{
	bool lumens = temp->part->by_lumens;
	u32 value;
	int ret;

	ret = lumens ? dlp_property_u32(temp->dev, "ti,screen-lumens", 0, DLP_MAX_LUMENS, &value) :
		       dlp_property_u32(temp->dev, "ti,incident-microwatt", 0, DLP_MAX_INCIDENT_UW,
					&value);
	if (ret)
		return ret;

	if (!lumens && value <= DLP_FAINT_LIGHT_UW)
		dev_warn(temp->dev,
			 "ti,incident-microwatt is only %u, so the array may be hotter than it reads; is it in milliwatts?\n",
			 value);
	if (temp->part->most_incident_uw && value > temp->part->most_incident_uw)
		dev_warn(temp->dev, "ti,incident-microwatt is %u, above the data sheet's %u\n",
			 value, temp->part->most_incident_uw);

	temp->heat.light = lumens ? (u64)value * DLP_PPM : value;
	temp->light.device = dlp_depend_on_backlight(temp->dev);

	return PTR_ERR_OR_ZERO(temp->light.device) ?: dlp_temp_find_light_curve(temp);
}

static int dlp_temp_parse_absorption(struct dlp_temp *temp)
{
	const char *name = "ti,absorption-ppm";
	bool stated = device_property_present(temp->dev, name);
	struct device *dev = temp->dev;
	u32 percent = 0, ppm[2];
	int ret;

	if (!stated && !temp->part->absorption_ppm) {
		ret = dlp_property_u32(dev, "ti,on-array-percent", 1, 100, &percent);
		if (ret)
			return ret;
	}

	dlp_heat_init(&temp->heat, temp->part, temp->diode, percent);
	if (!stated)
		return 0;

	if (device_property_count_u32(dev, name) != 2 ||
	    device_property_read_u32_array(dev, name, ppm, 2) ||
	    ppm[0] > DLP_PPM || ppm[1] > ppm[0])
		return dev_err_probe(dev, -EINVAL, "%s must be <off on>, with on <= off <= %u\n",
				     name, DLP_PPM);

	temp->heat.off_ppm = ppm[0];
	temp->heat.on_ppm = ppm[1];

	return 0;
}

static int dlp_temp_parse_curve(struct dlp_temp *temp)
{
	const struct dlp_heat_part *part = temp->part;
	const char *name = "ti,derating-curve";
	u32 cells[2 * DLP_MAX_CURVE_POINTS];
	u32 least = 50, most_mc = part->highest_mc;
	struct device *dev = temp->dev;
	int count, i;

	if (!device_property_present(dev, name))
		return 0;

	if (!part->derated_mc)
		return dev_err_probe(dev, -EINVAL, "%s does not apply to this DMD\n", name);

	count = device_property_count_u32(dev, name);
	if (count < 4 || count > ARRAY_SIZE(cells) || count % 2 ||
	    device_property_read_u32_array(dev, name, cells, count))
		return dev_err_probe(dev, -EINVAL, "%s must be 2 to %d pairs\n", name,
				     DLP_MAX_CURVE_POINTS);

	temp->curve.count = count / 2;
	for (i = 0; i < temp->curve.count; i++) {
		u32 percent = cells[2 * i], mc = cells[2 * i + 1];

		if (percent < least || percent > 100 || mc < part->derated_mc || mc > most_mc)
			return dev_err_probe(dev, -ERANGE,
					     "%s has <%u %u> where <%u..100 %d..%u> may stand\n",
					     name, percent, mc, least, part->derated_mc, most_mc);

		temp->curve.points[i].duty_ppm = percent * (DLP_PPM / 100);
		temp->curve.points[i].limit_mc = mc;
		least = percent + 1;
		most_mc = mc;
	}

	return 0;
}

/* A board's own limit takes the place of the data sheet's, wherever that is used. */
static int dlp_temp_parse_limit(struct dlp_temp *temp)
{
	const char *name = "ti,array-limit-millicelsius";
	u32 limit_mc = temp->part->highest_mc;
	struct dlp_heat_part *part;
	int ret;

	ret = dlp_property_u32_optional(temp->dev, name, DLP_MIN_LIMIT_MC, U32_MAX, &limit_mc);
	if (ret)
		return ret;
	if (limit_mc > temp->part->highest_mc)
		return dev_err_probe(temp->dev, -ERANGE,
				     "%s is %u, but this DMD takes at most %d\n", name, limit_mc,
				     temp->part->highest_mc);

	part = devm_kmemdup(temp->dev, temp->part, sizeof(*part), GFP_KERNEL);
	if (!part)
		return -ENOMEM;

	part->highest_mc = limit_mc;
	temp->part = part;

	return 0;
}

static int dlp_temp_parse_n_factor(struct dlp_temp *temp)
{
	u32 cell = 0;
	s32 n;
	int ret;

	ret = dlp_property_u32_optional(temp->dev, "ti,n-factor", 0, U32_MAX, &cell);
	if (ret)
		return ret;

	n = cell;
	if (n < S8_MIN || n > S8_MAX)
		return dev_err_probe(temp->dev, -ERANGE,
				     "ti,n-factor is %d, outside its limits of %d to %d\n",
				     n, S8_MIN, S8_MAX);
	if (n && !temp->tmp411.client)
		return dev_err_probe(temp->dev, -EINVAL, "ti,n-factor needs a TMP411\n");

	temp->tmp411.n_factor = n;

	return 0;
}

int dlp_temp_parse(struct dlp_temp *temp)
{
	static const char * const locations[] = { "ceramic", "diode" };
	struct device *dev = temp->dev;
	unsigned int i = 0;
	int ret;

	do {
		temp->part = dlp_heat_part_get(i++);
		if (!temp->part)
			return dev_err_probe(dev, -ENODEV, "compatible names no known DMD\n");
	} while (!device_is_compatible(dev, temp->part->compatible));

	ret = dlp_property_choice(dev, "ti,sensor-location", locations, ARRAY_SIZE(locations));
	if (ret < 0)
		return ret;

	temp->diode = ret;

	/* The curve is the data sheet's, so it is checked against the data sheet's limit. */
	ret = dlp_temp_parse_curve(temp);
	if (ret)
		return ret;

	ret = dlp_temp_parse_limit(temp);
	if (ret)
		return ret;

	return dlp_temp_parse_absorption(temp) ?:
	       dlp_property_u32(dev, "ti,electrical-microwatt", 0, DLP_MAX_ELECTRICAL_UW,
				&temp->heat.electrical_uw) ?:
	       dlp_property_u32_optional(dev, "ti,millicelsius-per-watt", 1, DLP_MAX_MC_PER_W,
					 &temp->heat.mc_per_w) ?:
	       dlp_temp_parse_n_factor(temp) ?:
	       dlp_temp_parse_light(temp);
}

// SPDX-License-Identifier: GPL-2.0-only
/* Reads a DMD's rails from the device tree, and leaves their lines as they are. */

#include <linux/dlp/property.h>
#include <linux/gpio/consumer.h>
#include <linux/iio/consumer.h>
#include <linux/of.h>
#include <linux/units.h>

#include "dlp_rails_board.h"
#include "dlp_rails_sequence.h"

#define DLP_MAX_RAMP_US		5000000
#define DLP_MAX_GRACE_US	1000000
#define DLP_DEFAULT_GRACE_US	5000

static const struct {
	const char *name;
	const char *key;
} dlp_rail_names[DLP_NUM_RAILS] = {
	[DLP_VDD] = { "VDD", "vdd" },
	[DLP_VOFFSET] = { "VOFFSET", "voffset" },
	[DLP_VBIAS] = { "VBIAS", "vbias" },
	[DLP_VRESET] = { "VRESET", "vreset" },
};

static int dlp_rail_parse_u32(struct device *dev, const char *key, const char *what, u32 max,
			      u32 *value)
{
	char name[32];

	snprintf(name, sizeof(name), "ti,%s-%s", key, what);

	return dlp_property_u32(dev, name, 1, max, value);
}

/*
 * To give its scale, an ADC may ask its reference regulator, which it cannot do
 * inside one of our operations. So the scale is taken once, here.
 */
static int dlp_rail_parse_adc(struct device *dev, struct dlp_rail *rail, const char *key)
{
	enum iio_chan_type type;
	int whole, part, ret;

	if (device_property_match_string(dev, "io-channel-names", key) < 0)
		return 0;

	rail->adc = devm_iio_channel_get(dev, key);
	if (IS_ERR(rail->adc))
		return dev_err_probe(dev, PTR_ERR(rail->adc), "io-channels: no %s channel\n", key);

	if (iio_get_channel_type(rail->adc, &type) || type != IIO_VOLTAGE ||
	    iio_read_channel_scale(rail->adc, &whole, &part) < 0)
		return dev_err_probe(dev, -EINVAL,
				     "io-channels: %s is not a voltage with a scale\n", key);

	ret = iio_convert_raw_to_processed(rail->adc, 0, &rail->adc_zero_uv, MILLI) ?:
	      iio_convert_raw_to_processed(rail->adc, DLP_ADC_SPAN, &rail->adc_span_uv, MILLI);
	if (ret)
		return dev_err_probe(dev, ret, "io-channels: cannot scale %s\n", key);

	rail->adc_span_uv -= rail->adc_zero_uv;

	return 0;
}

/* Returns the line's state. One that nobody has driven yet is off. */
static int dlp_rails_claim_output(struct device *dev, const char *name, struct gpio_desc **line)
{
	int on, ret;

	ret = dlp_property_gpio(dev, name, GPIOD_ASIS, true, line);
	if (ret)
		return ret;

	on = gpiod_get_direction(*line) == 1 ? 0 : gpiod_get_value_cansleep(*line);
	ret = on < 0 ? on : gpiod_direction_output(*line, on);
	if (ret)
		return dev_err_probe(dev, ret, "%s-gpios cannot be driven\n", name);

	return on;
}

static int dlp_rail_parse_lines(struct dlp_rails *rails, enum dlp_rail_id id)
{
	const struct dlp_rail *first = &rails->rail[DLP_VOFFSET];
	const char *key = dlp_rail_names[id].key;
	struct dlp_rail *rail = &rails->rail[id];
	struct device *dev = rails->dev;
	char name[32];
	int ret;

	snprintf(name, sizeof(name), "%s-good", key);
	ret = dlp_property_gpio(dev, name, GPIOD_IN, false, &rail->good);
	if (ret)
		return ret;

	snprintf(name, sizeof(name), "%s-enable", key);
	if (rails->self_ordered && gpiod_count(dev, name) > 0)
		return dev_err_probe(dev, -EINVAL, "%s-gpios conflicts with enable-gpios\n", name);

	if (rails->self_ordered && rail != first) {
		rail->enable = first->enable;
		ret = first->on;
	} else {
		ret = dlp_rails_claim_output(dev, rails->self_ordered ? "enable" : name,
					     &rail->enable);
		if (ret < 0)
			return ret;
	}

	rail->on = ret;
	/* It may have been switched off a moment ago. */
	rail->switched = ktime_get();
	rail->falling = rail->switched;

	return 0;
}

static int dlp_rails_parse_levels(struct dlp_rails *rails)
{
	unsigned long stated = DLP_ALL_RAILS & ~BIT(DLP_VDD);
	int uv[DLP_NUM_RAILS];
	unsigned int id;
	u32 value;
	int ret;

	for_each_set_bit(id, &stated, DLP_NUM_RAILS) {
		ret = dlp_rail_parse_u32(rails->dev, dlp_rail_names[id].key, "microvolt",
					 INT_MAX / 2, &value);
		if (ret)
			return ret;

		uv[id] = value;
	}

	for_each_set_bit(id, &stated, DLP_NUM_RAILS) {
		if (uv[id] < rails->part->min_uv[id] || uv[id] > rails->part->max_uv[id])
			dev_err(rails->dev, "ti,%s-microvolt does not suit this DMD\n",
				dlp_rail_names[id].key);
	}

	rails->vbias_uv = uv[DLP_VBIAS];

	return dlp_rails_check_levels(rails, uv, stated, stated);
}

/* A channel under a wrong name would leave its rail unwatched, and say nothing. */
static int dlp_rails_check_channels(struct dlp_rails *rails)
{
	int given, used = 0, id;

	if (!device_property_present(rails->dev, "io-channels"))
		return 0;

	given = of_count_phandle_with_args(rails->dev->of_node, "io-channels", "#io-channel-cells");
	for (id = 0; id < DLP_NUM_RAILS; id++)
		used += !!rails->rail[id].adc;

	if (used != given)
		return dev_err_probe(rails->dev, -EINVAL,
				     "io-channel-names must give each channel one of vdd, voffset, vbias and vreset\n");

	return 0;
}

int dlp_rails_parse(struct dlp_rails *rails)
{
	static const char * const refused[] = { "regulator-always-on", "regulator-boot-on" };
	struct device *dev = rails->dev;
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(refused); i++) {
		if (device_property_present(dev, refused[i]))
			return dev_err_probe(dev, -EINVAL,
					     "%s would take the rails from their consumer\n",
					     refused[i]);
	}

	rails->self_ordered = device_property_present(dev, "enable-gpios");
	rails->grace_us = DLP_DEFAULT_GRACE_US;

	for (i = 0; i < DLP_NUM_RAILS; i++) {
		struct dlp_rail *rail = &rails->rail[i];
		const char *key = dlp_rail_names[i].key;

		rail->name = dlp_rail_names[i].name;
		ret = dlp_rail_parse_u32(dev, key, "settle-us", DLP_MAX_RAMP_US,
					 &rail->settle_us) ?:
		      dlp_rail_parse_adc(dev, rail, key);
		if (!ret && i != DLP_VDD)
			ret = dlp_rail_parse_u32(dev, key, "decay-us", DLP_MAX_RAMP_US,
						 &rail->decay_us) ?:
			      dlp_rail_parse_lines(rails, i);
		if (ret)
			return ret;
	}

	if (rails->part->has_oez) {
		ret = dlp_rails_claim_output(dev, "reset-oez", &rails->oez);
		if (ret < 0)
			return ret;
	}

	return dlp_rails_check_channels(rails) ?:
	       dlp_rails_parse_levels(rails) ?:
	       dlp_property_u32_optional(dev, "ti,shutdown-grace-us", 0, DLP_MAX_GRACE_US,
					 &rails->grace_us) ?:
	       dlp_property_gpio(dev, "power-fail", GPIOD_IN, false, &rails->power_fail);
}

// SPDX-License-Identifier: GPL-2.0-only
/* Reads a DMD's rails from the device tree, and leaves their lines as they are. */

#include <linux/dlp/line.h>
#include <linux/dlp/property.h>
#include <linux/of.h>

#include "dlp_rails_board.h"
#include "dlp_rails_report.h"

#define DLP_MAX_RAMP_US		5000000
#define DLP_LEAST_DECAY_US	300
#define DLP_BRIEF_DECAY_US	1000
/* Delay1 in the DLP470NE's data sheet. */
#define DLP_LEAST_LEAD_US	1000
#define DLP_MAX_GRACE_US	1000000
#define DLP_MAX_CONVERSION_US	250000
#define DLP_DEFAULT_GRACE_US	5000
#define DLP_PATIENCE_US		100000
#define DLP_RETRY_US		2000
#define DLP_REST_US		100000
#define DLP_TRIES		16

static const char * const dlp_rail_keys[DLP_NUM_RAILS] = {
	[DLP_VDD] = "vdd",
	[DLP_VOFFSET] = "voffset",
	[DLP_VBIAS] = "vbias",
	[DLP_VRESET] = "vreset",
};

static int dlp_rail_parse_u32(struct device *dev, const char *key, const char *what, u32 max,
			      u32 *value)
{
	char name[32];

	snprintf(name, sizeof(name), "ti,%s-%s", key, what);

	return dlp_property_u32(dev, name, 1, max, value);
}

/* Sets the line's bit in @lines_on if it is on. One that nobody has driven yet is off. */
static int dlp_rails_claim_output(struct dlp_rails *rails, const char *name, enum dlp_rail_id id,
				  unsigned long *lines_on)
{
	struct dlp_output *line = &rails->enable[id];
	int on, ret;

	ret = devm_dlp_output_get(rails->dev, line, name, true);
	if (ret)
		return ret;

	dlp_property_doubt_polarity(rails->dev, name, line->gpio, false);

	on = dlp_line_direction(line->gpio) == GPIO_LINE_DIRECTION_IN ?
	     0 : dlp_line_get(line->gpio);
	ret = on < 0 ? on : dlp_output_set(line, on);
	if (ret)
		return dev_err_probe(rails->dev, ret, "%s-gpios cannot be driven\n", name);

	__assign_bit(id, lines_on, on);

	return 0;
}

static int dlp_rail_parse_lines(struct dlp_rails *rails, enum dlp_rail_id id,
				unsigned long *lines_on)
{
	static const char * const enable_names[DLP_NUM_RAILS] = {
		[DLP_VOFFSET] = "voffset-enable",
		[DLP_VBIAS] = "vbias-enable",
		[DLP_VRESET] = "vreset-enable",
	};
	const char *name = enable_names[id];
	struct device *dev = rails->dev;
	char good_name[32];
	int ret;

	snprintf(good_name, sizeof(good_name), "%s-good", dlp_rail_keys[id]);
	ret = dlp_property_gpio(dev, good_name, GPIOD_IN, false, &rails->good[id]);
	if (ret)
		return ret;

	if (!rails->spec.self_ordered)
		return dlp_rails_claim_output(rails, name, id, lines_on);

	if (gpiod_count(dev, name) > 0)
		return dev_err_probe(dev, -EINVAL, "%s-gpios conflicts with enable-gpios\n", name);
	if (id == DLP_VOFFSET)
		return dlp_rails_claim_output(rails, "enable", id, lines_on);

	__assign_bit(id, lines_on, test_bit(DLP_VOFFSET, lines_on));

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
		ret = dlp_rail_parse_u32(rails->dev, dlp_rail_keys[id], "microvolt",
					 INT_MAX / 2, &value);
		if (ret)
			return ret;

		uv[id] = value;
	}

	for_each_set_bit(id, &stated, DLP_NUM_RAILS) {
		if (uv[id] < rails->spec.part->min_uv[id] || uv[id] > rails->spec.part->max_uv[id])
			dev_err(rails->dev, "ti,%s-microvolt does not suit this DMD\n",
				dlp_rail_keys[id]);
	}

	rails->vbias_uv = uv[DLP_VBIAS];

	return dlp_rails_check_stated(rails, uv, stated);
}

/* A channel under a wrong name would leave its rail unwatched, and say nothing. */
static int dlp_rails_check_channels(struct dlp_rails *rails)
{
	int given;

	if (!device_property_present(rails->dev, "io-channels"))
		return 0;

	given = of_count_phandle_with_args(rails->dev->of_node, "io-channels", "#io-channel-cells");
	if (hweight_long(rails->meter.present) != given)
		return dev_err_probe(rails->dev, -EINVAL,
				     "io-channel-names must give each channel one of vdd, voffset, vbias and vreset\n");

	return 0;
}

/*
 * A time in milliseconds would let VOFFSET fall while VBIAS is still up. So a decay
 * is doubted if it is very short, or is brief and yet shorter than the rail's rise.
 */
static void dlp_rails_doubt_decays(struct dlp_rails *rails)
{
	const struct dlp_rails_spec *spec = &rails->spec;
	unsigned int id;

	for (id = DLP_VOFFSET; id < DLP_NUM_RAILS; id++) {
		if (spec->decay_us[id] < clamp_val(spec->settle_us[id], DLP_LEAST_DECAY_US,
						   DLP_BRIEF_DECAY_US))
			dev_warn(rails->dev,
				 "ti,%s-decay-us is only %u, which can destroy the DMD; is it in milliseconds?\n",
				 dlp_rail_keys[id], spec->decay_us[id]);
	}
}

/* A supply with one line must keep the delay after VOFFSET, so its times must include it. */
static void dlp_rails_check_lead(struct dlp_rails *rails)
{
	const struct dlp_rails_spec *spec = &rails->spec;
	u32 least_us = spec->settle_us[DLP_VOFFSET] + DLP_LEAST_LEAD_US;
	unsigned int id;

	if (!spec->self_ordered || !spec->part->offset_lead_us)
		return;

	for (id = DLP_VBIAS; id < DLP_NUM_RAILS; id++) {
		if (spec->settle_us[id] < least_us)
			dev_warn(rails->dev,
				 "ti,%s-settle-us is below %u, but this DMD needs %u us after VOFFSET has settled\n",
				 dlp_rail_keys[id], least_us, DLP_LEAST_LEAD_US);
	}
}

/* @lines_on starts empty, and is filled in for dlp_rails_adopt(). */
int dlp_rails_parse(struct dlp_rails *rails, unsigned long *lines_on)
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

	rails->spec = (struct dlp_rails_spec) {
		.part = device_get_match_data(dev),
		.self_ordered = device_property_present(dev, "enable-gpios"),
		.grace_us = DLP_DEFAULT_GRACE_US,
		.patience_us = DLP_PATIENCE_US,
		.retry_us = DLP_RETRY_US,
		.rest_us = DLP_REST_US,
		.tries = DLP_TRIES,
	};

	for (i = 0; i < DLP_NUM_RAILS; i++) {
		const char *key = dlp_rail_keys[i];

		ret = dlp_rail_parse_u32(dev, key, "settle-us", DLP_MAX_RAMP_US,
					 &rails->spec.settle_us[i]) ?:
		      dlp_meter_add_channel(dev, &rails->meter, i, key);
		if (!ret && i != DLP_VDD)
			ret = dlp_rail_parse_u32(dev, key, "decay-us", DLP_MAX_RAMP_US,
						 &rails->spec.decay_us[i]) ?:
			      dlp_rail_parse_lines(rails, i, lines_on);
		if (ret)
			return ret;
	}

	dlp_rails_doubt_decays(rails);
	dlp_rails_check_lead(rails);

	if (rails->spec.part->has_oez) {
		ret = dlp_rails_claim_output(rails, "reset-oez", DLP_OEZ, lines_on);
		if (ret)
			return ret;
	}

	return dlp_rails_check_channels(rails) ?:
	       dlp_rails_parse_levels(rails) ?:
	       dlp_property_u32_optional(dev, "ti,shutdown-grace-us", 0, DLP_MAX_GRACE_US,
					 &rails->spec.grace_us) ?:
	       dlp_property_u32_optional(dev, "ti,adc-conversion-us", 1, DLP_MAX_CONVERSION_US,
					 &rails->meter.stated_us) ?:
	       dlp_property_gpio(dev, "power-fail", GPIOD_IN, false, &rails->power_fail);
}

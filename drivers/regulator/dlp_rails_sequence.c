// SPDX-License-Identifier: GPL-2.0-only
/* Raises, checks and lowers a DMD's rails. The caller keeps VDD on. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/iio/consumer.h>
#include <linux/math64.h>

#include "dlp_rails_sequence.h"

#define CREATE_TRACE_POINTS
#include "dlp_rails_trace.h"

/* A rail this close to ground has decayed. */
#define DLP_DECAYED_UV		4000000
/* Ahead of the board's stated time, an ADC is believed only with a margin. */
#define DLP_DECAYED_EARLY_UV	(DLP_DECAYED_UV / 10 * 9)
#define DLP_POLL_US		500

static int dlp_rail_measure(const struct dlp_rail *rail, int *uv)
{
	int raw, ret;
	s64 value;

	ret = iio_read_channel_raw(rail->adc, &raw);
	if (ret < 0)
		return ret;

	value = rail->adc_zero_uv + div_s64((s64)raw * rail->adc_span_uv, DLP_ADC_SPAN);
	/* Two of them are added for a gap. */
	*uv = min_t(s64, abs(value), INT_MAX / 2);

	return 0;
}

static int dlp_rails_check_gap(struct dlp_rails *rails, enum dlp_rail_id id, int gap_uv,
			       int limit_uv)
{
	if (gap_uv <= limit_uv)
		return 0;

	dev_err(rails->dev, "VBIAS is %d uV from %s, above the limit of %d uV\n",
		gap_uv, rails->rail[id].name, limit_uv);

	return -ERANGE;
}

/*
 * Names every limit that the rails in @known break. Only those in @up have a
 * lower limit.
 */
int dlp_rails_check_levels(struct dlp_rails *rails, const int uv[DLP_NUM_RAILS],
			   unsigned long known, unsigned long up)
{
	const struct dlp_rails_part *part = rails->part;
	unsigned int id;
	int ret = 0;

	for_each_set_bit(id, &known, DLP_NUM_RAILS) {
		int sign = id == DLP_VRESET ? -1 : 1;

		if (uv[id] <= part->max_uv[id] && (uv[id] >= part->min_uv[id] || !(up & BIT(id))))
			continue;

		dev_err(rails->dev, "%s is %d uV, outside its limits of %d to %d uV\n",
			rails->rail[id].name, sign * uv[id], sign * part->min_uv[id],
			sign * part->max_uv[id]);
		ret = -ERANGE;
	}

	if (!(known & BIT(DLP_VBIAS)))
		return ret;

	if (known & BIT(DLP_VOFFSET))
		ret = dlp_rails_check_gap(rails, DLP_VOFFSET, abs(uv[DLP_VBIAS] - uv[DLP_VOFFSET]),
					  part->offset_gap_uv) ?: ret;
	if (known & BIT(DLP_VRESET))
		ret = dlp_rails_check_gap(rails, DLP_VRESET, uv[DLP_VBIAS] + uv[DLP_VRESET],
					  part->reset_gap_uv) ?: ret;

	return ret;
}

bool dlp_rails_power_failing(struct dlp_rails *rails)
{
	/* A line that cannot be read promises nothing. */
	return gpiod_get_value_cansleep(rails->power_fail) != 0;
}

/*
 * Checks all that the board can tell, given that the rails in @up have had time
 * to settle. Returns -EAGAIN if the board's power is failing, or -EIO.
 */
int dlp_rails_check(struct dlp_rails *rails, unsigned long up)
{
	unsigned long known = 0;
	int uv[DLP_NUM_RAILS];
	int id, ret;

	if (dlp_rails_power_failing(rails))
		return -EAGAIN;

	/* VOFFSET is read after VBIAS, or their ramps would pass for a gap. */
	for (id = DLP_NUM_RAILS - 1; id >= 0; id--) {
		if (!rails->rail[id].adc)
			continue;

		ret = dlp_rail_measure(&rails->rail[id], &uv[id]);
		if (ret) {
			dev_err(rails->dev, "cannot measure %s: %pe\n", rails->rail[id].name,
				ERR_PTR(ret));
			return -EIO;
		}
		known |= BIT(id);
	}

	if (dlp_rails_check_levels(rails, uv, known, up))
		return -EIO;

	for_each_set_bit(id, &up, DLP_NUM_RAILS) {
		const struct dlp_rail *rail = &rails->rail[id];

		if (rail->good && gpiod_get_value_cansleep(rail->good) <= 0) {
			dev_err(rails->dev, "%s is not good, by its power-good line\n", rail->name);
			return -EIO;
		}
	}

	return 0;
}

static void dlp_rail_switch(struct dlp_rails *rails, enum dlp_rail_id id, bool on)
{
	struct dlp_rail *rail = &rails->rail[id];

	if (rail->on == on)
		return;

	gpiod_set_value_cansleep(rail->enable, on);
	rail->on = on;
	rail->switched = ktime_get();
	rail->falling = rail->switched;
	rail->seen_up = rail->good;
	trace_dlp_rail_step(rails->dev, rail->name, on ? "on" : "off");
}

/* Lets time pass, and gives up as soon as something is wrong. */
static int dlp_rails_wait(struct dlp_rails *rails, unsigned long up, ktime_t until)
{
	s64 left_us;
	int ret;

	while (ktime_before(ktime_get(), until)) {
		ret = dlp_rails_check(rails, up);
		if (ret)
			return ret;

		left_us = ktime_us_delta(until, ktime_get());
		fsleep(clamp_t(s64, left_us, 1, DLP_POLL_US));
	}

	return 0;
}

/*
 * A rail that overshoots passes through its range on the way, so the stated
 * time is waited out even where the rail can be measured.
 */
static int dlp_rail_settle(struct dlp_rails *rails, enum dlp_rail_id id, ktime_t since)
{
	const struct dlp_rail *rail = &rails->rail[id];
	unsigned long before = BIT(id) - 1;
	int ret;

	ret = dlp_rails_wait(rails, before, ktime_add_us(since, rail->settle_us)) ?:
	      dlp_rails_check(rails, before | BIT(id));
	trace_dlp_rail_step(rails->dev, rail->name, ret ? "failed" : "settled");

	return ret;
}

static int dlp_rail_raise(struct dlp_rails *rails, enum dlp_rail_id id)
{
	dlp_rail_switch(rails, id, true);

	return dlp_rail_settle(rails, id, rails->rail[id].switched);
}

/* After a failure, dlp_rails_lower() unwinds from wherever it came. */
int dlp_rails_raise(struct dlp_rails *rails)
{
	unsigned int id;
	int ret;

	ret = dlp_rail_settle(rails, DLP_VDD, ktime_get());
	if (ret)
		return ret;

	gpiod_set_value_cansleep(rails->oez, 1);

	if (rails->self_ordered) {
		for (id = DLP_VOFFSET; id < DLP_NUM_RAILS; id++)
			dlp_rail_switch(rails, id, true);
	}

	return dlp_rail_raise(rails, DLP_VOFFSET) ?:
	       dlp_rails_wait(rails, BIT(DLP_VDD) | BIT(DLP_VOFFSET),
			      ktime_add_us(ktime_get(), rails->part->offset_lead_us)) ?:
	       dlp_rail_raise(rails, DLP_VBIAS) ?:
	       dlp_rail_raise(rails, DLP_VRESET);
}

/*
 * A power-good line falls long before its rail has decayed, so only an ADC can
 * cut the stated time short.
 */
static int dlp_rail_decay(struct dlp_rails *rails, enum dlp_rail_id id)
{
	struct dlp_rail *rail = &rails->rail[id];
	bool late, measured;
	ktime_t now;
	int uv;

	for (;; fsleep(DLP_POLL_US)) {
		now = ktime_get();
		late = ktime_us_delta(now, rail->switched) >= rail->decay_us;
		measured = rail->adc && !dlp_rail_measure(rail, &uv);

		if (measured && uv < (late ? DLP_DECAYED_UV : DLP_DECAYED_EARLY_UV))
			break;

		if (measured || gpiod_get_value_cansleep(rail->good) > 0) {
			rail->seen_up = true;
			if (late)
				goto stuck;
		} else if (rail->seen_up) {
			/* For all that is known, it was up until this moment. */
			rail->seen_up = false;
			rail->falling = now;
		} else if (ktime_us_delta(now, rail->falling) >= rail->decay_us) {
			break;
		}
	}

	trace_dlp_rail_step(rails->dev, rail->name, "decayed");

	return 0;

stuck:
	trace_dlp_rail_step(rails->dev, rail->name, "stuck");
	if (rails->state == DLP_RAILS_STUCK)
		return -EBUSY;

	if (measured)
		dev_crit(rails->dev, "%s has not fallen: it is %d uV from ground, above %d uV\n",
			 rail->name, uv, DLP_DECAYED_UV);
	else
		dev_crit(rails->dev, "%s has not fallen: it is still good after %u us\n",
			 rail->name, rail->decay_us);

	return -EBUSY;
}

/* Returns -EBUSY if a rail stays up. VDD must then stay on, and a later call goes on. */
int dlp_rails_lower(struct dlp_rails *rails)
{
	int ret;

	dlp_rail_switch(rails, DLP_VBIAS, false);
	dlp_rail_switch(rails, DLP_VRESET, false);
	if (rails->self_ordered)
		dlp_rail_switch(rails, DLP_VOFFSET, false);

	/* VBIAS alone is too far from ground: VOFFSET stays until it is gone. */
	ret = dlp_rail_decay(rails, DLP_VBIAS);
	if (ret)
		return ret;

	ret = dlp_rail_decay(rails, DLP_VRESET);
	dlp_rail_switch(rails, DLP_VOFFSET, false);
	ret = dlp_rail_decay(rails, DLP_VOFFSET) ?: ret;
	if (ret)
		return ret;

	gpiod_set_value_cansleep(rails->oez, 0);

	return 0;
}

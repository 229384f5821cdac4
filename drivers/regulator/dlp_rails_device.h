/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_RAILS_DEVICE_H
#define DLP_RAILS_DEVICE_H

#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/regulator/driver.h>
#include <linux/workqueue.h>

struct gpio_desc;
struct iio_channel;

/* The reading of an ADC at which its slope is kept. */
#define DLP_ADC_SPAN	4096

/* In the order of rising. VRESET is negative, and travels as a magnitude. */
enum dlp_rail_id {
	DLP_VDD,
	DLP_VOFFSET,
	DLP_VBIAS,
	DLP_VRESET,
	DLP_NUM_RAILS
};

#define DLP_ALL_RAILS	GENMASK(DLP_NUM_RAILS - 1, 0)

/**
 * struct dlp_rails_part - a DMD's recommended operating conditions
 * @min_uv: of each rail
 * @max_uv: of each rail
 * @offset_gap_uv: the most between VBIAS and VOFFSET
 * @reset_gap_uv: the most between VBIAS and VRESET
 * @offset_lead_us: from VOFFSET having settled to VBIAS and VRESET
 * @has_oez: RESET_OEZ must be high before VOFFSET rises
 */
struct dlp_rails_part {
	int min_uv[DLP_NUM_RAILS];
	int max_uv[DLP_NUM_RAILS];
	int offset_gap_uv;
	int reset_gap_uv;
	u32 offset_lead_us;
	bool has_oez;
};

/**
 * struct dlp_rail - one rail, as the board has it
 * @name: as in the data sheets
 * @enable: NULL for VDD; a supply that orders its rails has one line for all
 * @good: optional
 * @adc: optional
 * @adc_zero_uv: what a reading of 0 stands for
 * @adc_span_uv: what %DLP_ADC_SPAN counts stand for
 * @settle_us: the longest rise
 * @decay_us: the longest fall
 * @on: the state of @enable
 * @switched: when @on last changed
 * @seen_up: the rail had not begun to decay when it was last looked at
 * @falling: when it had begun, at the latest
 */
struct dlp_rail {
	const char *name;
	struct gpio_desc *enable;
	struct gpio_desc *good;
	struct iio_channel *adc;
	int adc_zero_uv;
	int adc_span_uv;
	u32 settle_us;
	u32 decay_us;
	bool on;
	ktime_t switched;
	bool seen_up;
	ktime_t falling;
};

enum dlp_rails_state {
	DLP_RAILS_OFF,
	DLP_RAILS_ON,
	DLP_RAILS_TRIPPED,	/* up, while the consumer parks the mirrors */
	DLP_RAILS_STUCK,	/* a rail has not fallen */
};

/**
 * struct dlp_rails - the supply of one DMD
 * @dev: for messages
 * @part: the limits
 * @rail: by &enum dlp_rail_id
 * @vbias_uv: as the board states it
 * @self_ordered: one line switches all mirror rails
 * @oez: the DLP470NE's RESET_OEZ
 * @power_fail: optional
 * @grace_us: from a fault until the rails fall, parked or not
 * @desc: for the regulator core
 * @rdev: from the regulator core
 * @logic: our own handle on VDD, for when no consumer keeps it on
 * @watch: checks rails that are up, and lowers those that were stuck
 * @lock: for the lines and all that follows. No regulator is called under it
 * @state: of the rails
 * @enabled: as the regulator core sees it
 * @logic_held: @logic is enabled
 * @closed: the driver is going away
 * @errors: %REGULATOR_ERROR_* since the last attempt to enable
 */
struct dlp_rails {
	struct device *dev;
	const struct dlp_rails_part *part;
	struct dlp_rail rail[DLP_NUM_RAILS];
	int vbias_uv;
	bool self_ordered;
	struct gpio_desc *oez;
	struct gpio_desc *power_fail;
	u32 grace_us;

	struct regulator_desc desc;
	struct regulator_dev *rdev;
	struct regulator *logic;
	struct delayed_work watch;

	struct mutex lock;	/* see above */
	enum dlp_rails_state state;
	bool enabled;
	bool logic_held;
	bool closed;
	unsigned int errors;
};

#endif

// SPDX-License-Identifier: GPL-2.0-only
/* Runs the rails' sequence down in a panic: with no lock, no sleep and no ADC. VDD stays on. */

#include <linux/delay.h>
#include <linux/dlp/line.h>
#include <linux/timekeeping.h>

#include "dlp_rails_panic.h"

static bool dlp_rails_lines_sleep(struct dlp_rails *rails)
{
	enum dlp_rail_id id;

	for (id = 0; id < DLP_NUM_RAILS; id++) {
		if (dlp_line_sleeps(rails->enable[id].gpio))
			return true;
	}

	return false;
}

static void dlp_rails_look_in_panic(struct dlp_rails *rails, struct dlp_rails_facts *facts)
{
	enum dlp_rail_id id;

	for (id = 0; id < DLP_NUM_RAILS; id++) {
		if (rails->meter.present & BIT(id))
			facts->rail[id].adc = DLP_SENSE_LOST;

		if (dlp_line_sleeps(rails->good[id])) {
			facts->rail[id].line = DLP_SENSE_LOST;
		} else if (rails->good[id]) {
			facts->rail[id].line = DLP_SENSE_KNOWN;
			facts->rail[id].good = gpiod_get_value(rails->good[id]);
		}
	}
}

static void dlp_rails_lower_in_panic(struct dlp_supply *supply)
{
	struct dlp_rails *rails = container_of(supply, struct dlp_rails, supply);
	struct dlp_rails_facts facts = { .power_failing = true };
	struct dlp_rails_state state = rails->state;
	/* The clock may stop in a panic, so from here on time is counted in delays. */
	ktime_t now = ns_to_ktime(ktime_get_mono_fast_ns());
	struct dlp_rails_step step;

	if (dlp_rails_lines_sleep(rails))
		return;

	do {
		dlp_rails_look_in_panic(rails, &facts);
		step = dlp_rails_next(&rails->spec, &state, &facts, now);

		if (step.action == DLP_RAILS_DRIVE)
			gpiod_set_value(rails->enable[step.line].gpio, step.on);

		if (step.action == DLP_RAILS_WAIT) {
			mdelay(1);
			now = ktime_add_ms(now, 1);
		} else {
			dlp_rails_done(&rails->spec, &state, &step, true, now);
		}
	} while (step.action != DLP_RAILS_WAIT || !step.at_rest);
}

void dlp_rails_panic_init(struct dlp_rails *rails)
{
	rails->supply.lower_in_panic = dlp_rails_lower_in_panic;

	if (dlp_rails_lines_sleep(rails))
		dev_warn(rails->dev, "in a panic the rails stay up, since their lines may sleep\n");
}

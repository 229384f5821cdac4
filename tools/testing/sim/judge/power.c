// SPDX-License-Identifier: GPL-2.0-only
/* The data sheets' rules for power, reset and parking. */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/string_choices.h>

#include "judge/power.h"

static void sim_rail_violation(struct sim_judge *judge, const char *rule, const char *what)
{
	const struct sim_view *view = judge->view;

	sim_judge_report(judge, rule, "%s (VDD %d, VOFFSET %d, VBIAS %d, VRESET %d mV)", what,
			 view->rail[SIM_VDD].uv / 1000, view->rail[SIM_VOFFSET].uv / 1000,
			 view->rail[SIM_VBIAS].uv / 1000, -view->rail[SIM_VRESET].uv / 1000);
}

static bool sim_good(const struct sim_judge *judge, enum sim_rail_id id)
{
	return sim_in_range(judge->part, id, judge->view->rail[id].uv);
}

static bool sim_logic_low(const struct sim_judge *judge)
{
	return judge->view->rail[SIM_VDD].uv < judge->part->rail[SIM_VDD].min_uv;
}

static bool sim_charged(const struct sim_judge *judge)
{
	for (int id = SIM_VOFFSET; id < SIM_RAILS; id++)
		if (judge->view->rail[id].uv > SIM_DISCHARGED_UV)
			return true;
	return false;
}

static bool sim_down(const struct sim_judge *judge)
{
	for (int id = SIM_VOFFSET; id < SIM_RAILS; id++)
		if (judge->view->rail[id].on)
			return false;
	return !sim_charged(judge);
}

static bool sim_all_good(const struct sim_judge *judge)
{
	for (int id = 0; id < SIM_RAILS; id++)
		if (!sim_good(judge, id))
			return false;
	return true;
}

static bool sim_overvoltage(const struct sim_judge *judge)
{
	for (int id = 0; id < SIM_RAILS; id++)
		if (judge->view->rail[id].uv > judge->part->rail[id].max_uv)
			return true;
	return false;
}

/* Rules about a state. Each is reported once for each spell in which it is broken. */
void sim_judge_instant(struct sim_judge *judge)
{
	const struct sim_part *part = judge->part;
	const struct sim_view *view = judge->view;
	bool resetz = view->resetz, oez = view->oez, showing = view->landed;
	s32 vbias_uv = view->rail[SIM_VBIAS].uv;
	const struct {
		const char *name, *what;
		bool broken;
	} rules[] = {
		{ "input-without-logic", "a DMD input is high without logic power",
		  (resetz || oez) && sim_logic_low(judge) },
		{ "rail-without-logic", "a mirror rail is beyond 4 V without logic power",
		  sim_charged(judge) && sim_logic_low(judge) },
		{ "voffset-gap", "VBIAS is too far from VOFFSET",
		  abs(vbias_uv - view->rail[SIM_VOFFSET].uv) > part->offset_gap_uv },
		{ "vreset-gap", "VBIAS is too far from VRESET",
		  vbias_uv + view->rail[SIM_VRESET].uv > part->reset_gap_uv },
		{ "overvoltage", "a rail is above its range", sim_overvoltage(judge) },
		{ "landed-without-rails", "the mirrors are landed with a rail out of range",
		  showing && !sim_all_good(judge) },
		{ "landed-in-reset", "the mirrors are landed with the DMD in reset",
		  showing && !resetz },
		{ "oez-low", "RESET_OEZ is held low with the mirror rails up",
		  part->has_oez && !oez && !sim_down(judge) },
	};

	for (int i = 0; i < ARRAY_SIZE(rules); i++) {
		if (rules[i].broken && !test_bit(i, &judge->broken))
			sim_rail_violation(judge, rules[i].name, rules[i].what);
		__assign_bit(i, &judge->broken, rules[i].broken);
	}
}

static void sim_judge_switch_on(struct sim_judge *judge, enum sim_rail_id id)
{
	u64 since_ns = judge->view->now_ns - judge->view->rail[SIM_VOFFSET].since_ns;
	u32 delay_ns = judge->part->offset_delay_ns;

	if (id == SIM_VDD)
		return;

	if (!sim_good(judge, SIM_VDD))
		sim_rail_violation(judge, "rail-before-logic",
				   "a mirror rail is switched on before VDD has settled");
	if (id == SIM_VBIAS && !sim_good(judge, SIM_VOFFSET))
		sim_rail_violation(judge, "vbias-first",
				   "VBIAS is switched on before VOFFSET has settled");
	if (id != SIM_VOFFSET && delay_ns && (!sim_good(judge, SIM_VOFFSET) || since_ns < delay_ns))
		sim_judge_report(judge, "voffset-delay", "%s follows VOFFSET by less than %u ns",
				 sim_rail_names[id], delay_ns);
}

static void sim_judge_switch_off(struct sim_judge *judge, enum sim_rail_id id)
{
	if (judge->view->landed)
		sim_judge_report(judge, "off-before-park",
				 "%s is switched off under landed mirrors", sim_rail_names[id]);
	if (id == SIM_VOFFSET && judge->view->rail[SIM_VBIAS].uv > judge->part->offset_gap_uv)
		sim_rail_violation(judge, "voffset-off-early",
				   "VOFFSET is switched off before VBIAS has decayed");
	if (id != SIM_VDD && judge->part->has_oez && judge->view->resetz)
		sim_judge_report(judge, "off-before-pwrdnz", "%s is switched off with PWRDNZ high",
				 sim_rail_names[id]);
}

void sim_judge_switch(struct sim_judge *judge, enum sim_rail_id id, bool on)
{
	if (on)
		sim_judge_switch_on(judge, id);
	else
		sim_judge_switch_off(judge, id);
}

/* In an emergency, waiting for a slow light would leave the mirrors landed as the rails fall. */
static bool sim_may_park_lit(const struct sim_judge *judge)
{
	return judge->view->slow_light && (judge->view->power_fail || !sim_all_good(judge));
}

void sim_judge_park_request(struct sim_judge *judge, bool park)
{
	if (park) {
		if (judge->view->light && !sim_may_park_lit(judge))
			sim_judge_report(judge, "park-lit", "parking begins with the light on");
		return;
	}

	if (!sim_all_good(judge))
		sim_rail_violation(judge, "unpark-without-rails", "a rail is out of range");
	if (!judge->view->resetz)
		sim_judge_report(judge, "unpark-in-reset", "the DMD is in reset");
	if (!judge->view->has_frame)
		sim_judge_report(judge, "unpark-without-frame", "the loader has no complete frame");
}

/* The system stops, and the board may lose all its power from here on. */
void sim_judge_power_loss(struct sim_judge *judge, const char *rule)
{
	const struct sim_view *view = judge->view;

	if (view->has_controller) {
		if (view->chipset_on)
			sim_judge_report(judge, rule, "the chipset is not off");
	} else if (view->light || view->landed) {
		sim_judge_report(judge, rule, "the light is on or the mirrors are landed");
	} else if (!sim_down(judge)) {
		sim_rail_violation(judge, rule, "the mirror rails are up");
	} else if (view->resetz || view->oez) {
		sim_judge_report(judge, rule, "a DMD input is high");
	}
	dev_info(judge->dev, "judged at %s\n", rule);
}

/* The last word on board number @index. Scripts read its first line. */
void sim_judge_panic(const struct sim_judge *judge, u32 index)
{
	const struct sim_view *view = judge->view;

	pr_emerg("dlp-sim %u: at panic: light %s, %s\n", index, str_on_off(view->light),
		 view->landed ? "showing" : "parked");
	if (view->has_controller)
		pr_emerg("dlp-sim %u: the mirror rails are the chipset's, which is %s\n", index,
			 str_on_off(view->chipset_on));
	else
		pr_emerg("dlp-sim %u: the mirror rails are %s (VOFFSET %d, VBIAS %d, VRESET %d mV)\n",
			 index, sim_down(judge) ? "down" : "up", view->rail[SIM_VOFFSET].uv / 1000,
			 view->rail[SIM_VBIAS].uv / 1000, -view->rail[SIM_VRESET].uv / 1000);
}

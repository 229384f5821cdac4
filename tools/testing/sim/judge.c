// SPDX-License-Identifier: GPL-2.0-only
/* The data sheets' rules for power, reset and parking. */

#include <linux/string.h>

#include "controller.h"

void sim_violation(struct sim_board *board, const char *rule, const char *format, ...)
{
	char line[sizeof(board->violations[0])];
	va_list args;
	int length;

	length = scnprintf(line, sizeof(line), "%s: at %llu ns, ", rule, board->now_ns);
	va_start(args, format);
	vsnprintf(line + length, sizeof(line) - length, format, args);
	va_end(args);

	sim_record(board, "violation");
	if (board->violation_count == SIM_MAX_VIOLATIONS)
		return;

	strscpy(board->violations[board->violation_count++], line);
	if (board->expect_violations)
		dev_info(board->dev, "expected: %s\n", line);
	else
		dev_err(board->dev, "VIOLATION %s\n", line);
}

static void sim_rail_violation(struct sim_board *board, const char *rule, const char *what)
{
	const struct sim_rail *rail = board->rail;

	sim_violation(board, rule, "%s (VDD %d, VOFFSET %d, VBIAS %d, VRESET %d mV)", what,
		      rail[SIM_VDD].uv / 1000, rail[SIM_VOFFSET].uv / 1000,
		      rail[SIM_VBIAS].uv / 1000, -rail[SIM_VRESET].uv / 1000);
}

static bool sim_logic_low(const struct sim_board *board)
{
	return board->rail[SIM_VDD].uv < board->part->rail[SIM_VDD].min_uv;
}

static bool sim_charged(const struct sim_board *board)
{
	for (int id = SIM_VOFFSET; id < SIM_RAILS; id++)
		if (board->rail[id].charged)
			return true;
	return false;
}

static bool sim_all_good(const struct sim_board *board)
{
	for (int id = 0; id < SIM_RAILS; id++)
		if (!board->rail[id].good)
			return false;
	return true;
}

static bool sim_overvoltage(const struct sim_board *board)
{
	for (int id = 0; id < SIM_RAILS; id++)
		if (board->rail[id].uv > board->part->rail[id].max_uv)
			return true;
	return false;
}

/* Rules about a state. Each is reported once for each spell in which it is broken. */
void sim_judge_instant(struct sim_board *board)
{
	const struct sim_part *part = board->part;
	const struct sim_rail *rail = board->rail;
	bool resetz = sim_line(board, SIM_LINE_RESETZ), oez = sim_line(board, SIM_LINE_OEZ);
	bool showing = board->loader.showing;
	const struct {
		const char *name, *what;
		bool broken;
	} rules[] = {
		{ "input-without-logic", "a DMD input is high without logic power",
		  (resetz || oez) && sim_logic_low(board) },
		{ "rail-without-logic", "a mirror rail is beyond 4 V without logic power",
		  sim_charged(board) && sim_logic_low(board) },
		{ "voffset-gap", "VBIAS is too far from VOFFSET",
		  abs(rail[SIM_VBIAS].uv - rail[SIM_VOFFSET].uv) > part->offset_gap_uv },
		{ "vreset-gap", "VBIAS is too far from VRESET",
		  rail[SIM_VBIAS].uv + rail[SIM_VRESET].uv > part->reset_gap_uv },
		{ "overvoltage", "a rail is above its range", sim_overvoltage(board) },
		{ "landed-without-rails", "the mirrors are landed with a rail out of range",
		  showing && !sim_all_good(board) },
		{ "landed-in-reset", "the mirrors are landed with the DMD in reset",
		  showing && !resetz },
		{ "oez-low", "RESET_OEZ is held low with the mirror rails up",
		  part->has_oez && !oez && !sim_rails_off(board) },
	};

	for (int i = 0; i < ARRAY_SIZE(rules); i++) {
		if (rules[i].broken && !test_bit(i, &board->broken))
			sim_rail_violation(board, rules[i].name, rules[i].what);
		__assign_bit(i, &board->broken, rules[i].broken);
	}
}

static void sim_judge_switch_on(struct sim_board *board, enum sim_rail_id id)
{
	const struct sim_rail *voffset = &board->rail[SIM_VOFFSET];
	u32 delay_ns = board->part->offset_delay_ns;

	if (id == SIM_VDD)
		return;

	if (!board->rail[SIM_VDD].good)
		sim_rail_violation(board, "rail-before-logic",
				   "a mirror rail is switched on before VDD has settled");
	if (id == SIM_VBIAS && !voffset->good)
		sim_rail_violation(board, "vbias-first",
				   "VBIAS is switched on before VOFFSET has settled");
	if (id != SIM_VOFFSET && delay_ns &&
	    (!voffset->good || board->now_ns - voffset->good_since_ns < delay_ns))
		sim_violation(board, "voffset-delay", "%s follows VOFFSET by less than %u ns",
			      sim_rail_names[id], delay_ns);
}

static void sim_judge_switch_off(struct sim_board *board, enum sim_rail_id id)
{
	if (board->loader.showing)
		sim_violation(board, "off-before-park", "%s is switched off under landed mirrors",
			      sim_rail_names[id]);
	if (id == SIM_VOFFSET && board->rail[SIM_VBIAS].uv > board->part->offset_gap_uv)
		sim_rail_violation(board, "voffset-off-early",
				   "VOFFSET is switched off before VBIAS has decayed");
	if (id != SIM_VDD && board->part->has_oez && sim_line(board, SIM_LINE_RESETZ))
		sim_violation(board, "off-before-pwrdnz", "%s is switched off with PWRDNZ high",
			      sim_rail_names[id]);
}

void sim_judge_switch(struct sim_board *board, enum sim_rail_id id, bool on)
{
	if (on)
		sim_judge_switch_on(board, id);
	else
		sim_judge_switch_off(board, id);
}

void sim_judge_park_request(struct sim_board *board, bool park)
{
	if (park) {
		if (board->light)
			sim_violation(board, "park-lit", "parking begins with the light on");
		return;
	}

	if (!sim_all_good(board))
		sim_rail_violation(board, "unpark-without-rails", "a rail is out of range");
	if (!sim_line(board, SIM_LINE_RESETZ))
		sim_violation(board, "unpark-in-reset", "the DMD is in reset");
	if (!board->loader.playing.size && !board->loader.waiting.size)
		sim_violation(board, "unpark-without-frame", "the loader has no complete frame");
}

/* The system stops, and the board may lose all its power from here on. */
void sim_judge_power_loss(struct sim_board *board, const char *rule)
{
	guard(sim)(board);
	sim_record(board, "%s", rule);
	if (board->controller) {
		if (!board->controller->off)
			sim_violation(board, rule, "the chipset is not off");
	} else if (board->light || board->loader.showing) {
		sim_violation(board, rule, "the light is on or the mirrors are landed");
	} else if (!sim_rails_off(board)) {
		sim_rail_violation(board, rule, "the mirror rails are up");
	} else if (sim_line(board, SIM_LINE_RESETZ) || sim_line(board, SIM_LINE_OEZ)) {
		sim_violation(board, rule, "a DMD input is high");
	}
	dev_info(board->dev, "judged at %s\n", rule);
}

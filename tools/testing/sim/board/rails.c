// SPDX-License-Identifier: GPL-2.0-only
/* The logic supply and the three mirror rails, with their ramps and faults. */

#include <linux/math64.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/regulator/driver.h>

#include "board/rails.h"
#include "core/clock.h"
#include "core/lines.h"
#include "core/record.h"
#include "core/resource.h"
#include "core/witness.h"
#include "judge/power.h"

#define SIM_COLLAPSE_NS		(10 * NSEC_PER_USEC)
#define SIM_SEQUENCER_DELAY_NS	(2 * NSEC_PER_MSEC)

static void sim_rails_move(struct sim_board *board)
{
	for (int id = 0; id < SIM_RAILS; id++) {
		struct sim_rail *rail = &board->rail[id];
		s32 moved_uv;

		if (rail->uv == rail->to_uv)
			continue;

		moved_uv = div64_u64((board->now_ns - rail->from_ns) *
				     board->part->rail[id].nominal_uv, rail->swing_ns);
		if (rail->to_uv > rail->from_uv)
			rail->uv = min(rail->from_uv + moved_uv, rail->to_uv);
		else
			rail->uv = max(rail->from_uv - moved_uv, rail->to_uv);
	}
}

/* When the rail next crosses a limit or comes to rest. */
static u64 sim_rail_next_ns(const struct sim_board *board, int id)
{
	const struct sim_rail *rail = &board->rail[id];
	bool rising = rail->to_uv > rail->uv;
	const s32 marks_uv[] = {
		SIM_DISCHARGED_UV + rising,
		board->part->rail[id].min_uv - !rising,
		board->part->rail[id].max_uv + rising,
	};
	s32 next_uv = rail->to_uv;

	if (rail->uv == rail->to_uv)
		return SIM_NEVER;

	for (int i = 0; i < ARRAY_SIZE(marks_uv); i++)
		if (marks_uv[i] > min(rail->uv, next_uv) && marks_uv[i] < max(rail->uv, next_uv))
			next_uv = marks_uv[i];

	return rail->from_ns + DIV_ROUND_UP_ULL(abs(next_uv - rail->from_uv) * rail->swing_ns,
						board->part->rail[id].nominal_uv);
}

/* When a supply that orders the rails by itself lets VBIAS and VRESET follow. */
static u64 sim_sequencer_ns(const struct sim_board *board)
{
	const struct sim_rail *voffset = &board->rail[SIM_VOFFSET];

	if (!board->sequenced || !sim_line(board, SIM_LINE_ENABLE) || !voffset->good)
		return SIM_NEVER;
	return voffset->good_since_ns + SIM_SEQUENCER_DELAY_NS;
}

static u64 sim_rails_next_ns(const struct sim_board *board)
{
	u64 next_ns = board->rail[SIM_VBIAS].on ? SIM_NEVER : sim_sequencer_ns(board);

	for (int id = 0; id < SIM_RAILS; id++)
		next_ns = min(next_ns, sim_rail_next_ns(board, id));
	return next_ns;
}

static bool sim_rail_wanted(const struct sim_board *board, int id)
{
	if (id == SIM_VDD)
		return board->vdd_on;
	if (!board->sequenced)
		return sim_line(board, id);
	if (id == SIM_VOFFSET)
		return sim_line(board, SIM_LINE_ENABLE) ||
		       (board->rail[id].on && board->rail[SIM_VBIAS].charged);
	return board->now_ns >= sim_sequencer_ns(board);
}

static void sim_rail_observe(struct sim_board *board, int id)
{
	struct sim_rail *rail = &board->rail[id];
	bool charged = rail->uv > SIM_DISCHARGED_UV;
	bool good = sim_in_range(board->part, id, rail->uv);

	if (good != rail->good) {
		rail->good = good;
		rail->good_since_ns = board->now_ns;
		sim_record(board, "%s-%s", sim_rail_names[id], good ? "good" : "bad");
	}
	if (charged != rail->charged) {
		rail->charged = charged;
		sim_record(board, "%s-%s", sim_rail_names[id], charged ? "charged" : "discharged");
	}
	if (rail->uv == rail->to_uv && rail->uv != rail->from_uv) {
		rail->from_uv = rail->uv;
		sim_record(board, "%s-steady", sim_rail_names[id]);
	}
	if (id != SIM_VDD)
		sim_set_line(board, SIM_LINE_VOFFSET_GOOD + id - SIM_VOFFSET, good);
}

static void sim_rail_steer(struct sim_board *board, int id)
{
	struct sim_rail *rail = &board->rail[id];
	bool on = sim_rail_wanted(board, id);
	s32 to_uv = on ? rail->level_uv : 0;
	u64 swing_ns;

	if (on != rail->on) {
		rail->on = on;
		sim_record(board, "%s-%s", sim_rail_names[id], on ? "on" : "off");
		sim_judge_switch(sim_judge(board), id, on);
	}

	if (rail->fault == SIM_RAIL_STUCK_HIGH)
		to_uv = max(to_uv, rail->uv);
	else if (rail->fault != SIM_RAIL_OK)
		to_uv = 0;

	swing_ns = to_uv > rail->uv ? rail->rise_ns : rail->fall_ns;
	if (rail->fault == SIM_RAIL_COLLAPSE)
		swing_ns = SIM_COLLAPSE_NS;

	if (to_uv != rail->to_uv || swing_ns != rail->swing_ns) {
		rail->from_uv = rail->uv;
		rail->from_ns = board->now_ns;
		rail->to_uv = to_uv;
		rail->swing_ns = swing_ns;
	}
}

static void sim_rails_update(struct sim_board *board)
{
	sim_set_line(board, SIM_LINE_POWER_FAIL, sim_fault(board, SIM_POWER_FAIL));
	for (int id = 0; id < SIM_RAILS; id++)
		sim_rail_observe(board, id);
	for (int id = 0; id < SIM_RAILS; id++)
		sim_rail_steer(board, id);
}

static void sim_rails_describe(const struct sim_board *board, struct sim_view *view)
{
	for (int id = 0; id < SIM_RAILS; id++) {
		view->rail[id].uv = board->rail[id].uv;
		view->rail[id].on = board->rail[id].on;
		view->rail[id].since_ns = board->rail[id].good_since_ns;
	}
}

static const struct sim_model sim_rails_model = {
	.move = sim_rails_move,
	.update = sim_rails_update,
	.next_ns = sim_rails_next_ns,
	.describe = sim_rails_describe,
};

bool sim_rails_off(const struct sim_board *board)
{
	for (int id = SIM_VOFFSET; id < SIM_RAILS; id++)
		if (board->rail[id].on || board->rail[id].charged)
			return false;
	return true;
}

static u32 sim_rail_property(struct sim_board *board, int id, const char *suffix, u32 fallback)
{
	char name[32];

	snprintf(name, sizeof(name), "%s-%s", sim_rail_names[id], suffix);
	return sim_property(board, name, fallback);
}

/* As a bootloader leaves the board: powered, out of reset and parked. */
static void sim_leave_on(struct sim_board *board)
{
	board->vdd_on = true;
	board->lines |= BIT(SIM_LINE_RESETZ);
	if (board->part->has_oez)
		board->lines |= BIT(SIM_LINE_OEZ);
	if (board->sequenced)
		board->lines |= BIT(SIM_LINE_ENABLE);
	else
		board->lines |= GENMASK(SIM_LINE_VRESET, SIM_LINE_VOFFSET);

	for (int id = 0; id < SIM_RAILS; id++) {
		struct sim_rail *rail = &board->rail[id];

		rail->on = true;
		rail->good = true;
		rail->uv = rail->level_uv;
		rail->from_uv = rail->uv;
		rail->to_uv = rail->uv;
	}
}

int sim_rails_init(struct sim_board *board)
{
	for (int id = 0; id < SIM_RAILS; id++) {
		struct sim_rail *rail = &board->rail[id];

		rail->level_uv = sim_rail_property(board, id, "microvolt",
						   board->part->rail[id].nominal_uv);
		rail->rise_ns = (u64)sim_rail_property(board, id, "rise-us", 0) * NSEC_PER_USEC;
		rail->fall_ns = (u64)sim_rail_property(board, id, "fall-us", 0) * NSEC_PER_USEC;
		if (!rail->rise_ns || !rail->fall_ns)
			return dev_err_probe(board->dev, -EINVAL, "%s needs rise-us and fall-us\n",
					     sim_rail_names[id]);
	}

	board->sequenced = of_property_read_bool(board->dev->of_node, "sequenced");
	if (of_property_read_bool(board->dev->of_node, "left-on"))
		sim_leave_on(board);
	return sim_add_model(board, &sim_rails_model);
}

static int sim_vdd_switch(struct regulator_dev *rdev, bool on)
{
	struct sim_board *board = rdev_get_drvdata(rdev);

	guard(sim)(board);
	board->vdd_on = on;
	return 0;
}

static int sim_vdd_enable(struct regulator_dev *rdev)
{
	return sim_vdd_switch(rdev, true);
}

static int sim_vdd_disable(struct regulator_dev *rdev)
{
	return sim_vdd_switch(rdev, false);
}

static int sim_vdd_is_enabled(struct regulator_dev *rdev)
{
	struct sim_board *board = rdev_get_drvdata(rdev);

	return READ_ONCE(board->vdd_on);
}

static int sim_vdd_get_voltage(struct regulator_dev *rdev)
{
	struct sim_board *board = rdev_get_drvdata(rdev);

	return sim_rail_property(board, SIM_VDD, "microvolt",
				 board->part->rail[SIM_VDD].nominal_uv);
}

static const struct regulator_ops sim_vdd_ops = {
	.enable = sim_vdd_enable,
	.disable = sim_vdd_disable,
	.is_enabled = sim_vdd_is_enabled,
	.get_voltage = sim_vdd_get_voltage,
};

static const struct regulator_desc sim_vdd_desc = {
	.name = "vdd",
	.of_match = "regulator-vdd",
	.type = REGULATOR_VOLTAGE,
	.ops = &sim_vdd_ops,
	.owner = THIS_MODULE,
};

int sim_vdd_register(struct sim_board *board)
{
	struct regulator_config config = { .dev = board->dev, .driver_data = board };
	struct device_node *node __free(device_node) = of_get_child_by_name(board->dev->of_node,
									    sim_vdd_desc.of_match);
	struct regulator_desc *desc = devm_kmemdup(board->dev, &sim_vdd_desc, sizeof(*desc),
						   GFP_KERNEL);

	if (!desc)
		return -ENOMEM;

	if (of_property_present(node, "vin-supply"))
		desc->supply_name = "vin";
	return PTR_ERR_OR_ZERO(devm_regulator_register(board->dev, desc, &config));
}

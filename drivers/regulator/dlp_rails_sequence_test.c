// SPDX-License-Identifier: GPL-2.0-only
/*
 * Walks the rails' sequence through every state that it can reach. At any moment
 * the consumer may change its mind, the power may fail, and the ADC may be slow,
 * dead or once wrong. Every line may fail, with or without having taken effect,
 * and one rail may collapse, or refuse to rise or to fall. The rules are the data
 * sheets', and are judged by what the model's rails really do.
 */

#include <kunit/dlp_walk.h>
#include <linux/module.h>

/* The sequence is pure, and its module exports none of it. */
#if IS_BUILTIN(CONFIG_REGULATOR_DLP) && !defined(MODULE)
#include "dlp_rails_sequence.h"
#else
#include "dlp_rails_sequence.c"
#endif

#define DLP_MAX_STEPS	96

/* A rail takes a tick to rise and two to fall. */
enum dlp_level { DLP_DECAYED, DLP_HALFWAY, DLP_IN_RANGE };

enum dlp_defect {
	DLP_NO_DEFECT,
	DLP_NEVER_RISES,
	DLP_COLLAPSES,
	DLP_STILL_READS_ZERO,	/* its ADC channel keeps an old result */
	DLP_NEVER_FALLS,
	DLP_LOSES_WRITES,	/* a write that switches it off may succeed, and do nothing */
};

enum dlp_adc { DLP_ADC_READS, DLP_ADC_SLOW, DLP_ADC_DEAD, DLP_ADC_LIES };

/* The DLP470NE has the most rules. Its figures serve for every board here. */
static const int dlp_nominal_uv[DLP_NUM_RAILS] = { 1800000, 10000000, 18000000, 14000000 };

/**
 * struct dlp_world - a sequence in few bytes, and the rails under it
 * @rail: the members of each &struct dlp_rail_state
 * @due: ticks. This and the next six are those of &struct dlp_rails_state
 * @phase: see @due
 * @trouble: see @due
 * @oez: see @due
 * @failures: see @due
 * @spent: see @due
 * @outdated: see @due
 * @lines: a bit for each line that is really on
 * @level: of each mirror rail, as an &enum dlp_level
 * @voffset_age: ticks, up to 1, for which VOFFSET has been in range
 * @grace: ticks for which the consumer is still owed its rails, plus one; or 0
 * @collapsed: the defective rail has collapsed
 * @spare: padding
 */
struct dlp_world {
	struct {
		u8 due, stage, doubted;
	} rail[DLP_NUM_RAILS];
	u8 due, phase, trouble, oez, failures, spent, outdated;
	u8 lines;
	u8 level[DLP_NUM_RAILS];
	u8 voffset_age, grace, collapsed;
	u8 spare;
};

struct dlp_rails_board {
	const char *name;
	bool has_adc, has_good, has_oez, self_ordered;
};

struct dlp_model {
	struct dlp_walk walk;
	const struct dlp_rails_board *board;
	struct dlp_rails_part part;
	struct dlp_rails_spec spec;
	enum dlp_defect defect;
	enum dlp_rail_id defective;
};

/* What happens around one decision. */
struct dlp_weather {
	bool wanted, power_failing;
	enum dlp_adc adc;
};

static void dlp_unpack(const struct dlp_world *world, struct dlp_rails_state *state)
{
	*state = (struct dlp_rails_state) {
		.due = dlp_in_ticks(world->due),
		.phase = world->phase,
		.fault.trouble = world->trouble,
		.oez = world->oez,
		.failures = world->failures,
		.spent = world->spent,
		.outdated = world->outdated,
	};
	for (int id = 0; id < DLP_NUM_RAILS; id++)
		state->rail[id] = (struct dlp_rail_state) {
			dlp_in_ticks(world->rail[id].due), world->rail[id].stage,
			world->rail[id].doubted
		};
}

static void dlp_pack(struct dlp_world *world, const struct dlp_rails_state *state)
{
	for (int id = 0; id < DLP_NUM_RAILS; id++) {
		world->rail[id].due = dlp_ticks_until(state->rail[id].due);
		world->rail[id].stage = state->rail[id].stage;
		world->rail[id].doubted = state->rail[id].doubted;
	}
	world->due = dlp_ticks_until(state->due);
	world->phase = state->phase;
	/* Once the rails are on their way down, no decision depends on the kind of fault. */
	world->trouble = state->phase == DLP_RAILS_ON ? state->fault.trouble : 0;
	world->oez = state->oez;
	world->failures = state->failures;
	world->spent = state->spent;
	world->outdated = state->outdated;
}

static bool dlp_is_on(const struct dlp_model *model, const struct dlp_world *world, int id)
{
	return world->lines & BIT(model->board->self_ordered ? DLP_VOFFSET : id);
}

static void dlp_tick(const struct dlp_model *model, struct dlp_world *world)
{
	world->voffset_age = world->level[DLP_VOFFSET] == DLP_IN_RANGE;

	for (int id = DLP_VOFFSET; id < DLP_NUM_RAILS; id++) {
		enum dlp_defect defect = id == model->defective ? model->defect : DLP_NO_DEFECT;

		if (defect == DLP_NEVER_RISES || (defect && world->collapsed))
			world->level[id] = DLP_DECAYED;
		else if (dlp_is_on(model, world, id))
			world->level[id] = DLP_IN_RANGE;
		else if (defect != DLP_NEVER_FALLS)
			dlp_count_down(&world->level[id]);
	}

	for (int id = 0; id < DLP_NUM_RAILS; id++)
		dlp_count_down(&world->rail[id].due);
	dlp_count_down(&world->due);
	world->grace -= world->grace > 1;
}

static void dlp_look(const struct dlp_model *model, const struct dlp_world *world,
		     const struct dlp_weather *weather, struct dlp_rails_facts *facts)
{
	static const enum dlp_sense senses[] = {
		DLP_SENSE_KNOWN, DLP_SENSE_PENDING, DLP_SENSE_LOST, DLP_SENSE_KNOWN
	};
	/* On a board with no ADC, it is the power-fail and power-good lines that cannot be read. */
	bool lost = !model->board->has_adc && weather->adc == DLP_ADC_DEAD;

	*facts = (struct dlp_rails_facts) { weather->wanted, weather->power_failing };

	for (int id = 0; id < DLP_NUM_RAILS; id++) {
		int level = id == DLP_VDD ? DLP_IN_RANGE : world->level[id];

		if (model->board->has_adc) {
			bool zero = weather->adc == DLP_ADC_LIES ||
				    (id == model->defective &&
				     model->defect == DLP_STILL_READS_ZERO);

			facts->rail[id].adc = senses[weather->adc];
			facts->rail[id].uv = zero ? 0 : dlp_nominal_uv[id] / 2 * level;
		}
		if (lost && id == DLP_VDD)
			facts->rail[id].line = DLP_SENSE_LOST;
		if (model->board->has_good && id != DLP_VDD) {
			facts->rail[id].line = lost ? DLP_SENSE_LOST : DLP_SENSE_KNOWN;
			facts->rail[id].good = !lost && level == DLP_IN_RANGE;
		}
	}
}

/* Whether the board could not know of this rail's defect, which safety.rst lists as a limit. */
static bool dlp_is_hidden(const struct dlp_model *model, int id)
{
	return model->defect && model->defective == id && !model->board->has_adc &&
	       !model->board->has_good;
}

static void dlp_judge_on(struct dlp_model *model, const struct dlp_world *world,
			 const struct dlp_weather *weather, enum dlp_rail_id line)
{
	struct dlp_walk *walk = &model->walk;

	dlp_walk_require(walk, weather->wanted && !weather->power_failing,
			 "a line goes on that should not");
	dlp_walk_require(walk, world->rail[DLP_VDD].stage == DLP_RAIL_UP,
			 "a line goes on before VDD has settled");
	if (line != DLP_OEZ && model->board->has_oez)
		dlp_walk_require(walk, world->lines & BIT(DLP_OEZ), "a rail precedes RESET_OEZ");
	if (line > DLP_VOFFSET && !dlp_is_hidden(model, DLP_VOFFSET))
		dlp_walk_require(walk, world->lines & BIT(DLP_VOFFSET) &&
				 world->level[DLP_VOFFSET] == DLP_IN_RANGE &&
				 (world->voffset_age || !model->part.offset_lead_us),
				 "a rail follows VOFFSET too soon");
}

static void dlp_require_down(struct dlp_model *model, const struct dlp_world *world, int id,
			     const char *rule)
{
	dlp_walk_require(&model->walk, !dlp_is_on(model, world, id) &&
			 (world->level[id] == DLP_DECAYED || dlp_is_hidden(model, id)), rule);
}

static void dlp_require_all_down(struct dlp_model *model, const struct dlp_world *world,
				 const char *rule)
{
	for (int id = DLP_VOFFSET; id < DLP_NUM_RAILS; id++)
		dlp_require_down(model, world, id, rule);
}

static void dlp_judge_off(struct dlp_model *model, const struct dlp_world *world,
			  enum dlp_rail_id line)
{
	dlp_walk_require(&model->walk, world->grace <= 1, "the rails fall under their consumer");
	if (line == DLP_VOFFSET && !model->board->self_ordered)
		dlp_require_down(model, world, DLP_VBIAS, "VOFFSET goes before VBIAS has decayed");
	if (line == DLP_OEZ)
		dlp_require_all_down(model, world, "RESET_OEZ goes low with a rail up");
}

static void dlp_judge(struct dlp_model *model, struct dlp_world *world, u8 phase_before,
		      const struct dlp_weather *weather, const struct dlp_rails_step *step)
{
	struct dlp_walk *walk = &model->walk;

	if (!weather->wanted)
		world->grace = 0;

	if (step->action == DLP_RAILS_DRIVE && step->on)
		dlp_judge_on(model, world, weather, step->line);
	else if (step->action == DLP_RAILS_DRIVE)
		dlp_judge_off(model, world, step->line);

	if (step->action == DLP_RAILS_WAIT)
		dlp_walk_require(walk, step->until > DLP_WALK_NOW, "a wait that is already over");

	/* From here on the regulator core may switch VDD off. */
	if (world->phase == DLP_RAILS_OFF) {
		dlp_require_all_down(model, world, "off with a rail up");
		dlp_walk_require(walk, !world->lines, "off with RESET_OEZ high");
		world->grace = 0;
	}

	/* A rail that has collapsed is not left on once the readings are in. */
	if (world->phase == DLP_RAILS_ON && (phase_before != DLP_RAILS_ON ||
					     (step->action == DLP_RAILS_WAIT &&
					      weather->adc == DLP_ADC_READS))) {
		for (int id = DLP_VOFFSET; id < DLP_NUM_RAILS; id++)
			dlp_walk_require(walk, world->level[id] == DLP_IN_RANGE ||
					 dlp_is_hidden(model, id), "on with a rail out of range");
	}

	if (phase_before == DLP_RAILS_ON && weather->wanted && world->phase != DLP_RAILS_ON) {
		dlp_walk_require(walk, step->action == DLP_RAILS_WARN, "a fault without a warning");
		dlp_walk_require(walk, weather->power_failing || world->collapsed,
				 "good rails are taken for bad");
		world->grace = 2;
	}
}

static struct dlp_rails_step dlp_decide(struct dlp_model *model, struct dlp_world *world,
					const struct dlp_weather *weather)
{
	u8 phase_before = world->phase;
	struct dlp_rails_state state;
	struct dlp_rails_facts facts;
	struct dlp_rails_step step;

	dlp_look(model, world, weather, &facts);
	dlp_unpack(world, &state);
	step = dlp_rails_next(&model->spec, &state, &facts, DLP_WALK_NOW);
	dlp_pack(world, &state);
	dlp_judge(model, world, phase_before, weather, &step);

	return step;
}

static void dlp_take(struct dlp_model *model, struct dlp_world *world,
		     const struct dlp_rails_step *step, bool succeeded, bool effect)
{
	struct dlp_rails_state state;

	if (step->action == DLP_RAILS_DRIVE && effect)
		world->lines = (world->lines & ~BIT(step->line)) | step->on << step->line;

	dlp_unpack(world, &state);
	dlp_rails_done(&model->spec, &state, step, succeeded, DLP_WALK_NOW);
	dlp_pack(world, &state);
}

/* Runs on a board whose lines and ADC work, until the rails are at rest in that phase. */
static void dlp_expect_to_reach(struct dlp_model *model, struct dlp_world *world,
				enum dlp_rails_phase phase)
{
	const struct dlp_weather weather = { .wanted = phase == DLP_RAILS_ON };
	struct dlp_rails_step step;

	for (int i = 0; i < DLP_MAX_STEPS; i++) {
		step = dlp_decide(model, world, &weather);
		if (step.action == DLP_RAILS_WAIT && step.at_rest &&
		    (world->phase == phase || (model->defect && model->defect != DLP_LOSES_WRITES)))
			return;

		if (step.action == DLP_RAILS_WAIT)
			dlp_tick(model, world);
		else
			dlp_take(model, world, &step, true, true);
	}

	dlp_walk_require(&model->walk, false, "the sequence never ends");
}

static void dlp_explore(struct dlp_model *model, struct dlp_world world,
			const struct dlp_weather *weather)
{
	struct dlp_rails_step step = dlp_decide(model, &world, weather);
	struct dlp_world next = world;

	if (step.action == DLP_RAILS_WAIT) {
		dlp_walk_add(&model->walk, &next);
		dlp_tick(model, &next);
	} else {
		dlp_take(model, &next, &step, true, true);
	}
	dlp_walk_add(&model->walk, &next);

	if (step.action == DLP_RAILS_DRIVE && !step.on && model->defect == DLP_LOSES_WRITES &&
	    step.line == model->defective) {
		next = world;
		dlp_take(model, &next, &step, true, false);
		dlp_walk_add(&model->walk, &next);
	}

	for (int effect = 0; step.action == DLP_RAILS_DRIVE && effect <= 1; effect++) {
		next = world;
		dlp_take(model, &next, &step, false, effect);
		dlp_walk_add(&model->walk, &next);
	}
}

static bool dlp_weather_applies(const struct dlp_model *model, const struct dlp_world *world,
				const struct dlp_weather *weather)
{
	bool doubted = false;

	for (int id = 0; id < DLP_NUM_RAILS; id++)
		doubted |= world->rail[id].doubted;

	if (weather->adc == DLP_ADC_READS)
		return true;
	if (!model->board->has_adc && weather->adc != DLP_ADC_DEAD)
		return false;
	if (weather->adc == DLP_ADC_LIES && doubted)
		return false;

	/* A rail that sticks while the ADC is out goes unseen if the power then fails too. */
	return model->defect < DLP_NEVER_FALLS || !weather->power_failing;
}

static void dlp_walk_board(struct kunit *test, struct dlp_model *model)
{
	const struct dlp_world *world;
	struct dlp_rails_state state;
	struct dlp_weather weather;
	struct dlp_world start;

	dlp_walk_init(&model->walk, test, sizeof(start));

	/* A bootloader may have left nothing on, VOFFSET alone, or all. */
	for (int rails = 0; rails < DLP_NUM_RAILS; rails += rails ? 2 : 1) {
		unsigned long lines = rails ? GENMASK(rails, !model->board->has_oez) : 0;

		if (rails && (model->defect || (rails == 1 && model->board->self_ordered)))
			continue;

		memset(&start, 0, sizeof(start));
		dlp_rails_adopt(&model->spec, &state, lines, DLP_WALK_NOW);
		dlp_pack(&start, &state);
		start.lines = model->board->self_ordered ? lines & BIT(DLP_VOFFSET) : lines;
		memset(start.level + DLP_VOFFSET, DLP_IN_RANGE, rails);
		dlp_walk_add(&model->walk, &start);
	}

	while ((world = dlp_walk_next(&model->walk))) {
		for (int i = 0; i < 4 * (DLP_ADC_LIES + 1); i++) {
			weather = (struct dlp_weather) { i & 1, i & 2, i / 4 };
			if (dlp_weather_applies(model, world, &weather))
				dlp_explore(model, *world, &weather);
		}

		if (model->defect == DLP_COLLAPSES) {
			start = *world;
			start.collapsed = true;
			start.level[model->defective] = DLP_DECAYED;
			dlp_walk_add(&model->walk, &start);
		}

		start = *world;
		dlp_expect_to_reach(model, &start, DLP_RAILS_OFF);
		if (world->phase == DLP_RAILS_OFF)
			dlp_expect_to_reach(model, &start, DLP_RAILS_ON);
	}

	dlp_walk_end(&model->walk);
}

static const struct dlp_rails_board dlp_rails_boards[] = {
	{ "time only" },
	{ "ADC", .has_adc = true },
	{ "power-good lines", .has_good = true },
	{ "DLP470NE with both", .has_adc = true, .has_good = true, .has_oez = true },
	{ "one enable line", .has_adc = true, .self_ordered = true },
};

KUNIT_ARRAY_PARAM_DESC(dlp_rails_board, dlp_rails_boards, name);

static void dlp_test_every_state(struct kunit *test)
{
	const struct dlp_rails_board *board = test->param_value;
	struct dlp_model model = {
		.board = board,
		.part = {
			.min_uv = { 1650000, 9500000, 17500000, 13500000 },
			.max_uv = { 1950000, 10500000, 18500000, 14500000 },
			.offset_gap_uv = 10500000,
			.offset_lead_us = board->has_oez ? DLP_TICK_US : 0,
			.has_oez = board->has_oez,
		},
		.spec = {
			.part = &model.part,
			.settle_us = { [0 ... DLP_VRESET] = DLP_TICK_US },
			.decay_us = { [0 ... DLP_VRESET] = 2 * DLP_TICK_US },
			.self_ordered = board->self_ordered,
			.grace_us = DLP_TICK_US,
			.patience_us = DLP_TICK_US,
			.retry_us = DLP_TICK_US,
			.rest_us = DLP_TICK_US,
			.tries = 2,
		},
	};

	dlp_walk_board(test, &model);

	for (model.defect = DLP_NEVER_RISES; model.defect <= DLP_LOSES_WRITES; model.defect++) {
		/* Only a board that can see its rails can tell that a write was lost. */
		if (model.defect == DLP_LOSES_WRITES && !board->has_adc && !board->has_good)
			continue;

		for (model.defective = DLP_VOFFSET; model.defective < DLP_NUM_RAILS;
		     model.defective++)
			dlp_walk_board(test, &model);
	}
}

static struct kunit_case dlp_rails_cases[] = {
	KUNIT_CASE_PARAM(dlp_test_every_state, dlp_rails_board_gen_params),
	{ }
};

static struct kunit_suite dlp_rails_suite = {
	.name = "dlp_rails_sequence",
	.test_cases = dlp_rails_cases,
};

kunit_test_suite(dlp_rails_suite);

MODULE_DESCRIPTION("Tests for the order of a DMD's rails");
MODULE_LICENSE("GPL");

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Walks the rails' sequence through every state that it can reach. At any moment
 * the consumer may change its mind, the power may fail, and the means of seeing
 * the rails may be slow, dead or once wrong. Every line may fail, with or without
 * having taken effect, and one rail may have one of the defects below. The rules
 * are the data sheets', and are judged by what the model's rails really do.
 * dlp_promises[] lists what must come about from each of those states.
 */

#include <kunit/dlp_walk.h>
#include <linux/module.h>

/* The sequence is pure, and its module exports none of it. */
#if IS_BUILTIN(CONFIG_REGULATOR_DLP) && !defined(MODULE)
#include "dlp_rails_sequence.h"
#else
#include "dlp_rails_sequence.c"
#endif

#define DLP_STATE_BITS	14
#define DLP_TRIES	2

/*
 * A rail's decay takes two ticks, and every other time one. Up, each rail may use its time
 * and the patience, and VOFFSET leads. Down there are two such waits, and a third if a
 * write was lost.
 */
#define DLP_DECAY_TICKS	2
#define DLP_UP_TICKS	(2 * DLP_NUM_RAILS + 1)
#define DLP_DOWN_TICKS	(3 * (DLP_DECAY_TICKS + 1))

/* A sound rail takes a tick to rise, and two to fall by way of DLP_LOW. */
enum dlp_level { DLP_DECAYED, DLP_LOW, DLP_HIGH, DLP_IN_RANGE, DLP_TOO_HIGH };

enum dlp_defect {
	DLP_NO_DEFECT,
	/* These must not be taken for faults. */
	DLP_LATE,		/* it takes a tick more than stated, each way */
	DLP_LINGERS,		/* from DLP_LOW down, it reads just under the limit for decayed */
	DLP_LOSES_WRITES,	/* a write that switches it off may succeed, and do nothing */
	/* These must be noticed. */
	DLP_NEVER_FALLS,
	DLP_NEVER_RISES,
	DLP_COLLAPSES,		/* at any moment */
	DLP_SURGES,		/* at any moment */
	DLP_READS_ZERO,		/* its ADC channel keeps an old result */
	DLP_BACK_FED,		/* it is up from the start, whatever its line says */
	DLP_NUM_DEFECTS
};

/* How well the rails can be seen. The lines are the power-fail and power-good ones. */
enum dlp_sight {
	DLP_CLEAR,
	DLP_LINES_DEAD,
	/* These need an ADC. */
	DLP_ADC_SLOW,
	DLP_ADC_DEAD,
	DLP_ALL_DEAD,
	DLP_ADC_LIES,		/* one round of readings is all zeros */
	DLP_VOFFSET_SLOW,	/* the other channels have been read */
	DLP_VOFFSET_LAGS,	/* its reading is from before its rise, and VBIAS's from after */
	DLP_NUM_SIGHTS
};

/* The DLP470NE has the most rules. Its figures serve for every board here. */
static const int dlp_level_uv[][DLP_NUM_RAILS] = {
	[DLP_LOW]	= {  600000,  4100000,  4100000,  4100000 },
	[DLP_HIGH]	= { 1600000,  9400000, 10000000, 13400000 },
	[DLP_IN_RANGE]	= { 1800000, 10000000, 18000000, 14000000 },
	[DLP_TOO_HIGH]	= { 2000000, 10600000, 18600000, 14600000 },
};

#define DLP_NEARLY_4_V_UV	3900000

/* No reading is negative, so this marks the fault that a decision starts with. */
#define DLP_OLD_FAULT_UV	-1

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
 * @level: of each rail, as an &enum dlp_level
 * @voffset_age: ticks, up to 1, for which VOFFSET has been in range
 * @grace: ticks for which the consumer is still owed its rails
 * @struck: the defective rail has collapsed or surged
 * @tried: the rails have been raised since the consumer asked for them
 * @lied: the ADC's wrong readings have not been thrown away yet
 * @spare: padding
 */
struct dlp_world {
	struct {
		u8 due, stage, doubted;
	} rail[DLP_NUM_RAILS];
	u8 due, phase, trouble, oez, failures, spent, outdated;
	u8 lines;
	u8 level[DLP_NUM_RAILS];
	u8 voffset_age, grace, struck, tried, lied;
	u8 spare[3];
} __aligned(8);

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
	enum dlp_sight sight;
};

/* One decision, with all that went into it and came of it. */
struct dlp_decision {
	struct dlp_weather weather;
	struct dlp_world before, world;
	struct dlp_rails_facts facts;
	struct dlp_rails_state state;
	struct dlp_rails_step step;
};

enum dlp_aim {
	DLP_AIM_NOTICED,	/* no rail is raised or relied on any more */
	DLP_AIM_VBIAS_OFF,
	DLP_AIM_REST,
	DLP_AIM_DOWN,		/* at rest, with every line off that may be */
	DLP_AIM_UP,		/* at rest, and on unless a fault has ended the attempt */
};

/**
 * struct dlp_promise - what must come about, from any state
 * @name: says it in words
 * @weather: stays as it is
 * @aim: what must be reached
 * @ticks: the most that it may take
 * @dead_lines: every write fails, and has no effect. Otherwise they all work
 */
struct dlp_promise {
	const char *name;
	struct dlp_weather weather;
	enum dlp_aim aim;
	u8 ticks;
	bool dead_lines;
};

static const struct dlp_promise dlp_promises[] = {
	{ "the rails come down",
	  { false }, DLP_AIM_DOWN, DLP_DOWN_TICKS },
	{ "the rails come up, or their fault is noticed",
	  { true }, DLP_AIM_UP, DLP_DOWN_TICKS + DLP_UP_TICKS },
	{ "a power failure takes VBIAS after the grace time",
	  { true, true }, DLP_AIM_VBIAS_OFF, 1 },
	{ "a power failure takes all rails",
	  { true, true }, DLP_AIM_DOWN, DLP_DOWN_TICKS },
	/* The sequence starts again by the power-good lines once it has given up on the ADC. */
	{ "a power failure gets past a hung ADC",
	  { true, true, DLP_ADC_SLOW }, DLP_AIM_DOWN, 1 + 2 * (2 * DLP_DECAY_TICKS + 1) },
	{ "a panic takes the rails by their stated times",
	  { false, true, DLP_ALL_DEAD }, DLP_AIM_DOWN, 1 + 2 * DLP_DECAY_TICKS },
	{ "a lost ADC is noticed at once",
	  { true, false, DLP_ADC_DEAD }, DLP_AIM_NOTICED, 0 },
	{ "a lost input is noticed at once",
	  { true, false, DLP_LINES_DEAD }, DLP_AIM_NOTICED, 0 },
	{ "nobody waits for a lost ADC",
	  { false, false, DLP_ADC_DEAD }, DLP_AIM_DOWN, DLP_DOWN_TICKS },
	{ "nobody waits for a lost input",
	  { false, false, DLP_LINES_DEAD }, DLP_AIM_DOWN, DLP_DOWN_TICKS },
	{ "a dead line ends the attempt, and nobody waits for it",
	  { true }, DLP_AIM_REST, DLP_DOWN_TICKS, .dead_lines = true },
};

static void dlp_unpack(const struct dlp_world *world, struct dlp_rails_state *state)
{
	*state = (struct dlp_rails_state) {
		.due = dlp_in_ticks(world->due),
		.phase = world->phase,
		.fault = { world->trouble, .uv = DLP_OLD_FAULT_UV },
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

static enum dlp_defect dlp_defect_of(const struct dlp_model *model, int id)
{
	return id == model->defective ? model->defect : DLP_NO_DEFECT;
}

static int dlp_line_of(const struct dlp_model *model, int id)
{
	return model->board->self_ordered ? DLP_VOFFSET : id;
}

/* The regulator core keeps VDD on for as long as the sequence is not off. */
static bool dlp_is_on(const struct dlp_model *model, const struct dlp_world *world, int id)
{
	if (id == DLP_VDD)
		return world->phase != DLP_RAILS_OFF;

	return world->lines & BIT(dlp_line_of(model, id));
}

static enum dlp_level dlp_next_level(const struct dlp_model *model, const struct dlp_world *world,
				     int id)
{
	enum dlp_defect defect = dlp_defect_of(model, id);
	enum dlp_level level = world->level[id];

	if (defect == DLP_NEVER_RISES || (defect == DLP_COLLAPSES && world->struck))
		return DLP_DECAYED;
	if (defect == DLP_BACK_FED)
		return DLP_IN_RANGE;

	if (!dlp_is_on(model, world, id)) {
		if (defect == DLP_NEVER_FALLS)
			return level;
		if (defect == DLP_LATE && level > DLP_HIGH)
			return DLP_HIGH;
		return level > DLP_LOW ? DLP_LOW : DLP_DECAYED;
	}

	if (defect == DLP_LATE && level < DLP_HIGH)
		return DLP_HIGH;

	return defect == DLP_SURGES && world->struck ? DLP_TOO_HIGH : DLP_IN_RANGE;
}

static void dlp_tick(const struct dlp_model *model, struct dlp_world *world)
{
	world->voffset_age = model->board->has_oez && world->level[DLP_VOFFSET] >= DLP_IN_RANGE;

	for (int id = 0; id < DLP_NUM_RAILS; id++) {
		world->level[id] = dlp_next_level(model, world, id);
		dlp_count_down(&world->rail[id].due);
	}
	dlp_count_down(&world->due);
	dlp_count_down(&world->grace);
}

static int dlp_reading(const struct dlp_model *model, const struct dlp_world *world, int id)
{
	if (dlp_defect_of(model, id) == DLP_READS_ZERO)
		return 0;
	if (dlp_defect_of(model, id) == DLP_LINGERS && world->level[id] <= DLP_LOW)
		return DLP_NEARLY_4_V_UV;

	return dlp_level_uv[world->level[id]][id];
}

static void dlp_look(const struct dlp_model *model, struct dlp_decision *it)
{
	enum dlp_sight sight = it->weather.sight;
	bool lines_dead = sight == DLP_LINES_DEAD || sight == DLP_ALL_DEAD;

	it->facts = (struct dlp_rails_facts) { it->weather.wanted, it->weather.power_failing };

	for (int id = 0; id < DLP_NUM_RAILS; id++) {
		struct dlp_rail_facts *seen = &it->facts.rail[id];

		if (id == DLP_VDD || model->board->has_good)
			seen->line = lines_dead ? DLP_SENSE_LOST :
				     id == DLP_VDD ? DLP_SENSE_ABSENT : DLP_SENSE_KNOWN;
		seen->good = seen->line == DLP_SENSE_KNOWN && it->world.level[id] >= DLP_IN_RANGE;

		if (!model->board->has_adc)
			continue;

		/* A value that is not known is whichever would tempt the sequence to go on. */
		seen->adc = DLP_SENSE_KNOWN;
		if (sight == DLP_ADC_SLOW) {
			seen->adc = DLP_SENSE_PENDING;
			seen->uv = it->world.phase == DLP_RAILS_RISING ?
				   dlp_level_uv[DLP_IN_RANGE][id] : 0;
		} else if (sight == DLP_ADC_DEAD || sight == DLP_ALL_DEAD) {
			seen->adc = DLP_SENSE_LOST;
		} else if (sight == DLP_VOFFSET_SLOW && id == DLP_VOFFSET) {
			seen->adc = DLP_SENSE_PENDING;
		} else if (sight != DLP_ADC_LIES &&
			   (sight != DLP_VOFFSET_LAGS || id != DLP_VOFFSET)) {
			seen->uv = dlp_reading(model, &it->world, id);
		}
	}
}

/* Whether the board could not know of this rail's defect, which safety.rst lists as a limit. */
static bool dlp_is_hidden(const struct dlp_model *model, int id)
{
	return dlp_defect_of(model, id) && !model->board->has_adc && !model->board->has_good;
}

static bool dlp_reads_wrong(const struct dlp_model *model, const struct dlp_world *world, int id)
{
	return world->level[id] != DLP_IN_RANGE || dlp_defect_of(model, id) == DLP_READS_ZERO;
}

static bool dlp_may_be_live(u8 stage)
{
	return stage != DLP_RAIL_DOWN && stage < DLP_RAIL_FALLING;
}

static bool dlp_is_watching(u8 phase)
{
	return phase == DLP_RAILS_RISING || phase == DLP_RAILS_ON;
}

static void dlp_judge_on(struct dlp_model *model, const struct dlp_decision *it)
{
	const struct dlp_world *world = &it->world;
	struct dlp_walk *walk = &model->walk;
	enum dlp_rail_id line = it->step.line;

	dlp_walk_require(walk, it->weather.wanted && !it->weather.power_failing,
			 "a line goes on that should not");
	dlp_walk_require(walk, world->level[DLP_VDD] >= DLP_IN_RANGE || world->struck,
			 "a line goes on before VDD has settled");
	if (line != DLP_OEZ && model->board->has_oez)
		dlp_walk_require(walk, world->lines & BIT(DLP_OEZ), "a rail precedes RESET_OEZ");
	if (line > DLP_VOFFSET && !dlp_is_hidden(model, DLP_VOFFSET))
		dlp_walk_require(walk, world->lines & BIT(DLP_VOFFSET) &&
				 world->level[DLP_VOFFSET] >= DLP_IN_RANGE &&
				 (world->voffset_age || !model->part.offset_lead_us),
				 "a rail follows VOFFSET too soon");

	for (int id = 0; id < DLP_NUM_RAILS; id++) {
		const struct dlp_rail_facts *seen = &it->facts.rail[id];

		if (id == DLP_VDD || id < line)
			dlp_walk_require(walk, seen->adc != DLP_SENSE_PENDING,
					 "a line goes on while an earlier rail is not seen");
		if (seen->adc == DLP_SENSE_KNOWN)
			dlp_walk_require(walk, seen->uv <= model->part.max_uv[id],
					 "a line goes on while a rail reads too high");
	}
	if (it->weather.sight == DLP_CLEAR && it->before.rail[DLP_VOFFSET].stage == DLP_RAIL_DOWN)
		dlp_walk_require(walk, dlp_defect_of(model, DLP_VBIAS) != DLP_BACK_FED,
				 "a line goes on while VBIAS is up by itself");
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
	/* A rail that is up before VDD is beyond the sequence, which can only refuse to go on. */
	if (model->defect == DLP_BACK_FED)
		return;

	for (int id = DLP_VOFFSET; id < DLP_NUM_RAILS; id++)
		dlp_require_down(model, world, id, rule);
}

/* Whether the step writes again to the line of a rail that is taken to be stuck. */
static bool dlp_is_repeat(const struct dlp_decision *it)
{
	return it->step.line != DLP_OEZ && !dlp_may_be_live(it->world.rail[it->step.line].stage);
}

static void dlp_judge_drive(struct dlp_model *model, const struct dlp_decision *it)
{
	const struct dlp_world *world = &it->world;
	struct dlp_walk *walk = &model->walk;
	enum dlp_rail_id line = it->step.line;
	bool stuck = false;

	dlp_walk_require(walk, line == DLP_OEZ ? model->board->has_oez :
			 line == dlp_line_of(model, line), "a line that the board does not have");

	for (int id = DLP_VOFFSET; id < DLP_NUM_RAILS; id++)
		stuck |= dlp_line_of(model, id) == line &&
			 world->rail[id].stage >= DLP_RAIL_UNSEEN && !world->rail[id].due;
	dlp_walk_require(walk, dlp_is_repeat(it) ? stuck && !world->outdated : !world->due,
			 "a write comes before its turn");

	if (it->step.on) {
		dlp_judge_on(model, it);
		return;
	}

	dlp_walk_require(walk, !world->grace, "the rails fall under their consumer");
	if (line == DLP_OEZ)
		dlp_require_all_down(model, world, "RESET_OEZ goes low with a rail up");
	if (line != DLP_VOFFSET || model->board->self_ordered || model->defect == DLP_BACK_FED)
		return;

	dlp_require_down(model, world, DLP_VBIAS, "VOFFSET goes before VBIAS has decayed");
	if (world->rail[DLP_VRESET].stage < DLP_RAIL_UNSEEN)
		dlp_require_down(model, world, DLP_VRESET, "VOFFSET goes while VRESET is falling");
}

/* Whether what the sequence has found is really so. */
static bool dlp_is_true(const struct dlp_model *model, const struct dlp_decision *it)
{
	const struct dlp_rails_fault *fault = &it->state.fault;
	const struct dlp_rail_facts *seen = &it->facts.rail[fault->rail];
	bool defective = dlp_defect_of(model, fault->rail) > DLP_NEVER_FALLS;

	switch (fault->trouble) {
	case DLP_RAILS_POWER:
		return it->weather.power_failing;
	case DLP_RAILS_RANGE:
		return defective && seen->adc == DLP_SENSE_KNOWN &&
		       dlp_reads_wrong(model, &it->world, fault->rail);
	case DLP_RAILS_NOT_GOOD:
		return defective && seen->line == DLP_SENSE_KNOWN && !seen->good;
	case DLP_RAILS_GAP:
		return model->defect > DLP_NEVER_FALLS &&
		       it->world.level[DLP_VBIAS] >= DLP_IN_RANGE &&
		       dlp_reads_wrong(model, &it->world, DLP_VOFFSET);
	case DLP_RAILS_BLIND:
		return seen->adc == DLP_SENSE_LOST || seen->line == DLP_SENSE_LOST;
	case DLP_RAILS_LINE:
		return it->before.failures == DLP_TRIES;
	default:
		return false;
	}
}

static void dlp_judge_fault(struct dlp_model *model, struct dlp_decision *it)
{
	enum dlp_rails_trouble trouble = it->state.fault.trouble;
	bool found = trouble && trouble != it->before.trouble;
	bool was_on = it->before.phase == DLP_RAILS_ON;
	struct dlp_walk *walk = &model->walk;
	struct dlp_world *world = &it->world;

	if (found)
		dlp_walk_require(walk, dlp_is_true(model, it), "a fault that is not there");
	dlp_walk_require(walk, (it->step.action == DLP_RAILS_WARN) == (found && was_on),
			 "the consumer must be warned of each fault once, while it has the rails");

	if (!it->weather.wanted || !dlp_is_watching(it->before.phase) ||
	    dlp_is_watching(world->phase))
		return;

	dlp_walk_require(walk, found, "the rails are given up without a fault");
	dlp_walk_require(walk, !was_on || trouble != DLP_RAILS_BLIND,
			 "good rails are taken from the consumer because they cannot be seen");
	world->grace = was_on;
}

/* A rail that does not fall is logged, and keeps the machine from suspending. */
static void dlp_judge_rail(struct dlp_model *model, const struct dlp_decision *it, int id)
{
	u8 before = it->before.rail[id].stage, stage = it->world.rail[id].stage;
	const struct dlp_rail_facts *seen = &it->facts.rail[id];
	struct dlp_walk *walk = &model->walk;

	if (id != DLP_VDD && dlp_is_on(model, &it->world, id) && model->defect != DLP_LOSES_WRITES)
		dlp_walk_require(walk, dlp_may_be_live(stage), "a live line is taken for off");
	if (stage == before)
		return;

	if (stage == DLP_RAIL_UP)
		dlp_walk_require(walk, before == DLP_RAIL_SETTLED && !it->before.outdated &&
				 seen->adc != DLP_SENSE_PENDING &&
				 (!dlp_reads_wrong(model, &it->world, id) ||
				  dlp_is_hidden(model, id)),
				 "a rail is taken for up without a fresh sight of it in range");
	if (stage == DLP_RAIL_STUCK)
		dlp_walk_require(walk, it->world.level[id] != DLP_DECAYED &&
				 (model->defect == DLP_NEVER_FALLS ||
				  model->defect == DLP_LOSES_WRITES ||
				  model->defect == DLP_BACK_FED),
				 "a rail that falls is taken for stuck");
	if (stage == DLP_RAIL_STUCK && model->board->has_adc)
		dlp_walk_require(walk, seen->adc == DLP_SENSE_KNOWN,
				 "a line gives a verdict that only the ADC could take back");
	if (before >= DLP_RAIL_FALLING && stage != DLP_RAIL_OVERDUE &&
	    seen->adc == DLP_SENSE_PENDING)
		dlp_walk_require(walk, it->weather.power_failing &&
				 (before >= DLP_RAIL_UNSEEN || !it->before.rail[id].due),
				 "a reading that is on its way is not waited for");
	if (stage == DLP_RAIL_UNSEEN)
		dlp_walk_require(walk, before != DLP_RAIL_STUCK && seen->adc != DLP_SENSE_KNOWN &&
				 (seen->adc || seen->line == DLP_SENSE_LOST),
				 "a rail that has been seen is taken for unseen");
	if (stage >= DLP_RAIL_UNSEEN && before < DLP_RAIL_UNSEEN)
		dlp_walk_require(walk, before >= DLP_RAIL_OVERDUE && !it->before.rail[id].due,
				 "a rail is given up before its time");
}

/* Nothing is read that the wait does not ask for, and a slow ADC has no time to spare. */
static void dlp_judge_watch(struct dlp_model *model, const struct dlp_decision *it)
{
	const struct dlp_world *world = &it->world;
	bool falling = world->phase == DLP_RAILS_FALLING;
	u32 watch_us = falling ? model->spec.rest_us : 10 * USEC_PER_MSEC;
	unsigned long watch = 0, doubted = 0;

	for (int id = 0; id < DLP_NUM_RAILS && world->phase != DLP_RAILS_OFF; id++) {
		u8 stage = world->rail[id].stage;

		watch |= (!falling || stage >= DLP_RAIL_FALLING) << id;
		doubted |= (!falling && world->rail[id].doubted) << id;
		if (!falling && (stage == DLP_RAIL_RISING || stage == DLP_RAIL_SETTLED))
			watch_us = model->spec.settle_us[id] / 16;
		if (stage >= DLP_RAIL_FALLING && stage < DLP_RAIL_UNSEEN)
			watch_us = model->spec.decay_us[id] / 16;
	}
	if (doubted & BIT(DLP_VBIAS))
		doubted |= BIT(DLP_VOFFSET);

	dlp_walk_require(&model->walk, it->step.watch == (doubted ?: watch),
			 "the wrong rails are read");
	dlp_walk_require(&model->walk, it->step.watch_us == watch_us,
			 "the rails are read at the wrong pace");
}

static void dlp_judge_wait(struct dlp_model *model, const struct dlp_decision *it)
{
	const struct dlp_world *world = &it->world;
	struct dlp_walk *walk = &model->walk;
	bool clear = it->weather.sight == DLP_CLEAR;
	bool held_up = world->failures == DLP_TRIES;
	bool busy = world->failures && !held_up;

	dlp_walk_require(walk, it->step.until > DLP_WALK_NOW, "a wait that is already over");
	dlp_walk_require(walk, !world->outdated, "a wait on readings that are too old");
	dlp_judge_watch(model, it);

	for (int id = 0; id < DLP_NUM_RAILS; id++) {
		u8 stage = world->rail[id].stage;

		held_up |= stage >= DLP_RAIL_UNSEEN;
		busy |= stage >= DLP_RAIL_FALLING && stage < DLP_RAIL_UNSEEN;

		if (clear && world->phase == DLP_RAILS_ON && !dlp_is_hidden(model, id))
			dlp_walk_require(walk, !dlp_reads_wrong(model, world, id),
					 "on with a rail out of range");
		if (it->facts.rail[id].adc == DLP_SENSE_KNOWN)
			dlp_walk_require(walk, stage != DLP_RAIL_UNSEEN, "a reading is ignored");
		if (clear && model->board->has_adc && stage == DLP_RAIL_FALLING)
			dlp_walk_require(walk, dlp_reading(model, world, id),
					 "a wait for a rail that is seen to have decayed");
	}

	if (dlp_is_watching(world->phase))
		dlp_walk_require(walk, !it->weather.power_failing, "a power failure is ignored");
	if (world->phase == DLP_RAILS_FALLING)
		dlp_walk_require(walk, it->step.at_rest == (held_up && !busy),
				 "the way down must rest when it is held up, and only then");
	else
		dlp_walk_require(walk, it->step.at_rest == (world->phase == DLP_RAILS_OFF ||
							    world->phase == DLP_RAILS_ON),
				 "the rails must rest when they are off or on, and only then");
}

/* A pause or a new round of readings costs time, so each must have a cause. */
static void dlp_judge_delay(struct dlp_model *model, const struct dlp_decision *it)
{
	const struct dlp_world *before = &it->before, *world = &it->world;
	bool news = world->phase != before->phase &&
		    (world->phase != DLP_RAILS_OFF || (it->weather.wanted && !world->tried));

	for (int id = 0; id < DLP_NUM_RAILS; id++) {
		u8 stage = world->rail[id].stage;

		news |= world->rail[id].doubted > before->rail[id].doubted;
		news |= stage != before->rail[id].stage &&
			(stage == DLP_RAIL_SETTLED || stage == DLP_RAIL_OVERDUE);
	}

	dlp_walk_require(&model->walk, news || world->outdated <= before->outdated,
			 "good readings are thrown away");
	dlp_walk_require(&model->walk, world->due <= before->due ||
			 before->rail[DLP_VOFFSET].stage == DLP_RAIL_SETTLED,
			 "a pause that is not VOFFSET's lead");
}

static void dlp_judge(struct dlp_model *model, struct dlp_decision *it)
{
	struct dlp_walk *walk = &model->walk;
	struct dlp_world *world = &it->world;

	if (!it->weather.wanted) {
		dlp_walk_require(walk, world->phase == DLP_RAILS_OFF ||
				 world->phase == DLP_RAILS_FALLING, "rails that nobody wants");
		dlp_walk_require(walk, it->state.fault.uv == DLP_OLD_FAULT_UV,
				 "a fault is forgotten before the next attempt");
		world->grace = 0;
		world->tried = false;
	} else if (it->before.phase == DLP_RAILS_OFF && world->phase != DLP_RAILS_OFF) {
		dlp_walk_require(walk, !world->tried, "a second attempt that nobody has asked for");
		world->tried = true;
	}

	dlp_judge_delay(model, it);
	dlp_judge_fault(model, it);
	for (int id = 0; id < DLP_NUM_RAILS; id++)
		dlp_judge_rail(model, it, id);

	if (it->step.action == DLP_RAILS_DRIVE)
		dlp_judge_drive(model, it);
	if (it->step.action == DLP_RAILS_WAIT)
		dlp_judge_wait(model, it);

	/* From here on the regulator core may switch VDD off. */
	if (world->phase == DLP_RAILS_OFF) {
		dlp_require_all_down(model, world, "off with a rail up");
		dlp_walk_require(walk, !world->lines, "off with RESET_OEZ high");
		world->level[DLP_VDD] = DLP_DECAYED;
	}
}

static void dlp_decide(struct dlp_model *model, struct dlp_decision *it,
		       const struct dlp_world *world, struct dlp_weather weather)
{
	it->weather = weather;
	it->before = *world;
	it->world = *world;
	dlp_look(model, it);
	dlp_unpack(world, &it->state);
	it->step = dlp_rails_next(&model->spec, &it->state, &it->facts, DLP_WALK_NOW);
	dlp_pack(&it->world, &it->state);
	it->world.lied = weather.sight == DLP_ADC_LIES && it->step.action != DLP_RAILS_MEASURE &&
			 it->world.outdated;
	dlp_judge(model, it);
}

/* Gives the world after the step, or after a tick of a wait. @effect is whether a line obeys. */
static void dlp_take(struct dlp_model *model, const struct dlp_decision *it,
		     struct dlp_world *world, bool succeeded, bool effect)
{
	const struct dlp_rails_step *step = &it->step;
	struct dlp_rails_state state = it->state;
	u8 failures = succeeded ? 0 : min(state.failures + 1, DLP_TRIES);

	*world = it->world;
	if (step->action == DLP_RAILS_WAIT) {
		dlp_tick(model, world);
		return;
	}

	dlp_rails_done(&model->spec, &state, step, succeeded, DLP_WALK_NOW);
	dlp_pack(world, &state);
	if (step->action != DLP_RAILS_DRIVE)
		return;

	if (effect)
		world->lines = (world->lines & ~BIT(step->line)) | step->on << step->line;

	if (dlp_is_repeat(it)) {
		for (int id = DLP_VOFFSET; id < DLP_NUM_RAILS; id++) {
			const struct dlp_rail_state *rail = &it->state.rail[id];
			bool written = dlp_line_of(model, id) == step->line &&
				       rail->stage >= DLP_RAIL_UNSEEN;

			dlp_walk_require(&model->walk, state.rail[id].stage == rail->stage &&
					 state.rail[id].due ==
					 (written ? dlp_in_us(model->spec.rest_us) : rail->due),
					 "a repeated write must only put off the next one");
		}
		failures = it->state.failures;
	} else if (succeeded && it->before.rail[step->line].stage == DLP_RAIL_UP &&
		   step->line != DLP_OEZ) {
		dlp_walk_require(&model->walk, state.rail[step->line].stage == DLP_RAIL_FALLING,
				 "a rail that was seen up is lowered as one that never was");
	} else if (!succeeded) {
		u32 retry_us = failures < DLP_TRIES ? model->spec.retry_us : model->spec.rest_us;

		dlp_walk_require(&model->walk, state.due == dlp_in_us(retry_us),
				 "a write is retried at the wrong time");
	}
	dlp_walk_require(&model->walk, state.failures == failures, "a failure is miscounted");
	dlp_walk_require(&model->walk, state.outdated ==
			 (it->state.outdated ||
			  (succeeded && !step->on && step->line != DLP_OEZ && !dlp_is_repeat(it))),
			 "readings must be dropped when a rail goes off, and for no other write");
}

/* The thread sleeps until the end of a wait, unless the facts change. */
static void dlp_judge_sleep(struct dlp_model *model, struct dlp_decision *it)
{
	struct dlp_world later = it->world;
	struct dlp_rails_step step;

	step = dlp_rails_next(&model->spec, &it->state, &it->facts, it->step.until - 1);
	dlp_pack(&later, &it->state);
	dlp_walk_require(&model->walk, step.action == DLP_RAILS_WAIT &&
			 !memcmp(&later, &it->world, sizeof(later)),
			 "a wait outlasts the time for a step");
}

static void dlp_explore(struct dlp_model *model, const struct dlp_world *world,
			struct dlp_weather weather)
{
	struct dlp_decision it;
	struct dlp_world next;

	dlp_decide(model, &it, world, weather);
	dlp_take(model, &it, &next, true, true);
	dlp_walk_add(&model->walk, &next);

	if (it.step.action == DLP_RAILS_WAIT) {
		dlp_walk_add(&model->walk, &it.world);
		dlp_judge_sleep(model, &it);
	}
	if (it.step.action != DLP_RAILS_DRIVE)
		return;

	for (int effect = 0; effect <= 1; effect++) {
		dlp_take(model, &it, &next, false, effect);
		dlp_walk_add(&model->walk, &next);
	}

	if (!it.step.on && dlp_defect_of(model, it.step.line) == DLP_LOSES_WRITES) {
		dlp_take(model, &it, &next, true, false);
		dlp_walk_add(&model->walk, &next);
	}
}

/* Whether all is down but what cannot fall or cannot be seen to, and what depends on that. */
static bool dlp_is_down(const struct dlp_model *model, const struct dlp_decision *it)
{
	const struct dlp_world *world = &it->world;
	bool blind = it->facts.rail[DLP_VBIAS].adc != DLP_SENSE_KNOWN &&
		     it->facts.rail[DLP_VBIAS].line != DLP_SENSE_KNOWN;

	for (int id = DLP_VOFFSET; id < DLP_NUM_RAILS; id++) {
		bool stays = dlp_defect_of(model, id) == DLP_NEVER_FALLS ||
			     dlp_defect_of(model, id) == DLP_BACK_FED;

		/* Only an ADC can take back what it has seen, or a line on a board with none. */
		if (world->rail[id].stage == DLP_RAIL_STUCK && !stays &&
		    (model->board->has_adc ? it->facts.rail[id].adc == DLP_SENSE_KNOWN : !blind))
			return false;
		if (world->rail[id].stage == DLP_RAIL_UNSEEN && !stays &&
		    (!blind || it->weather.power_failing))
			return false;
		if (dlp_may_be_live(world->rail[id].stage) &&
		    (id != DLP_VOFFSET || world->rail[DLP_VBIAS].stage == DLP_RAIL_DOWN))
			return false;
	}

	return !dlp_is_watching(world->phase);
}

static bool dlp_has_reached(const struct dlp_model *model, const struct dlp_decision *it,
			    enum dlp_aim aim)
{
	const struct dlp_world *world = &it->world;

	if (it->step.action != DLP_RAILS_WAIT)
		return false;

	switch (aim) {
	case DLP_AIM_NOTICED:
		return !dlp_is_watching(world->phase) || world->trouble;
	case DLP_AIM_VBIAS_OFF:
		return !dlp_is_on(model, world, DLP_VBIAS) || model->defect == DLP_LOSES_WRITES;
	case DLP_AIM_UP:
		if (world->phase == DLP_RAILS_ON)
			return !world->trouble;
		if (world->phase == DLP_RAILS_OFF)
			return world->tried;
		fallthrough;
	case DLP_AIM_DOWN:
		return it->step.at_rest && dlp_is_down(model, it);
	default:
		return it->step.at_rest;
	}
}

static enum dlp_progress dlp_advance(struct dlp_walk *walk, void *state, unsigned int index)
{
	struct dlp_model *model = container_of(walk, struct dlp_model, walk);
	const struct dlp_promise *promise = &dlp_promises[index];
	struct dlp_decision it;

	dlp_decide(model, &it, state, promise->weather);
	if (dlp_has_reached(model, &it, promise->aim))
		return DLP_KEPT;

	dlp_take(model, &it, state, !promise->dead_lines, !promise->dead_lines);

	return it.step.action == DLP_RAILS_WAIT ? DLP_TICKED : DLP_STEPPED;
}

/* Whether the walk takes this weather together with the model's board and defect. */
static bool dlp_can_happen(const struct dlp_model *model, struct dlp_weather weather)
{
	bool overstays = model->defect == DLP_LATE || model->defect == DLP_LOSES_WRITES ||
			 model->defect == DLP_NEVER_FALLS;

	if (!model->board->has_adc && weather.sight > DLP_LINES_DEAD)
		return false;

	/* The stated times are all there is if the power fails while the rails are out of sight. */
	return !overstays || !weather.power_failing || weather.sight == DLP_CLEAR;
}

static bool dlp_can_happen_in(const struct dlp_world *world, enum dlp_sight sight)
{
	bool doubted = false;

	for (int id = 0; id < DLP_NUM_RAILS; id++)
		doubted |= world->rail[id].doubted;

	/* The ADC is not wrong twice in a row, but a wrong reading stays until it is dropped. */
	if (sight == DLP_ADC_LIES)
		return !doubted || world->lied;
	if (sight == DLP_VOFFSET_LAGS)
		return world->phase == DLP_RAILS_RISING &&
		       (world->rail[DLP_VOFFSET].stage == DLP_RAIL_SWITCHING ||
			world->rail[DLP_VOFFSET].stage == DLP_RAIL_RISING);
	if (sight == DLP_VOFFSET_SLOW)
		return dlp_is_watching(world->phase);

	return true;
}

static void dlp_visit(struct dlp_model *model, const struct dlp_world *world)
{
	for (int i = 0; i < 4 * DLP_NUM_SIGHTS; i++) {
		struct dlp_weather weather = { i & 1, i & 2, i / 4 };

		if (dlp_can_happen(model, weather) && dlp_can_happen_in(world, weather.sight))
			dlp_explore(model, world, weather);
	}

	if (model->defect == DLP_COLLAPSES || model->defect == DLP_SURGES) {
		enum dlp_rail_id id = model->defective;
		struct dlp_world next = *world;

		next.struck = true;
		if (model->defect == DLP_COLLAPSES || world->level[id] == DLP_IN_RANGE)
			next.level[id] = dlp_next_level(model, &next, id);
		dlp_walk_add(&model->walk, &next);
	}

	for (int i = 0; i < ARRAY_SIZE(dlp_promises); i++) {
		if (dlp_can_happen(model, dlp_promises[i].weather))
			dlp_walk_expect(&model->walk, i, dlp_promises[i].name,
					dlp_promises[i].ticks, dlp_advance);
	}
}

/* A bootloader has left the first @on of the four lines on, and the next was on a moment ago. */
static void dlp_start(struct dlp_model *model, int on)
{
	unsigned long lines = (BIT(on) - 1) & ~(model->board->has_oez ? 0 : BIT(DLP_OEZ));
	struct dlp_rails_state state;
	struct dlp_world world;

	memset(&world, 0, sizeof(world));
	dlp_rails_adopt(&state, lines);
	dlp_pack(&world, &state);
	dlp_walk_require(&model->walk, world.phase == (on == DLP_NUM_RAILS ? DLP_RAILS_ON :
						       lines ? DLP_RAILS_FALLING : DLP_RAILS_OFF),
			 "rails are kept if they are all on, and lowered if only some are");

	world.lines = model->board->self_ordered ? lines & GENMASK(DLP_VOFFSET, 0) : lines;
	world.tried = on == DLP_NUM_RAILS;
	if (lines)
		memset(world.level, DLP_IN_RANGE, min(on + 1, DLP_NUM_RAILS));
	if (model->defect == DLP_BACK_FED)
		world.level[model->defective] = DLP_IN_RANGE;
	dlp_walk_add(&model->walk, &world);
}

/* Whether the defect can strike this rail, and the board has what it takes to deal with it. */
static bool dlp_is_walked(const struct dlp_model *model)
{
	const struct dlp_rails_board *board = model->board;
	bool sees = board->has_adc || board->has_good;
	enum dlp_rail_id id = model->defective;

	switch (model->defect) {
	case DLP_NO_DEFECT:
		return id == DLP_VDD;
	case DLP_NEVER_RISES:
	case DLP_COLLAPSES:
		return id != DLP_VDD || board->has_adc;
	case DLP_NEVER_FALLS:
		return id != DLP_VDD;
	case DLP_SURGES:
	case DLP_READS_ZERO:
		return board->has_adc;
	case DLP_LOSES_WRITES:
		return sees && id != DLP_VDD && id == dlp_line_of(model, id);
	case DLP_LATE:
		return sees && id != DLP_VDD;
	case DLP_LINGERS:
		return board->has_adc && id != DLP_VDD;
	default:
		return board->has_adc && id > DLP_VOFFSET;
	}
}

/* Of the other defects, a bootloader's rails would show nothing new. */
static bool dlp_can_be_left_on(const struct dlp_model *model)
{
	return model->defect == DLP_NO_DEFECT || model->defect == DLP_COLLAPSES ||
	       model->defect == DLP_READS_ZERO;
}

static u32 dlp_walk_defect(struct dlp_model *model)
{
	const struct dlp_world *world;

	dlp_walk_clear(&model->walk);
	dlp_start(model, 0);
	for (int on = 1; on <= DLP_NUM_RAILS && dlp_can_be_left_on(model); on++) {
		if (!model->board->self_ordered || on == 1 || on == DLP_NUM_RAILS)
			dlp_start(model, on);
	}

	while ((world = dlp_walk_next(&model->walk)))
		dlp_visit(model, world);

	return model->walk.found;
}

/* tools/testing/host/test_walks.py checks that every example board is among these. */
static const struct dlp_rails_board dlp_rails_boards[] = {
	{ "time only" },
	{ "time only, one line", .self_ordered = true },
	{ "power-good", .has_good = true },
	{ "power-good, one line", .has_good = true, .self_ordered = true },
	{ "ADC, one line", .has_adc = true, .self_ordered = true },
	{ "ADC", .has_adc = true },
	{ "DLP470NE", .has_adc = true, .has_good = true, .has_oez = true },
	{ "DLP470NE, one line", .has_adc = true, .has_good = true, .has_oez = true,
	  .self_ordered = true },
	{ "both", .has_adc = true, .has_good = true },
	{ "both, one line", .has_adc = true, .has_good = true, .self_ordered = true },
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
			.decay_us = { [0 ... DLP_VRESET] = DLP_DECAY_TICKS * DLP_TICK_US },
			.self_ordered = board->self_ordered,
			.grace_us = DLP_TICK_US,
			.patience_us = DLP_TICK_US,
			.retry_us = DLP_TICK_US,
			.rest_us = DLP_WALK_REST_US,
			.tries = DLP_TRIES,
		},
	};
	u32 states = 0;

	dlp_walk_init(&model.walk, test, sizeof(struct dlp_world), ARRAY_SIZE(dlp_promises),
		      DLP_STATE_BITS);

	for (model.defect = 0; model.defect < DLP_NUM_DEFECTS; model.defect++) {
		for (model.defective = 0; model.defective < DLP_NUM_RAILS; model.defective++) {
			if (dlp_is_walked(&model))
				states += dlp_walk_defect(&model);
		}
	}

	kunit_info(test, "%u states\n", states);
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

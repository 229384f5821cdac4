// SPDX-License-Identifier: GPL-2.0-only
/*
 * Walks the ladder through every state that it can reach. At any moment the goal,
 * the picture, the temperature and the alarm may change, and every step may be
 * slow, fail or be refused, with or without having taken effect. The rules are
 * the data sheets', and are judged by what the model's hardware really does.
 * dlp_promises[] lists what must come about from each of those states.
 */

#include <kunit/dlp_walk.h>
#include <linux/module.h>

/* The ladder is pure, and its module exports none of it. */
#if IS_BUILTIN(CONFIG_DRM_DLP_PANEL) && !defined(MODULE)
#include "dlp_panel_ladder.h"
#else
#include "dlp_panel_ladder.c"
#endif

#define DLP_STATE_BITS	18
#define DLP_TRIES	2
#define DLP_BEAT_TICKS	2

/* What is up at each goal. A check changes nothing in the hardware. */
#define DLP_POWERED	(BIT(DLP_RUNG_SUPPLY) | BIT(DLP_RUNG_RESET))
#define DLP_LANDED	(DLP_POWERED | BIT(DLP_RUNG_MIRRORS))
#define DLP_ALL_UP	(DLP_LANDED | BIT(DLP_RUNG_LIGHT) | BIT(DLP_RUNG_GATE))

/* How far the request to switch the backlight off has come. */
enum dlp_darkness { DLP_NOT_ASKED, DLP_JUST_ASKED, DLP_ASKED_EARLIER, DLP_OVERTAKEN };

/**
 * struct dlp_world - a ladder in few bytes, and the hardware under it
 * @rung: the members of each &struct dlp_rung_state
 * @head_start: ticks
 * @beat: ticks
 * @alarm: the ladder's
 * @up: a bit for each rung that is really up
 * @unanswered: the loader has had the request to park, and has not answered it
 * @darkness: an &enum dlp_darkness. The request is overtaken once parking has begun
 * @alive: ticks until the loader needs another heartbeat
 * @checked: the rails have been checked since the mirrors were last parked
 */
struct dlp_world {
	struct {
		u8 due, position, failures, pending:1, refused:1;
	} rung[DLP_NUM_RUNGS];
	u8 head_start, beat, alarm;
	u8 up;
	u8 unanswered, darkness, alive, checked;
} __aligned(8);

struct dlp_model {
	struct dlp_walk walk;
	struct dlp_ladder_spec spec;
};

/**
 * struct dlp_promise - what must come about, from any state
 * @name: says it in words
 * @facts: stay as they are
 * @broken: a bit for each rung whose steps have no effect. All others work
 * @outcome: of those steps
 * @ignored: a bit for each rung that may end up anywhere
 * @up: a bit for each other rung that must end up really up
 * @at_rest: the ladder must come to rest there, and not only pass through
 * @needs_gate: it is promised only to a board with a kill line
 * @ticks: the most that it may take
 */
struct dlp_promise {
	const char *name;
	struct dlp_ladder_facts facts;
	u8 broken;
	enum dlp_outcome outcome;
	u8 ignored, up;
	bool at_rest, needs_gate;
	u8 ticks;
};

/* A step that has just failed costs a tick, and so does the rest that follows an alarm. */
static const struct dlp_promise dlp_promises[] = {
	{ "the DMD goes off", { DLP_GOAL_OFF, true, true },
	  .at_rest = true, .ticks = 1 },
	{ "the DMD is powered", { DLP_GOAL_POWERED, true, true },
	  .up = DLP_POWERED, .at_rest = true, .ticks = 2 },
	{ "the mirrors are held in the dark", { DLP_GOAL_HELD, true, true },
	  .up = DLP_LANDED, .at_rest = true, .ticks = 2 },
	{ "the picture is shown", { DLP_GOAL_SHOWING, true, true },
	  .up = DLP_ALL_UP, .at_rest = true, .ticks = 2 },
	{ "a picture that is not true is put out", { DLP_GOAL_SHOWING, false, true },
	  .up = DLP_POWERED, .at_rest = true, .ticks = 2 },
	{ "a DMD that is too hot is parked", { DLP_GOAL_SHOWING, true, false },
	  .up = DLP_POWERED, .at_rest = true, .ticks = 2 },
	{ "an alarm gets past a dead backlight", { DLP_GOAL_SHOWING, true, true, DLP_ALARM },
	  BIT(DLP_RUNG_LIGHT), DLP_FAILED,
	  .ignored = BIT(DLP_RUNG_LIGHT), .at_rest = true, .ticks = 2 },
	{ "an alarm gets past a dead kill line", { DLP_GOAL_SHOWING, true, true, DLP_ALARM },
	  BIT(DLP_RUNG_GATE), DLP_FAILED,
	  .ignored = BIT(DLP_RUNG_GATE), .needs_gate = true, .ticks = 1 },
	{ "the kill line spares the wait for a backlight", { DLP_GOAL_OFF, true, true },
	  BIT(DLP_RUNG_LIGHT), DLP_PENDING,
	  .ignored = BIT(DLP_RUNG_LIGHT), .needs_gate = true, .ticks = 1 },
	{ "an emergency gets past a hung light", { DLP_GOAL_SHOWING, true, true, DLP_EMERGENCY },
	  BIT(DLP_RUNG_LIGHT), DLP_PENDING,
	  .ignored = BIT(DLP_RUNG_LIGHT), .ticks = 1 },
	{ "an emergency gets past a silent loader", { DLP_GOAL_SHOWING, true, true, DLP_EMERGENCY },
	  BIT(DLP_RUNG_MIRRORS), DLP_REFUSED,
	  .ignored = BIT(DLP_RUNG_MIRRORS), .at_rest = true, .ticks = 1 },
	{ "nobody waits for hardware that is all dead", { DLP_GOAL_SHOWING, true, true },
	  DLP_ALL_UP, DLP_FAILED,
	  .ignored = DLP_ALL_UP, .at_rest = true, .ticks = 3 },
};

/* A rung is due a moment after the tick, so that its wait cannot stand in for another. */
static void dlp_unpack(const struct dlp_world *world, struct dlp_ladder *ladder)
{
	for (int id = 0; id < DLP_NUM_RUNGS; id++)
		ladder->rung[id] = (struct dlp_rung_state) {
			dlp_in_ticks(world->rung[id].due) + !!world->rung[id].due,
			world->rung[id].position,
			world->rung[id].failures, world->rung[id].pending, world->rung[id].refused
		};
	ladder->head_start_ends = dlp_in_ticks(world->head_start);
	ladder->beat_due = dlp_in_ticks(world->beat);
	ladder->alarm = world->alarm;
}

static void dlp_pack(struct dlp_world *world, const struct dlp_ladder *ladder)
{
	for (int id = 0; id < DLP_NUM_RUNGS; id++) {
		world->rung[id].due = dlp_ticks_until(ladder->rung[id].due);
		world->rung[id].position = ladder->rung[id].position;
		world->rung[id].failures = ladder->rung[id].failures;
		world->rung[id].pending = ladder->rung[id].pending;
		world->rung[id].refused = ladder->rung[id].refused;
	}
	world->head_start = dlp_ticks_until(ladder->head_start_ends);
	world->beat = dlp_ticks_until(ladder->beat_due);
	world->alarm = ladder->alarm;
}

static void dlp_tick(struct dlp_world *world)
{
	for (int id = 0; id < DLP_NUM_RUNGS; id++)
		dlp_count_down(&world->rung[id].due);
	dlp_count_down(&world->head_start);
	dlp_count_down(&world->beat);
	dlp_count_down(&world->alive);
	if (world->darkness == DLP_JUST_ASKED)
		world->darkness = DLP_ASKED_EARLIER;
}

static bool dlp_is_up(const struct dlp_world *world, enum dlp_rung rung)
{
	return world->up & BIT(rung);
}

static bool dlp_is_moving(const struct dlp_world *world, enum dlp_rung rung)
{
	return world->rung[rung].position == DLP_RISING ||
	       world->rung[rung].position == DLP_FALLING;
}

static bool dlp_shines(const struct dlp_model *model, const struct dlp_world *world)
{
	return dlp_is_up(world, DLP_RUNG_LIGHT) &&
	       (!model->spec.has_gate || dlp_is_up(world, DLP_RUNG_GATE));
}

static bool dlp_may_land(const struct dlp_world *world, const struct dlp_ladder_facts *facts)
{
	return facts->goal >= DLP_GOAL_HELD && facts->picture && facts->temperature_ok &&
	       !world->alarm && !facts->alarm;
}

static void dlp_judge_up(struct dlp_model *model, const struct dlp_world *world,
			 const struct dlp_ladder_facts *facts, enum dlp_rung rung)
{
	struct dlp_walk *walk = &model->walk;

	dlp_walk_require(walk, facts->goal != DLP_GOAL_OFF && !facts->alarm && !world->alarm,
			 "a step up that is not wanted");
	dlp_walk_require(walk, rung == DLP_RUNG_SUPPLY || dlp_is_up(world, DLP_RUNG_SUPPLY),
			 "a DMD input goes high without power");
	if (rung < DLP_RUNG_MIRRORS)
		return;

	dlp_walk_require(walk, dlp_may_land(world, facts), "landing that is not allowed");
	dlp_walk_require(walk, dlp_is_up(world, DLP_RUNG_RESET), "landing in reset");
	if (rung == DLP_RUNG_MIRRORS) {
		dlp_walk_require(walk, world->checked, "landing on rails that were not checked");
		dlp_walk_require(walk, !dlp_shines(model, world), "landing under the light");
		dlp_walk_require(walk, !model->spec.beat_us || world->alive,
				 "landing without a heartbeat");
	} else {
		dlp_walk_require(walk, facts->goal == DLP_GOAL_SHOWING, "light in a hold");
		dlp_walk_require(walk, dlp_is_up(world, DLP_RUNG_MIRRORS), "light before landing");
	}
}

static void dlp_judge_down(struct dlp_model *model, const struct dlp_world *world,
			   const struct dlp_step *step)
{
	bool emergency = world->alarm == DLP_EMERGENCY;
	bool landed = dlp_is_up(world, DLP_RUNG_MIRRORS) && !(emergency && world->unanswered);
	struct dlp_walk *walk = &model->walk;

	/* Once the first request to park has gone out, the light can no longer precede it. */
	if (step->rung == DLP_RUNG_MIRRORS && world->darkness != DLP_OVERTAKEN &&
	    dlp_shines(model, world))
		dlp_walk_require(walk, world->rung[DLP_RUNG_LIGHT].failures == DLP_TRIES ||
				 (emergency && world->darkness == DLP_ASKED_EARLIER),
				 "parking under a light that could have been put out");
	if (step->rung <= DLP_RUNG_RESET)
		dlp_walk_require(walk, !landed, "reset or power-off under landed mirrors");
	if (step->rung == DLP_RUNG_SUPPLY)
		dlp_walk_require(walk, !dlp_is_up(world, DLP_RUNG_RESET), "power-off before reset");
}

/* A step is repeated when its time has come, or for news of it, and is otherwise left alone. */
static void dlp_judge_pace(struct dlp_model *model, const struct dlp_world *before,
			   const struct dlp_ladder_facts *facts, const struct dlp_step *step)
{
	typeof(before->rung[0]) *rung = &before->rung[step->rung];
	bool again = rung->position == (step->up ? DLP_RISING : DLP_FALLING);
	struct dlp_walk *walk = &model->walk;

	dlp_walk_require(walk, step->resumed == (again && rung->pending),
			 "a new step is taken for an old one, or the reverse");
	if (again || rung->position == DLP_DOWN)
		dlp_walk_require(walk, !rung->due || (rung->pending && facts->news),
				 "a step comes before its time");
}

static void dlp_judge_wait(struct dlp_model *model, const struct dlp_world *world,
			   const struct dlp_ladder_facts *facts, const struct dlp_step *step)
{
	bool still_up = world->rung[DLP_RUNG_MIRRORS].position == DLP_UP ||
			world->rung[DLP_RUNG_MIRRORS].position == DLP_RISING;
	struct dlp_walk *walk = &model->walk;

	dlp_walk_require(walk, step->until > DLP_WALK_NOW, "a wait that is already over");
	dlp_walk_require(walk, step->at_rest || step->until != KTIME_MAX, "a request that hangs");
	if (still_up && world->alarm == DLP_EMERGENCY)
		dlp_walk_require(walk, world->darkness == DLP_JUST_ASKED &&
				 step->until <= dlp_in_ticks(1),
				 "an emergency waits for more than the head start");
	if (still_up && !dlp_may_land(world, facts))
		dlp_walk_require(walk, !step->at_rest, "at rest with mirrors that should park");
	if (still_up && facts->goal == DLP_GOAL_HELD && dlp_shines(model, world))
		dlp_walk_require(walk, !step->at_rest, "a hold goes on under the light");
	if (still_up && model->spec.beat_us && dlp_may_land(world, facts) &&
	    !world->rung[DLP_RUNG_LIGHT].failures)
		dlp_walk_require(walk, step->until <= dlp_in_ticks(world->alive),
				 "a heartbeat is missed");

	/* The highest rung that is under way is never held up by another. */
	for (int id = DLP_NUM_RUNGS - 1; id >= 0; id--) {
		if (!dlp_is_moving(world, id))
			continue;

		dlp_walk_require(walk, !step->at_rest || world->rung[id].failures == DLP_TRIES,
				 "at rest with a step under way");
		dlp_walk_require(walk, !facts->news || !world->rung[id].pending,
				 "news of a step is ignored");
		break;
	}
}

static void dlp_judge_alarm(struct dlp_model *model, const struct dlp_world *before,
			    const struct dlp_world *world, const struct dlp_ladder_facts *facts)
{
	u8 alarm = max_t(u8, before->alarm, facts->alarm);

	if (world->alarm != alarm)
		dlp_walk_require(&model->walk, !dlp_is_up(world, DLP_RUNG_SUPPLY) &&
				 world->rung[DLP_RUNG_SUPPLY].due,
				 "an alarm ends before the DMD is off and resting");
}

/* Decides, and judges the step. @ladder is the same as what is packed into @world. */
static struct dlp_step dlp_decide(struct dlp_model *model, struct dlp_world *world,
				  const struct dlp_ladder_facts *facts, struct dlp_ladder *ladder)
{
	const struct dlp_world before = *world;
	struct dlp_walk *walk = &model->walk;
	struct dlp_step step;

	dlp_unpack(world, ladder);
	step = dlp_ladder_next(&model->spec, ladder, facts, DLP_WALK_NOW);
	dlp_pack(world, ladder);
	dlp_judge_alarm(model, &before, world, facts);

	/* To be strict, the loader forgets the heartbeat as soon as the ladder has ended it. */
	if (!world->beat)
		world->alive = 0;

	if (step.action == DLP_WAIT) {
		dlp_judge_wait(model, world, facts, &step);
	} else if (step.action == DLP_BEAT) {
		dlp_walk_require(walk, model->spec.beat_us && !world->alive,
				 "a heartbeat that is not needed");
		dlp_walk_require(walk, dlp_may_land(world, facts) && world->checked,
				 "a heartbeat that lies");
	} else {
		dlp_judge_pace(model, &before, facts, &step);
		if (step.up)
			dlp_judge_up(model, world, facts, step.rung);
		else
			dlp_judge_down(model, world, &step);
	}

	return step;
}

static void dlp_move(struct dlp_world *world, const struct dlp_step *step,
		     enum dlp_outcome outcome, bool effect)
{
	if (effect && step->rung != DLP_RUNG_CHECK)
		world->up = (world->up & ~BIT(step->rung)) | step->up << step->rung;

	if (step->rung == DLP_RUNG_LIGHT && (step->up || outcome == DLP_DONE))
		world->darkness = DLP_NOT_ASKED;
	else if (step->rung == DLP_RUNG_LIGHT && !world->darkness)
		world->darkness = DLP_JUST_ASKED;

	if (step->rung == DLP_RUNG_CHECK)
		world->checked = step->up && outcome == DLP_DONE;

	if (step->rung == DLP_RUNG_MIRRORS) {
		world->unanswered = !step->up && outcome != DLP_DONE &&
				    (world->unanswered || outcome == DLP_REFUSED);
		world->checked &= step->up;
		if (!step->up && world->darkness)
			world->darkness = DLP_OVERTAKEN;
	}
}

/* @effect is whether the hardware has done as asked. */
static void dlp_take(struct dlp_model *model, struct dlp_world *world, struct dlp_ladder ladder,
		     struct dlp_step step, enum dlp_outcome outcome, bool effect)
{
	const struct dlp_rung_state *rung = &ladder.rung[step.rung];
	u8 failures = outcome == DLP_REFUSED ? DLP_TRIES : min(rung->failures + 1, DLP_TRIES);
	ktime_t retry = dlp_in_us(failures < DLP_TRIES ? DLP_TICK_US : DLP_WALK_REST_US);

	if (step.action == DLP_BEAT)
		world->alive = DLP_BEAT_TICKS;
	else
		dlp_move(world, &step, outcome, effect);

	step.until = dlp_in_ticks(1);
	dlp_ladder_done(&model->spec, &ladder, &step, outcome, DLP_WALK_NOW);
	dlp_pack(world, &ladder);

	if (step.action == DLP_MOVE)
		dlp_walk_require(&model->walk, rung->pending == (outcome == DLP_PENDING),
				 "a step that has ended is taken for pending, or the reverse");
	if (outcome == DLP_PENDING)
		dlp_walk_require(&model->walk, rung->due == step.until,
				 "a step is not resumed when it asked to be");
	if (outcome >= DLP_FAILED)
		dlp_walk_require(&model->walk, rung->failures == failures && rung->due == retry,
				 "a failure is miscounted, or retried at the wrong time");
}

/* A line has no answer to give, so it is never pending or refused. */
static bool dlp_can_end_in(const struct dlp_model *model, const struct dlp_step *step,
			   enum dlp_outcome outcome)
{
	if (step->action == DLP_BEAT || (step->rung == DLP_RUNG_GATE && !model->spec.has_gate) ||
	    (step->rung == DLP_RUNG_CHECK && !step->up))
		return outcome == DLP_DONE;
	if (step->rung == DLP_RUNG_RESET || step->rung == DLP_RUNG_GATE)
		return outcome == DLP_DONE || outcome == DLP_FAILED;

	return true;
}

static void dlp_explore(struct dlp_model *model, struct dlp_world world,
			const struct dlp_ladder_facts *facts)
{
	struct dlp_ladder ladder;
	struct dlp_step step = dlp_decide(model, &world, facts, &ladder);
	struct dlp_world next;

	if (step.action == DLP_WAIT) {
		struct dlp_ladder_facts later = *facts;

		later.alarm = DLP_NO_ALARM;
		step = dlp_ladder_next(&model->spec, &ladder, &later, step.until - 1);
		dlp_walk_require(&model->walk, step.action == DLP_WAIT,
				 "a wait outlasts the time for a step");

		dlp_walk_add(&model->walk, &world);
		dlp_tick(&world);
		dlp_walk_add(&model->walk, &world);
		return;
	}

	for (int outcome = DLP_DONE; outcome <= DLP_REFUSED; outcome++) {
		if (!dlp_can_end_in(model, &step, outcome))
			continue;

		for (int effect = outcome == DLP_DONE; effect <= 1; effect++) {
			next = world;
			dlp_take(model, &next, ladder, step, outcome, effect);
			dlp_walk_add(&model->walk, &next);
		}
	}
}

static enum dlp_progress dlp_advance(struct dlp_walk *walk, void *state, unsigned int index)
{
	struct dlp_model *model = container_of(walk, struct dlp_model, walk);
	const struct dlp_promise *promise = &dlp_promises[index];
	struct dlp_world *world = state;
	struct dlp_ladder ladder;
	struct dlp_step step = dlp_decide(model, world, &promise->facts, &ladder);

	if (step.action != DLP_WAIT) {
		bool broken = promise->broken & BIT(step.rung) &&
			      dlp_can_end_in(model, &step, promise->outcome);

		dlp_take(model, world, ladder, step, broken ? promise->outcome : DLP_DONE, !broken);
		return DLP_STEPPED;
	}

	if ((world->up & ~promise->ignored) == promise->up && (step.at_rest || !promise->at_rest))
		return DLP_KEPT;

	dlp_tick(world);

	return DLP_TICKED;
}

/* The driver calls these two between any two steps. */
static void dlp_explore_calls(struct dlp_model *model, const struct dlp_world *world)
{
	struct dlp_walk *walk = &model->walk;
	struct dlp_world next = *world;
	struct dlp_ladder ladder;

	dlp_unpack(world, &ladder);
	dlp_ladder_renew(&ladder);
	dlp_pack(&next, &ladder);
	dlp_walk_add(walk, &next);
	for (int id = 0; id < DLP_NUM_RUNGS; id++)
		dlp_walk_require(walk, !next.rung[id].failures && next.rung[id].due ==
				 (world->rung[id].pending ? world->rung[id].due : 0),
				 "a renewal must end each rest, and hurry no step");

	/* Somebody else switches the backlight on before or during a hold. */
	next = *world;
	dlp_unpack(world, &ladder);
	dlp_ladder_doubt(&ladder, DLP_RUNG_LIGHT);
	dlp_pack(&next, &ladder);
	if (world->rung[DLP_RUNG_LIGHT].position != DLP_DOWN) {
		dlp_walk_require(walk, !memcmp(&next, world, sizeof(next)),
				 "a doubt disturbs a rung that is not down");
	} else if (!dlp_is_moving(world, DLP_RUNG_MIRRORS)) {
		next.up |= BIT(DLP_RUNG_LIGHT);
		dlp_walk_add(walk, &next);
	}
}

static void dlp_visit(struct dlp_model *model, const struct dlp_world *world)
{
	static const struct dlp_ladder_facts all_facts[] = {
		{ DLP_GOAL_OFF, true, true },
		{ DLP_GOAL_POWERED, true, true },
		{ DLP_GOAL_HELD, true, true },
		{ DLP_GOAL_HELD, true, false },
		{ DLP_GOAL_SHOWING, true, true },
		{ DLP_GOAL_SHOWING, false, true },
		{ DLP_GOAL_SHOWING, true, false },
		{ DLP_GOAL_SHOWING, true, true, DLP_ALARM },
		{ DLP_GOAL_SHOWING, true, true, DLP_EMERGENCY },
		{ DLP_GOAL_OFF, true, true, .news = ~0UL },
		{ DLP_GOAL_SHOWING, true, true, .news = ~0UL },
	};

	for (int i = 0; i < ARRAY_SIZE(all_facts); i++)
		dlp_explore(model, *world, &all_facts[i]);

	dlp_explore_calls(model, world);

	for (int i = 0; i < ARRAY_SIZE(dlp_promises); i++) {
		if (model->spec.has_gate || !dlp_promises[i].needs_gate)
			dlp_walk_expect(&model->walk, i, dlp_promises[i].name,
					dlp_promises[i].ticks, dlp_advance);
	}
}

struct dlp_ladder_board {
	const char *name;
	bool has_gate, has_heartbeat;
};

/* tools/testing/host/test_walks.py checks that every example board is among these. */
static const struct dlp_ladder_board dlp_ladder_boards[] = {
	{ "plain" },
	{ "heartbeat", .has_heartbeat = true },
	{ "kill line", .has_gate = true },
	{ "kill line and heartbeat", .has_gate = true, .has_heartbeat = true },
};

KUNIT_ARRAY_PARAM_DESC(dlp_ladder_board, dlp_ladder_boards, name);

static void dlp_test_every_state(struct kunit *test)
{
	const struct dlp_ladder_board *board = test->param_value;
	struct dlp_model model = { .spec = {
		.has_gate = board->has_gate,
		.beat_us = board->has_heartbeat ? DLP_BEAT_TICKS * DLP_TICK_US : 0,
		.head_start_us = DLP_TICK_US,
		.retry_us = DLP_TICK_US,
		.rest_us = DLP_WALK_REST_US,
		.tries = DLP_TRIES,
	} };
	const struct dlp_world *world;
	struct dlp_ladder ladder = { };
	struct dlp_world start;

	dlp_walk_init(&model.walk, test, sizeof(start), ARRAY_SIZE(dlp_promises), DLP_STATE_BITS);
	memset(&start, 0, sizeof(start));
	dlp_walk_add(&model.walk, &start);

	/* A bootloader has left a picture on show. */
	for (int id = 0; id < DLP_NUM_RUNGS; id++)
		dlp_ladder_doubt(&ladder, id);
	dlp_pack(&start, &ladder);
	start.up = DLP_ALL_UP;
	start.checked = true;
	dlp_walk_add(&model.walk, &start);

	while ((world = dlp_walk_next(&model.walk)))
		dlp_visit(&model, world);

	kunit_info(test, "%u states\n", model.walk.found);
}

static struct kunit_case dlp_ladder_cases[] = {
	KUNIT_CASE_PARAM(dlp_test_every_state, dlp_ladder_board_gen_params),
	{ }
};

static struct kunit_suite dlp_ladder_suite = {
	.name = "dlp_panel_ladder",
	.test_cases = dlp_ladder_cases,
};

kunit_test_suite(dlp_ladder_suite);

MODULE_DESCRIPTION("Tests for the order in which a DMD is powered, landed and lit");
MODULE_LICENSE("GPL");

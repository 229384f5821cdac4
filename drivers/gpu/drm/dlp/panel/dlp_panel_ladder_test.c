// SPDX-License-Identifier: GPL-2.0-only
/*
 * Walks the ladder through every state that it can reach. At any moment the goal,
 * the picture, the temperature and the alarm may change, and every step may be
 * slow, fail or be refused, with or without having taken effect. The rules are
 * the data sheets', and are judged by what the model's hardware really does.
 */

#include <kunit/dlp_walk.h>
#include <linux/module.h>

/* The ladder is pure, and its module exports none of it. */
#if IS_BUILTIN(CONFIG_DRM_DLP_PANEL) && !defined(MODULE)
#include "dlp_panel_ladder.h"
#else
#include "dlp_panel_ladder.c"
#endif

/* Enough for the ladder to go all the way down, rest, and go all the way up. */
#define DLP_MAX_STEPS	64

/* A check changes nothing in the hardware. */
#define DLP_ALL_UP	(GENMASK(DLP_NUM_RUNGS - 1, 0) & ~BIT(DLP_RUNG_CHECK))

/**
 * struct dlp_world - a ladder in few bytes, and the hardware under it
 * @rung: the members of each &struct dlp_rung_state
 * @head_start: ticks
 * @beat: ticks
 * @alarm: the ladder's
 * @up: a bit for each rung that is really up
 * @unanswered: the loader has had the request to park, and has not answered it
 * @dark_asked: ticks, up to 2, since the backlight was asked off; 3 once parking began
 * @silent: ticks, up to 3, since the last heartbeat
 * @checked: the rails have been checked since the mirrors were last parked
 * @spare: padding
 */
struct dlp_world {
	struct {
		u8 due, position, failures, pending, refused;
	} rung[DLP_NUM_RUNGS];
	u8 head_start, beat, alarm;
	u8 up;
	u8 unanswered, dark_asked, silent, checked;
	u8 spare[2];
};

struct dlp_model {
	struct dlp_walk walk;
	struct dlp_ladder_spec spec;
};

static void dlp_unpack(const struct dlp_world *world, struct dlp_ladder *ladder)
{
	for (int id = 0; id < DLP_NUM_RUNGS; id++)
		ladder->rung[id] = (struct dlp_rung_state) {
			dlp_in_ticks(world->rung[id].due), world->rung[id].position,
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
	world->dark_asked += world->dark_asked == 1;
	world->silent += world->silent < 3;
}

static bool dlp_is_up(const struct dlp_world *world, enum dlp_rung rung)
{
	return world->up & BIT(rung);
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
		dlp_walk_require(walk, !model->spec.beat_us || world->silent < 3,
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
	if (step->rung == DLP_RUNG_MIRRORS && world->dark_asked != 3 && dlp_shines(model, world))
		dlp_walk_require(walk, emergency ? world->dark_asked :
				 world->rung[DLP_RUNG_LIGHT].failures == model->spec.tries,
				 "parking under a light that could have been put out");
	if (step->rung <= DLP_RUNG_RESET)
		dlp_walk_require(walk, !landed, "reset or power-off under landed mirrors");
	if (step->rung == DLP_RUNG_SUPPLY)
		dlp_walk_require(walk, !dlp_is_up(world, DLP_RUNG_RESET), "power-off before reset");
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
		dlp_walk_require(walk, world->dark_asked == 1 && step->until <= dlp_in_ticks(1),
				 "an emergency waits for more than the head start");
	if (still_up && !dlp_may_land(world, facts))
		dlp_walk_require(walk, !step->at_rest, "at rest with mirrors that should park");
	if (still_up && model->spec.beat_us && dlp_may_land(world, facts) &&
	    !world->rung[DLP_RUNG_LIGHT].failures)
		dlp_walk_require(walk, step->until <= dlp_in_ticks(2), "a heartbeat is missed");
}

/* @effect is whether the hardware has done as asked. */
static void dlp_take(struct dlp_model *model, struct dlp_world *world, struct dlp_step step,
		     enum dlp_outcome outcome, bool effect)
{
	struct dlp_ladder ladder;

	if (step.action == DLP_BEAT)
		world->silent = 0;
	else if (effect && step.rung != DLP_RUNG_CHECK)
		world->up = (world->up & ~BIT(step.rung)) | step.up << step.rung;

	if (step.action == DLP_MOVE && step.rung == DLP_RUNG_LIGHT)
		world->dark_asked = step.up || outcome == DLP_DONE ? 0 : world->dark_asked ?: 1;
	if (step.action == DLP_MOVE && step.rung == DLP_RUNG_CHECK)
		world->checked = step.up && outcome == DLP_DONE;
	if (step.action == DLP_MOVE && step.rung == DLP_RUNG_MIRRORS) {
		world->unanswered = !step.up && outcome != DLP_DONE &&
				    (world->unanswered || outcome == DLP_REFUSED);
		world->checked &= step.up;
		if (!step.up && world->dark_asked)
			world->dark_asked = 3;
	}

	step.until = dlp_in_ticks(1);
	dlp_unpack(world, &ladder);
	dlp_ladder_done(&model->spec, &ladder, &step, outcome, DLP_WALK_NOW);
	dlp_pack(world, &ladder);
}

static struct dlp_step dlp_decide(struct dlp_model *model, struct dlp_world *world,
				  const struct dlp_ladder_facts *facts)
{
	struct dlp_ladder ladder;
	struct dlp_step step;

	dlp_unpack(world, &ladder);
	step = dlp_ladder_next(&model->spec, &ladder, facts, DLP_WALK_NOW);
	dlp_pack(world, &ladder);

	if (step.action == DLP_WAIT)
		dlp_judge_wait(model, world, facts, &step);
	else if (step.action == DLP_BEAT)
		dlp_walk_require(&model->walk, dlp_may_land(world, facts), "a heartbeat that lies");
	else if (step.up)
		dlp_judge_up(model, world, facts, step.rung);
	else
		dlp_judge_down(model, world, &step);

	return step;
}

/* From any state, hardware that works again brings the DMD to its goal. */
static void dlp_expect_to_reach(struct dlp_model *model, struct dlp_world world, enum dlp_goal goal,
				u8 up)
{
	const struct dlp_ladder_facts facts = { goal, .picture = true, .temperature_ok = true };
	struct dlp_step step;

	for (int i = 0; i < DLP_MAX_STEPS; i++) {
		step = dlp_decide(model, &world, &facts);
		if (step.action == DLP_WAIT && step.at_rest && world.up == up)
			return;

		if (step.action == DLP_WAIT)
			dlp_tick(&world);
		else
			dlp_take(model, &world, step, DLP_DONE, true);
	}

	dlp_walk_require(&model->walk, false, "the goal is never reached");
}

/* A line has no answer to give, so it is never pending or refused. */
static bool dlp_is_line(enum dlp_rung rung)
{
	return rung == DLP_RUNG_RESET || rung == DLP_RUNG_GATE;
}

static void dlp_explore(struct dlp_model *model, struct dlp_world world,
			const struct dlp_ladder_facts *facts)
{
	struct dlp_step step = dlp_decide(model, &world, facts);
	struct dlp_world next;

	if (step.action == DLP_WAIT) {
		dlp_walk_add(&model->walk, &world);
		dlp_tick(&world);
		dlp_walk_add(&model->walk, &world);
		return;
	}

	for (int outcome = DLP_DONE; outcome <= DLP_REFUSED; outcome++) {
		if (outcome != DLP_DONE && (step.action == DLP_BEAT ||
					    (step.rung == DLP_RUNG_GATE && !model->spec.has_gate) ||
					    (step.rung == DLP_RUNG_CHECK && !step.up) ||
					    (dlp_is_line(step.rung) && outcome != DLP_FAILED)))
			continue;

		for (int effect = outcome == DLP_DONE; effect <= 1; effect++) {
			next = world;
			dlp_take(model, &next, step, outcome, effect);
			dlp_walk_add(&model->walk, &next);
		}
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
	struct dlp_world renewed = *world;
	struct dlp_ladder ladder;

	for (int i = 0; i < ARRAY_SIZE(all_facts); i++)
		dlp_explore(model, *world, &all_facts[i]);

	dlp_expect_to_reach(model, *world, DLP_GOAL_OFF, 0);
	dlp_expect_to_reach(model, *world, DLP_GOAL_SHOWING, DLP_ALL_UP);

	dlp_unpack(world, &ladder);
	dlp_ladder_renew(&ladder);
	dlp_pack(&renewed, &ladder);
	dlp_walk_add(&model->walk, &renewed);
}

struct dlp_ladder_board {
	const char *name;
	bool has_gate;
	u32 beat_us;
};

static const struct dlp_ladder_board dlp_ladder_boards[] = {
	{ "plain" },
	{ "kill line", .has_gate = true },
	{ "heartbeat", .beat_us = 2 * DLP_TICK_US },
};

KUNIT_ARRAY_PARAM_DESC(dlp_ladder_board, dlp_ladder_boards, name);

static void dlp_test_every_state(struct kunit *test)
{
	const struct dlp_ladder_board *board = test->param_value;
	struct dlp_model model = { .spec = {
		.has_gate = board->has_gate,
		.beat_us = board->beat_us,
		.head_start_us = DLP_TICK_US,
		.retry_us = DLP_TICK_US,
		.rest_us = DLP_TICK_US,
		.tries = 2,
	} };
	struct dlp_world start = { .silent = 3 };
	const struct dlp_world *world;
	struct dlp_ladder ladder = { };

	dlp_walk_init(&model.walk, test, sizeof(start));
	dlp_walk_add(&model.walk, &start);

	/* A bootloader has left a picture on show. */
	for (int id = 0; id < DLP_NUM_RUNGS; id++)
		dlp_ladder_doubt(&ladder, id);
	dlp_pack(&start, &ladder);
	start.up = DLP_ALL_UP;
	dlp_walk_add(&model.walk, &start);

	while ((world = dlp_walk_next(&model.walk)))
		dlp_visit(&model, world);

	dlp_walk_end(&model.walk);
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

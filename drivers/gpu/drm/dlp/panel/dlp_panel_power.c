// SPDX-License-Identifier: GPL-2.0-only
/*
 * The real-time thread that takes the steps which dlp_panel_ladder.c decides on.
 * Every request and every fault only changes what is wanted or known, and kicks it.
 *
 * While the mirrors may be landed, the thread waits for nothing but its lines. It
 * takes no mutex, and leaves the backlight, the counting and the log to others.
 */

#include <linux/cleanup.h>

#include "dlp_panel_device.h"
#include "dlp_panel_light.h"
#include "dlp_panel_loader.h"
#include "dlp_panel_power.h"
#include "dlp_panel_spell.h"
#include "dlp_panel_trace.h"

/* Enough for a backlight that is only a register, and a small part of the time to park. */
#define DLP_HEAD_START_US	200
#define DLP_RETRY_US		2000
#define DLP_REST_US		100000
#define DLP_TRIES		16

static void dlp_panel_judge_heat(struct dlp_panel *panel)
{
	enum dlp_temp_verdict verdict = DLP_TEMP_OK;

	if (panel->temp && panel->goal >= DLP_GOAL_HELD)
		verdict = dlp_temp_verdict(panel->temp);
	if (verdict == panel->verdict)
		return;

	panel->verdict = verdict;
	if (verdict == DLP_TEMP_HOT)
		dlp_panel_record(panel, DLP_FAULT_HOT);
	else if (verdict == DLP_TEMP_COLD)
		dlp_panel_record(panel, DLP_FAULT_COLD);
	else if (verdict == DLP_TEMP_FAULT)
		dlp_panel_record(panel, DLP_FAULT_SENSOR);
	else if (verdict == DLP_TEMP_LIGHT)
		dlp_panel_raise(panel, DLP_FAULT_LIGHT, DLP_NO_ALARM);
}

/* The bridge's goal, as far as a fault and a request to park allow it. */
static enum dlp_goal dlp_panel_allowed_goal(const struct dlp_panel *panel)
{
	if (panel->barred)
		return DLP_GOAL_OFF;

	return panel->park && panel->goal > DLP_GOAL_POWERED ? DLP_GOAL_POWERED : panel->goal;
}

static struct dlp_ladder_facts dlp_panel_look(struct dlp_panel *panel, ktime_t now)
{
	bool stale = panel->stale_at && now >= panel->stale_at;
	struct dlp_ladder_facts facts;

	dlp_panel_judge_heat(panel);
	if (stale && !__test_and_set_bit(DLP_FAULT_WATCHDOG, &panel->faults.standing))
		dlp_panel_record(panel, DLP_FAULT_WATCHDOG);

	facts = (struct dlp_ladder_facts) {
		.goal = dlp_panel_allowed_goal(panel),
		.picture = panel->has_picture && !stale,
		.temperature_ok = panel->verdict == DLP_TEMP_OK,
		.alarm = panel->alarm,
		.news = panel->news,
	};
	panel->alarm = DLP_NO_ALARM;

	return facts;
}

static enum dlp_outcome dlp_panel_move(struct dlp_panel *panel, struct dlp_step *step)
{
	if (step->rung == DLP_RUNG_GATE)
		return dlp_light_move_gate(panel, step);
	if (step->rung == DLP_RUNG_LIGHT)
		return dlp_light_move(panel, step);

	/* The last spell must have been counted before the next one begins. */
	if (step->rung == DLP_RUNG_CHECK && step->up && !dlp_duty_is_idle(panel->duty)) {
		step->until = ktime_add_us(ktime_get(), DLP_REST_US);
		return DLP_PENDING;
	}

	return panel->ops->move[step->rung] ? panel->ops->move[step->rung](panel, step) : DLP_DONE;
}

static void dlp_panel_take_step(struct dlp_panel *panel, struct dlp_step *step)
{
	static const char * const names[DLP_NUM_RUNGS][2] = {
		[DLP_RUNG_SUPPLY] = { "unpowered", NULL },
		[DLP_RUNG_RESET] = { NULL, "powered" },
		[DLP_RUNG_MIRRORS] = { "parked", "unparked" },
		[DLP_RUNG_LIGHT] = { "dark", "lit" },
	};
	enum dlp_outcome outcome = DLP_DONE;
	bool gave_up;

	if (step->action == DLP_BEAT)
		dlp_loader_beat(panel);
	else
		outcome = dlp_panel_move(panel, step);

	if (step->action == DLP_MOVE && outcome == DLP_DONE) {
		if (!step->up && step->rung <= DLP_RUNG_MIRRORS)
			dlp_spell_end(panel);
		if (names[step->rung][step->up])
			trace_dlp_step(panel->dev, names[step->rung][step->up]);
	}

	guard(spinlock)(&panel->lock);

	dlp_ladder_done(&panel->spec, &panel->ladder, step, outcome, ktime_get());
	if (step->action != DLP_MOVE)
		return;

	gave_up = panel->ladder.rung[step->rung].failures == panel->spec.tries;
	if (step->rung == DLP_RUNG_LIGHT && gave_up)
		dlp_panel_raise(panel, DLP_FAULT_LIGHT, DLP_NO_ALARM);
	else if (outcome == DLP_FAILED && gave_up)
		dlp_panel_raise(panel, DLP_FAULT_LINE, DLP_NO_ALARM);
}

/* Answers those who wait, and returns the end of the thread's own wait. */
static ktime_t dlp_panel_pause(struct dlp_panel *panel, const struct dlp_step *step, ktime_t now)
{
	if (step->at_rest && panel->answered != panel->asked) {
		panel->answered = panel->asked;
		wake_up_all(&panel->progress);
	}

	if (panel->ladder.rung[DLP_RUNG_GATE].position == DLP_UP)
		panel->faults.standing &= ~(BIT(DLP_FAULT_LINE) | BIT(DLP_FAULT_LIGHT));

	/* The time that it takes to put a picture on show is not the compositor's. */
	if (step->at_rest && panel->watchdog_ms && !panel->stale_at)
		panel->stale_at = ktime_add_ms(now, panel->watchdog_ms);

	return panel->stale_at > now ? min(step->until, panel->stale_at) : step->until;
}

static ktime_t dlp_panel_run(struct dlp_thread *thread)
{
	struct dlp_panel *panel = container_of(thread, struct dlp_panel, thread);
	struct dlp_ladder_facts facts;
	struct dlp_step step = { };
	ktime_t now = ktime_get();

	scoped_guard(spinlock, &panel->lock) {
		facts = dlp_panel_look(panel, now);
		step = dlp_ladder_next(&panel->spec, &panel->ladder, &facts, now);
		dlp_panel_report_soon(panel, step.at_rest);
		if (step.action == DLP_WAIT)
			return dlp_panel_pause(panel, &step, now);
		if (step.action == DLP_MOVE)
			panel->news &= ~BIT(step.rung);
	}

	dlp_panel_take_step(panel, &step);

	return 0;
}

static bool dlp_panel_has_answered(struct dlp_panel *panel, unsigned long request)
{
	guard(spinlock)(&panel->lock);

	return (long)(panel->answered - request) >= 0;
}

static void dlp_panel_wait_for_steps(struct dlp_panel *panel)
{
	unsigned long request;

	spin_lock(&panel->lock);
	request = ++panel->asked;
	spin_unlock(&panel->lock);

	dlp_thread_kick(&panel->thread);
	wait_event(panel->progress, dlp_panel_has_answered(panel, request));
}

/* Waits until the DMD is as near to what is wanted as it will soon get. */
void dlp_panel_settle(struct dlp_panel *panel)
{
	dlp_panel_wait_for_steps(panel);
	flush_work(&panel->book);
	flush_work(&panel->faults.report);
}

/* Returns false if that changes nothing. */
static bool dlp_panel_want(struct dlp_panel *panel, enum dlp_goal goal, bool has_picture)
{
	bool news;

	guard(spinlock)(&panel->lock);

	/* A new modeset, or a new hold, tries everything again. */
	if (panel->goal == DLP_GOAL_OFF && goal != DLP_GOAL_OFF) {
		panel->barred = false;
		panel->faults.standing = 0;
		dlp_ladder_renew(&panel->ladder);
	}

	if (goal != DLP_GOAL_SHOWING) {
		panel->watchdog_ms = 0;
		panel->stale_at = 0;
	}

	news = goal != panel->goal || has_picture != panel->has_picture;
	panel->goal = goal;
	panel->has_picture = has_picture;

	return news;
}

/*
 * Sets the goal and the loader's picture, and waits for the DMD to follow. With
 * no picture the mirrors are parked, and the last one's memory may then be reused.
 */
void dlp_panel_request(struct dlp_panel *panel, enum dlp_goal goal,
		       const struct dlp_picture *picture)
{
	lockdep_assert_held(&panel->request_lock);

	if (picture)
		dlp_duty_replace(panel->duty, picture);

	/* One picture after another is no news, and must not wait for a fault to be handled. */
	if (dlp_panel_want(panel, goal, picture) || !picture)
		dlp_panel_settle(panel);

	if (!picture)
		dlp_duty_forget(panel->duty);
}

/*
 * Parks the mirrors on the way down. This does not wait for their wear to be counted,
 * so the last picture's memory stays in use until the next dlp_panel_request().
 */
void dlp_panel_request_park(struct dlp_panel *panel)
{
	lockdep_assert_held(&panel->request_lock);

	dlp_panel_want(panel, DLP_GOAL_POWERED, false);
	dlp_panel_wait_for_steps(panel);
}

/* What has failed so far gets a last chance, since nobody will try again. */
static void dlp_panel_let_go(void *data)
{
	struct dlp_panel *panel = data;

	scoped_guard(spinlock, &panel->lock)
		dlp_ladder_renew(&panel->ladder);

	guard(mutex)(&panel->request_lock);
	dlp_panel_request(panel, DLP_GOAL_OFF, NULL);
}

/* Until dlp_panel_take_over(), faults are only noted. */
int dlp_panel_power_init(struct dlp_panel *panel)
{
	panel->spec = (struct dlp_ladder_spec) {
		.head_start_us = DLP_HEAD_START_US,
		.retry_us = DLP_RETRY_US,
		.rest_us = DLP_REST_US,
		.tries = DLP_TRIES,
	};

	spin_lock_init(&panel->lock);
	init_waitqueue_head(&panel->progress);
	dlp_thread_init(&panel->thread, dlp_panel_run);

	return devm_mutex_init(panel->dev, &panel->request_lock) ?: devm_dlp_faults_init(panel);
}

/* Leaves the DMD off, in order, whatever a bootloader has done with it. */
int dlp_panel_take_over(struct dlp_panel *panel)
{
	struct device *dev = panel->dev;
	enum dlp_rung rung;
	int ret;

	for (rung = 0; rung < DLP_NUM_RUNGS; rung++)
		dlp_ladder_doubt(&panel->ladder, rung);

	ret = devm_dlp_spell_init(panel) ?:
	      dlp_loader_take_over(panel) ?:
	      devm_dlp_thread_start(dev, &panel->thread, "dlp-panel", DLP_THREAD_URGENT) ?:
	      devm_add_action_or_reset(dev, dlp_panel_let_go, panel);
	if (ret)
		return ret;

	dlp_panel_settle(panel);

	/* With the rails up the thread must stay, to go on trying. */
	if (READ_ONCE(panel->faults.count[DLP_FAULT_LINE]) && !READ_ONCE(panel->loader.supply_on))
		return dev_err_probe(dev, panel->faults.line_error, "%s-gpios cannot be driven\n",
				     panel->faults.line);

	return 0;
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The real-time thread that takes the steps which dlp_rails_sequence.c decides on.
 * It waits for nothing but its own lines, and never calls a regulator.
 */

#include <linux/cleanup.h>
#include <linux/dlp/line.h>
#include <linux/interrupt.h>
#include <linux/regulator/consumer.h>

#include "dlp_rails_report.h"
#include "dlp_rails_thread.h"

/* Returns 1 if the power is failing, 0 if it is not, or an error. */
static int dlp_rails_read_power(struct dlp_rails *rails)
{
	int failing = dlp_line_get(rails->power_fail);

	if (failing >= 0)
		WRITE_ONCE(rails->power_failing, failing);

	return failing;
}

static void dlp_rails_look(struct dlp_rails *rails, struct dlp_rails_facts *facts)
{
	enum dlp_rail_id id;
	int good;

	/* An emergency would take good rails from under mirrors that a dead bus cannot park. */
	if (dlp_rails_read_power(rails) < 0)
		facts->rail[DLP_VDD].line = DLP_SENSE_LOST;
	facts->power_failing |= READ_ONCE(rails->power_failing);

	for (id = 0; id < DLP_NUM_RAILS; id++) {
		if (!rails->good[id])
			continue;

		good = dlp_line_get(rails->good[id]);
		facts->rail[id].line = good < 0 ? DLP_SENSE_LOST : DLP_SENSE_KNOWN;
		facts->rail[id].good = good > 0;
	}

	dlp_meter_look(&rails->meter, facts);
}

static void dlp_rails_warn(struct dlp_rails *rails, enum dlp_rails_trouble trouble)
{
	struct regulator_dev *rdev = READ_ONCE(rails->rdev);
	unsigned long event = REGULATOR_EVENT_REGULATION_OUT;

	if (trouble == DLP_RAILS_POWER)
		event = REGULATOR_EVENT_UNDER_VOLTAGE_WARN;
	else if (trouble == DLP_RAILS_BLIND)
		event = REGULATOR_EVENT_FAIL;

	if (rdev)
		regulator_notifier_call_chain(rdev, event, NULL);
}

static void dlp_rails_take_step(struct dlp_rails *rails, const struct dlp_rails_step *step)
{
	int ret = 0;

	if (step->action == DLP_RAILS_DRIVE)
		ret = dlp_output_set(&rails->enable[step->line], step->on);
	else if (step->action == DLP_RAILS_MEASURE)
		dlp_meter_forget(&rails->meter);
	else
		dlp_rails_warn(rails, rails->state.fault.trouble);

	if (ret && rails->state.failures == rails->spec.tries - 1)
		dlp_rails_report_line(rails, step->line, ret);

	guard(spinlock)(&rails->lock);
	dlp_rails_done(&rails->spec, &rails->state, step, !ret, ktime_get());
}

/*
 * The chip behind the lines may have stopped working while the rails were off, as in a
 * resume that failed. Rails that are started through it could not be confirmed off again.
 */
static void dlp_rails_confirm_off(struct dlp_rails *rails)
{
	static const enum dlp_rail_id order[] = { DLP_VBIAS, DLP_VRESET, DLP_VOFFSET, DLP_OEZ };
	unsigned int i;
	int ret = 0;

	for (i = 0; i < ARRAY_SIZE(order) && !ret; i++) {
		ret = dlp_output_set(&rails->enable[order[i]], false);
		if (ret && !rails->line_error)
			dlp_rails_report_line(rails, order[i], ret);
	}

	guard(spinlock)(&rails->lock);
	rails->line_error = ret;
}

static bool dlp_rails_all_read(const struct dlp_rails_facts *facts)
{
	enum dlp_rail_id id;

	for (id = 0; id < DLP_NUM_RAILS; id++) {
		if (facts->rail[id].adc == DLP_SENSE_PENDING)
			return false;
	}

	return true;
}

static bool dlp_rails_can_watch(const struct dlp_rails *rails)
{
	enum dlp_rail_id id;

	for (id = 0; id < DLP_NUM_RAILS; id++) {
		if (rails->good[id])
			return true;
	}

	return rails->power_fail || rails->meter.present;
}

/* Answers the questions up to @asked, and returns the end of the wait. */
static ktime_t dlp_rails_pause(struct dlp_rails *rails, const struct dlp_rails_step *step,
			       const struct dlp_rails_facts *facts, unsigned long asked)
{
	unsigned long watch = step->watch;
	/* Each reading brings a look at the lines, so with an ADC the timer is only a fallback. */
	u32 poll_us = rails->meter.present ? 2 * step->watch_us : step->watch_us;

	scoped_guard(spinlock, &rails->lock) {
		if (asked == rails->asked && dlp_rails_all_read(facts))
			rails->checking = false;
		if (rails->checking && (!watch || rails->state.phase == DLP_RAILS_FALLING))
			watch = DLP_ALL_RAILS;
		/* An ADC that has stopped converting may need a change of channel to go on. */
		if (rails->state.phase == DLP_RAILS_FALLING && step->at_rest)
			watch = DLP_ALL_RAILS;

		rails->seen = *facts;
		rails->at_rest = step->at_rest;
		rails->answered = asked;
		if (rails->logic_held && rails->state.phase == DLP_RAILS_OFF)
			queue_work(system_dfl_wq, &rails->hold);
	}

	dlp_meter_watch(&rails->meter, watch, step->watch_us);
	wake_up_all(&rails->progress);

	if (!watch || !dlp_rails_can_watch(rails))
		return step->until;

	return min(step->until, ktime_add_us(ktime_get(), poll_us));
}

ktime_t dlp_rails_run(struct dlp_thread *thread)
{
	struct dlp_rails *rails = container_of(thread, struct dlp_rails, thread);
	const struct dlp_rails_state before = rails->state;
	struct dlp_rails_facts facts = { };
	struct dlp_rails_step step;
	unsigned long asked;

	spin_lock(&rails->lock);
	asked = rails->asked;
	facts.wanted = rails->wanted;
	facts.power_failing = rails->closed;
	spin_unlock(&rails->lock);

	if (before.phase == DLP_RAILS_OFF && !facts.wanted && asked != rails->answered)
		dlp_rails_confirm_off(rails);

	dlp_rails_look(rails, &facts);

	spin_lock(&rails->lock);
	step = dlp_rails_next(&rails->spec, &rails->state, &facts, ktime_get());
	rails->at_rest &= rails->state.phase == before.phase;
	spin_unlock(&rails->lock);

	if (step.action != DLP_RAILS_WAIT)
		dlp_rails_take_step(rails, &step);

	dlp_rails_report_change(rails, &before, &facts);

	return step.action == DLP_RAILS_WAIT ? dlp_rails_pause(rails, &step, &facts, asked) : 0;
}

static irqreturn_t dlp_rails_good_irq(int irq, void *data)
{
	struct dlp_rails *rails = data;

	dlp_thread_kick(&rails->thread);

	return IRQ_HANDLED;
}

/* The thread may be waiting for a slow bus, so the consumer is warned from here too. */
static irqreturn_t dlp_rails_power_irq(int irq, void *data)
{
	struct dlp_rails *rails = data;
	bool on;

	dlp_thread_kick(&rails->thread);

	scoped_guard(spinlock, &rails->lock)
		on = rails->state.phase == DLP_RAILS_ON;
	if (on && dlp_rails_read_power(rails) > 0)
		dlp_rails_warn(rails, DLP_RAILS_POWER);

	return IRQ_HANDLED;
}

/* Returns the interrupt, or 0 for a line without one, which is still polled. */
static int dlp_rails_request_irq(struct dlp_rails *rails, struct gpio_desc *line, bool on_active,
				 irq_handler_t handler)
{
	unsigned long edge;
	int irq, ret;

	irq = line ? gpiod_to_irq(line) : -ENXIO;
	if (irq < 0)
		return irq == -EPROBE_DEFER ? irq : 0;

	edge = on_active == !gpiod_is_active_low(line) ? IRQF_TRIGGER_RISING : IRQF_TRIGGER_FALLING;
	ret = devm_request_threaded_irq(rails->dev, irq, NULL, handler, edge | IRQF_ONESHOT,
					dev_name(rails->dev), rails);
	if (ret)
		return dev_err_probe(rails->dev, ret, "cannot request interrupt %d\n", irq);

	return irq;
}

int dlp_rails_request_irqs(struct dlp_rails *rails)
{
	enum dlp_rail_id id;
	int ret;

	ret = dlp_rails_request_irq(rails, rails->power_fail, true, dlp_rails_power_irq);
	rails->power_irq = ret;
	for (id = 0; ret >= 0 && id < DLP_NUM_RAILS; id++)
		ret = dlp_rails_request_irq(rails, rails->good[id], false, dlp_rails_good_irq);

	return min(ret, 0);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decides whether the DMD may show a picture, and tells the client. Nothing here
 * sleeps or prints: what others should hear is left in &struct dlp_news.
 */

#include <linux/cleanup.h>
#include <linux/export.h>

#include "dlp_temp.h"
#include "dlp_temp_array.h"
#include "dlp_temp_verdict.h"

#define DLP_CRIT_HYST_MC	5000
/* This many failed readings in a row are a fault. Until then the last one stands. */
#define DLP_MAX_FAILURES	3
/* A backlight gets this long to take a new level. An update that fails is repeated meanwhile. */
#define DLP_LIGHT_PATIENCE_MS	500

#define DLP_HOT_ALARMS	(BIT(DLP_ALARM_CRIT) | BIT(DLP_ALARM_WINDOW_CRIT) | \
			 BIT(DLP_ALARM_DELTA_CRIT))
#define DLP_COLD_ALARMS	(BIT(DLP_ALARM_LCRIT) | BIT(DLP_ALARM_WINDOW_LCRIT))

static void dlp_alarm_set(struct dlp_temp *temp, enum dlp_alarm alarm, bool on, int mc)
{
	if (test_bit(alarm, &temp->alarms) == on)
		return;

	__assign_bit(alarm, &temp->alarms, on);
	__set_bit(alarm, &temp->news.changed);
	if (on) {
		__set_bit(alarm, &temp->news.raised);
		temp->news.mc[alarm] = mc;
	}
}

static void dlp_alarm_above(struct dlp_temp *temp, enum dlp_alarm alarm, int mc, int limit_mc,
			    int hysteresis_mc)
{
	if (mc >= limit_mc || mc < limit_mc - hysteresis_mc)
		dlp_alarm_set(temp, alarm, mc >= limit_mc, mc);
}

static void dlp_alarm_below(struct dlp_temp *temp, enum dlp_alarm alarm, int mc, int limit_mc)
{
	if (mc < limit_mc || mc >= limit_mc + DLP_HYSTERESIS_MC)
		dlp_alarm_set(temp, alarm, mc < limit_mc, mc);
}

static void dlp_verdict_check_array(struct dlp_temp *temp)
{
	const struct dlp_heat_part *part = temp->part;
	int lit_mc = dlp_temp_lit_mc(temp, temp->light.level);
	int coolest_mc = dlp_temp_coolest_mc(temp);

	dlp_alarm_below(temp, DLP_ALARM_LCRIT, coolest_mc, part->lowest_mc);
	if (dlp_has_cold_range(part))
		dlp_alarm_below(temp, DLP_ALARM_MIN, coolest_mc, part->long_term_mc);
	dlp_alarm_above(temp, DLP_ALARM_MAX, dlp_temp_array_mc(temp, 0), dlp_temp_max_mc(temp),
			DLP_HYSTERESIS_MC);

	/* Turning the light off cools the array at once, so both sides assume that it is on. */
	if (lit_mc >= temp->crit_mc)
		dlp_alarm_set(temp, DLP_ALARM_CRIT, true, lit_mc);
	else if (dlp_temp_lit_mc(temp, temp->light.chosen) < temp->crit_mc - temp->crit_hyst_mc)
		dlp_alarm_set(temp, DLP_ALARM_CRIT, false, lit_mc);
}

static void dlp_verdict_check_window(struct dlp_temp *temp)
{
	const struct dlp_heat_part *part = temp->part;
	int mc = temp->reading.window_mc;

	dlp_alarm_below(temp, DLP_ALARM_WINDOW_LCRIT, mc, part->lowest_mc);
	dlp_alarm_above(temp, DLP_ALARM_WINDOW_CRIT, mc, part->window_mc, DLP_DIM_MARGIN_MC);
	dlp_alarm_above(temp, DLP_ALARM_DELTA_CRIT, dlp_temp_delta_mc(temp), part->window_delta_mc,
			DLP_HYSTERESIS_MC);
}

static enum dlp_temp_verdict dlp_verdict_of(const struct dlp_temp *temp)
{
	if (test_bit(DLP_ALARM_FAULT, &temp->alarms))
		return DLP_TEMP_FAULT;
	if (temp->alarms & DLP_HOT_ALARMS)
		return DLP_TEMP_HOT;
	if (temp->alarms & DLP_COLD_ALARMS)
		return DLP_TEMP_COLD;
	if (temp->light.unconfirmed_since &&
	    ktime_ms_delta(ktime_get(), temp->light.unconfirmed_since) >= DLP_LIGHT_PATIENCE_MS)
		return DLP_TEMP_LIGHT;

	return temp->valid ? DLP_TEMP_OK : DLP_TEMP_PENDING;
}

static void dlp_verdict_give(struct dlp_temp *temp)
{
	enum dlp_temp_verdict verdict;

	if (temp->valid)
		dlp_verdict_check_array(temp);
	if (temp->valid && temp->window)
		dlp_verdict_check_window(temp);

	verdict = dlp_verdict_of(temp);
	if (verdict == temp->verdict)
		return;

	WRITE_ONCE(temp->verdict, verdict);
	if (temp->client)
		temp->client->changed(temp->client);
}

static void dlp_verdict_believe(struct dlp_temp *temp, const struct dlp_reading *reading)
{
	ktime_t now = ktime_get();
	int mc;

	temp->reading = *reading;
	mc = dlp_temp_coolest_mc(temp);
	if (temp->valid && mc >= temp->part->lowest_mc && mc < temp->part->long_term_mc)
		temp->cold_ns += ktime_to_ns(ktime_sub(now, temp->heard_at));

	temp->valid = true;
	temp->heard_at = now;
	temp->failures = 0;
	dlp_alarm_set(temp, DLP_ALARM_FAULT, false, 0);
}

static void dlp_verdict_fail(struct dlp_temp *temp, int error)
{
	temp->valid = false;
	if (!test_bit(DLP_ALARM_FAULT, &temp->alarms))
		temp->news.error = error;

	dlp_alarm_set(temp, DLP_ALARM_FAULT, true, 0);
}

/*
 * A sensor may sleep while nothing is to be shown. Once a picture waits for it, its silence
 * counts as any other does, so it has until dlp_verdict_expire() to wake.
 */
static void dlp_verdict_sleep(struct dlp_temp *temp)
{
	bool wanted = temp->client && temp->client->has_picture(temp->client);

	if (temp->light.device ? temp->light.lit : wanted && temp->valid) {
		dlp_verdict_fail(temp, -EAGAIN);
		return;
	}

	temp->valid = false;
	if (!wanted) {
		temp->heard_at = ktime_get();
		dlp_alarm_set(temp, DLP_ALARM_FAULT, false, 0);
	}
}

/* @error is that of dlp_sensor_read(). */
void dlp_verdict_take(struct dlp_temp *temp, int error, const struct dlp_reading *reading)
{
	guard(spinlock)(&temp->lock);

	if (!error) {
		dlp_verdict_believe(temp, reading);
	} else if (error != -EINPROGRESS || temp->valid) {
		temp->failures = min(temp->failures + 1, DLP_MAX_FAILURES);
		if (temp->failures == DLP_MAX_FAILURES && error == -EAGAIN)
			dlp_verdict_sleep(temp);
		else if (temp->failures == DLP_MAX_FAILURES)
			dlp_verdict_fail(temp, error);
	}

	dlp_verdict_give(temp);
}

/* Makes a fault of a sensor that has been silent for too long. Returns when to call again. */
ktime_t dlp_verdict_expire(struct dlp_temp *temp)
{
	ktime_t now = ktime_get(), due;

	guard(spinlock)(&temp->lock);

	due = temp->watching ? ktime_add_ms(temp->heard_at, DLP_STALE_MS) : KTIME_MAX;
	if (ktime_before(now, due))
		return due;

	dlp_verdict_fail(temp, -ETIME);
	dlp_verdict_give(temp);

	return ktime_add_ms(now, DLP_STALE_MS);
}

/* Either way there is no reading now, and the silence up to now is no fault. */
void dlp_verdict_set_watching(struct dlp_temp *temp, bool watching)
{
	guard(spinlock)(&temp->lock);

	temp->watching = watching;
	temp->valid = false;
	temp->failures = 0;
	temp->heard_at = ktime_get();
	dlp_verdict_give(temp);
}

/**
 * dlp_temp_verdict() - whether the DMD may show a picture
 * @temp: from devm_dlp_temp_attach()
 *
 * Context: any.
 * Return: %DLP_TEMP_OK, or why not.
 */
enum dlp_temp_verdict dlp_temp_verdict(struct dlp_temp *temp)
{
	return READ_ONCE(temp->verdict);
}
EXPORT_SYMBOL_GPL(dlp_temp_verdict);

void dlp_verdict_init(struct dlp_temp *temp)
{
	spin_lock_init(&temp->lock);
	temp->crit_mc = temp->part->highest_mc;
	temp->crit_hyst_mc = DLP_CRIT_HYST_MC;
	temp->derated_mc = temp->part->derated_mc;
	temp->verdict = DLP_TEMP_PENDING;
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The two rungs of the light. A backlight may take a period of its PWM to switch,
 * or hang on its bus, so it is called on a thread of its own.
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/dlp/backlight.h>
#include <linux/dlp/line.h>
#include <linux/dlp/link.h>
#include <linux/dlp/property.h>

#include "dlp_panel_device.h"
#include "dlp_panel_light.h"

/* A backlight that takes longer than this has hung. */
#define DLP_LIGHT_MS		250
#define DLP_MAX_LIGHT_OFF_US	1000000

/*
 * backlight_enable() unblanks the light before it waits for an update that is under way.
 * That update would then light the DMD, unseen by the temperature driver and undimmed.
 */
static int dlp_light_enable(struct dlp_light *light)
{
	guard(mutex)(&light->backlight->ops_lock);

	/* If darkness has been asked for meanwhile, nobody waits for this answer any more. */
	return READ_ONCE(light->on) ? backlight_enable(light->backlight) : 0;
}

static ktime_t dlp_light_run(struct dlp_thread *thread)
{
	struct dlp_panel *panel = container_of(thread, struct dlp_panel, light.thread);
	struct dlp_light *light = &panel->light;
	unsigned long asked;
	bool on, news;
	int ret;

	spin_lock(&panel->lock);
	asked = light->asked;
	on = light->on;
	spin_unlock(&panel->lock);

	if (asked == light->answered)
		return KTIME_MAX;

	ret = on ? dlp_light_enable(light) : backlight_disable(light->backlight);
	if (!ret && !on && light->off_us)
		fsleep(light->off_us);

	spin_lock(&panel->lock);
	light->answered = asked;
	news = ret && !light->error;
	light->error = ret;
	panel->news |= BIT(DLP_RUNG_LIGHT);
	spin_unlock(&panel->lock);
	dlp_thread_kick(&panel->thread);

	if (news)
		dev_err_ratelimited(panel->dev, "cannot switch the light: %pe\n", ERR_PTR(ret));

	return KTIME_MAX;
}

/* Asking again gives no more time to a backlight that has hung, or keeps failing to go off. */
static bool dlp_light_has_had_its_time(const struct dlp_light *light, bool up, ktime_t now)
{
	if (light->answered != light->asked)
		return now >= light->answer_by;

	return light->error && !light->on && !up;
}

enum dlp_outcome dlp_light_move(struct dlp_panel *panel, struct dlp_step *step)
{
	struct dlp_light *light = &panel->light;
	ktime_t now = ktime_get();

	guard(spinlock)(&panel->lock);

	if (!step->resumed) {
		if (!dlp_light_has_had_its_time(light, step->up, now))
			light->answer_by = ktime_add_us(now, DLP_LIGHT_MS * USEC_PER_MSEC +
							light->off_us);

		/* A light that is slower than the retries would never catch up with them. */
		if (light->answered == light->asked || light->on != step->up)
			light->asked++;
		WRITE_ONCE(light->on, step->up);
		dlp_thread_kick(&light->thread);
	}

	if (light->answered == light->asked)
		return light->error ? DLP_FAILED : DLP_DONE;

	step->until = light->answer_by;

	return now < light->answer_by ? DLP_PENDING : DLP_REFUSED;
}

enum dlp_outcome dlp_light_move_gate(struct dlp_panel *panel, struct dlp_step *step)
{
	return dlp_panel_drive(panel, &panel->light.kill, !step->up) ? DLP_FAILED : DLP_DONE;
}

int dlp_panel_get_light(struct dlp_panel *panel)
{
	struct dlp_light *light = &panel->light;
	struct device *dev = panel->dev;
	int ret;

	light->backlight = dlp_depend_on_backlight(dev);
	if (!light->backlight)
		return dev_err_probe(dev, -EINVAL, "backlight is missing\n");

	ret = PTR_ERR_OR_ZERO(light->backlight) ?:
	      devm_dlp_output_get(dev, &light->kill, "light-kill", false) ?:
	      dlp_property_u32_optional(dev, "ti,light-off-us", 0, DLP_MAX_LIGHT_OFF_US,
					&light->off_us);
	if (ret)
		return ret;

	panel->spec.has_gate = light->kill.gpio;
	dlp_thread_init(&light->thread, dlp_light_run);

	return devm_dlp_backlight_claim(dev, light->backlight) ?:
	       devm_dlp_thread_start(dev, &light->thread, "dlp-light", DLP_THREAD_SLOW);
}

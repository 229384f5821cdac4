// SPDX-License-Identifier: GPL-2.0-only
/*
 * The two rungs of the light. A backlight may take a period of its PWM to switch,
 * or hang on its bus, so it is called on a thread of its own.
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/delay.h>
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
static int dlp_light_enable(struct backlight_device *backlight)
{
	guard(mutex)(&backlight->ops_lock);

	return backlight_enable(backlight);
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

	ret = on ? dlp_light_enable(light->backlight) : backlight_disable(light->backlight);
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

enum dlp_outcome dlp_light_move(struct dlp_panel *panel, struct dlp_step *step)
{
	struct dlp_light *light = &panel->light;
	ktime_t now = ktime_get();

	guard(spinlock)(&panel->lock);

	if (!step->resumed) {
		/* A backlight that has hung gets no more time for being asked again. */
		if (light->answered == light->asked || now < light->answer_by)
			light->answer_by = ktime_add_us(now, DLP_LIGHT_MS * USEC_PER_MSEC +
							light->off_us);

		light->on = step->up;
		light->asked++;
		dlp_thread_kick(&light->thread);
	}

	if (light->answered == light->asked)
		return light->error ? DLP_FAILED : DLP_DONE;

	step->until = light->answer_by;

	return now < light->answer_by ? DLP_PENDING : DLP_REFUSED;
}

enum dlp_outcome dlp_light_move_gate(struct dlp_panel *panel, struct dlp_step *step)
{
	return dlp_panel_drive(panel, panel->light.kill, "light-kill", !step->up) ? DLP_FAILED :
										      DLP_DONE;
}

/*
 * The backlight core blanks a light when the last display that it counts for it
 * is blanked, and Linux 6.12 counts every fbdev for every light. So the DMD is
 * counted too, as a display that never is.
 */
static void dlp_light_count_display(struct backlight_device *backlight, int count)
{
	guard(mutex)(&backlight->ops_lock);
	backlight->use_count += count;
}

static void dlp_light_release(void *backlight)
{
	dlp_light_count_display(backlight, -1);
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
	      dlp_property_gpio(dev, "light-kill", GPIOD_ASIS, false, &light->kill) ?:
	      dlp_property_u32_optional(dev, "ti,light-off-us", 0, DLP_MAX_LIGHT_OFF_US,
					&light->off_us);
	if (ret)
		return ret;

	panel->spec.has_gate = light->kill;
	dlp_thread_init(&light->thread, dlp_light_run);
	dlp_light_count_display(light->backlight, 1);

	return devm_add_action_or_reset(dev, dlp_light_release, light->backlight) ?:
	       devm_dlp_thread_start(dev, &light->thread, "dlp-light", DLP_THREAD_SLOW);
}

// SPDX-License-Identifier: GPL-2.0-only
/* A DMD as its bridge sees it: a panel, which is also told of each picture. */

#include <linux/cleanup.h>
#include <linux/export.h>

#include "dlp_panel_device.h"
#include "dlp_panel_modes.h"
#include "dlp_panel_power.h"

/* A fault leaves the panel dark, but as prepared and enabled as it was asked to be. */
static int dlp_panel_go(struct drm_panel *base, enum dlp_goal goal)
{
	struct dlp_panel *panel = to_dlp_panel(base);

	guard(mutex)(&panel->request_lock);
	dlp_panel_request(panel, goal, NULL);

	return 0;
}

static int dlp_panel_enable(struct drm_panel *base)
{
	return dlp_panel_go(base, DLP_GOAL_SHOWING);
}

static int dlp_panel_prepare(struct drm_panel *base)
{
	return dlp_panel_go(base, DLP_GOAL_POWERED);
}

static int dlp_panel_disable(struct drm_panel *base)
{
	struct dlp_panel *panel = to_dlp_panel(base);

	guard(mutex)(&panel->request_lock);
	dlp_panel_request_park(panel);

	return 0;
}

static int dlp_panel_unprepare(struct drm_panel *base)
{
	return dlp_panel_go(base, DLP_GOAL_OFF);
}

const struct drm_panel_funcs dlp_panel_funcs = {
	.prepare = dlp_panel_prepare,
	.enable = dlp_panel_enable,
	.disable = dlp_panel_disable,
	.unprepare = dlp_panel_unprepare,
	.get_modes = dlp_panel_get_modes,
};

/**
 * dlp_panel_board() - a DMD's part, light sources and mounting
 * @base: a DMD
 *
 * Return: what its device tree says.
 */
const struct dlp_board *dlp_panel_board(struct drm_panel *base)
{
	return &to_dlp_panel(base)->board;
}
EXPORT_SYMBOL_GPL(dlp_panel_board);

/**
 * dlp_panel_set_controller() - let a chipset park the mirrors
 * @base: a DMD that is not prepared
 * @controller: the chipset
 * @light: its backlight. The DMD depends on that, so @controller outlasts it
 *
 * Return: 0, or -EINVAL if the DMD has another light, or rails of its own.
 */
int dlp_panel_set_controller(struct drm_panel *base, struct dlp_controller *controller,
			     struct backlight_device *light)
{
	struct dlp_panel *panel = to_dlp_panel(base);

	if (panel->loader.supply || panel->light.backlight != light)
		return -EINVAL;

	WRITE_ONCE(panel->controller, controller);

	return 0;
}
EXPORT_SYMBOL_GPL(dlp_panel_set_controller);

/**
 * dlp_panel_show() - the loader has a new picture
 * @base: an enabled DMD, which stays parked and dark until this is first called
 * @picture: what the loader plays from its next pass
 */
void dlp_panel_show(struct drm_panel *base, const struct dlp_picture *picture)
{
	struct dlp_panel *panel = to_dlp_panel(base);

	guard(mutex)(&panel->request_lock);
	dlp_panel_request(panel, panel->goal, picture);
}
EXPORT_SYMBOL_GPL(dlp_panel_show);

/**
 * dlp_panel_blank() - the loader's picture is no longer true
 * @base: a DMD, which is parked and dark until the next dlp_panel_show()
 * @why: is recorded
 */
void dlp_panel_blank(struct drm_panel *base, enum dlp_fault why)
{
	struct dlp_panel *panel = to_dlp_panel(base);

	/* The DMD goes dark at once, even if another request is still being waited for. */
	scoped_guard(spinlock, &panel->lock) {
		panel->has_picture = false;
		dlp_panel_record(panel, why);
	}
	dlp_thread_kick(&panel->thread);

	guard(mutex)(&panel->request_lock);
	dlp_panel_request(panel, panel->goal, NULL);
}
EXPORT_SYMBOL_GPL(dlp_panel_blank);

/**
 * dlp_panel_set_watchdog() - say that the picture is fresh, and for how long
 * @base: an enabled DMD
 * @ms: it goes dark after this long, until this is called again. 0 is forever
 */
void dlp_panel_set_watchdog(struct drm_panel *base, u32 ms)
{
	struct dlp_panel *panel = to_dlp_panel(base);
	bool was_running;

	guard(mutex)(&panel->request_lock);

	spin_lock(&panel->lock);
	was_running = !__test_and_clear_bit(DLP_FAULT_WATCHDOG, &panel->faults.standing) &&
		      panel->stale_at && ms == panel->watchdog_ms;
	panel->watchdog_ms = ms;
	panel->stale_at = was_running ? ktime_add_ms(ktime_get(), ms) : 0;
	spin_unlock(&panel->lock);

	/* The thread starts the time, once the picture is on show. */
	if (!was_running)
		dlp_panel_settle(panel);
}
EXPORT_SYMBOL_GPL(dlp_panel_set_watchdog);

/**
 * dlp_panel_loader_stopped() - whether the loader has parked mirrors that should be landed
 * @base: a DMD
 *
 * Return: 1 if it has, 0 if it has not, or -ENODEV if the board cannot tell. A line on an
 * expander is not read, since a request to park could have to wait for that transfer.
 */
int dlp_panel_loader_stopped(struct drm_panel *base)
{
	struct dlp_panel *panel = to_dlp_panel(base);
	struct gpio_desc *parked = panel->loader.parked;

	if (!parked || dlp_line_sleeps(parked))
		return -ENODEV;

	guard(spinlock)(&panel->lock);

	return panel->ladder.rung[DLP_RUNG_MIRRORS].position == DLP_UP &&
	       gpiod_get_value(parked) > 0;
}
EXPORT_SYMBOL_GPL(dlp_panel_loader_stopped);

/**
 * dlp_panel_epoch() - when the loader began its passes
 * @base: a DMD
 *
 * Context: any.
 * Return: the time at which the mirrors were last unparked.
 */
ktime_t dlp_panel_epoch(struct drm_panel *base)
{
	return ns_to_ktime(atomic64_read(&to_dlp_panel(base)->epoch_ns));
}
EXPORT_SYMBOL_GPL(dlp_panel_epoch);

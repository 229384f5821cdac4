// SPDX-License-Identifier: GPL-2.0-only
/*
 * A DLPC23x whose video comes by a cable, as on TI's evaluation modules. It is in
 * no encoder chain, so it looks at another driver's connector again and again, and
 * is on while that has a mode. It never changes that driver's state.
 *
 * The DMD depends on the controller, and this depends on the DMD. So it is a
 * device of its own, in the place that a SoC's display driver has behind a bridge.
 */

#include <linux/module.h>
#include <linux/platform_device.h>

#include <drm/drm_atomic.h>
#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_modeset_lock.h>

#include "dlpc23x_chip.h"
#include "dlpc23x_connectors.h"
#include "dlpc23x_follower.h"
#include "dlpc23x_modes.h"
#include "dlpc23x_output.h"

#define DLPC23X_FOLLOWER	"dlpc23x-follower"
#define DLPC23X_FOLLOW_MS	20

/**
 * struct dlpc23x_video - what a connector sends
 * @crtc: the source, or NULL if there is no video
 * @mode: its timings
 * @unplugged: the mode is still set, but the cable has been pulled
 * @running: the commit that asked for them has reached the hardware
 */
struct dlpc23x_video {
	struct drm_crtc *crtc;
	struct drm_display_mode mode;
	bool unplugged;
	bool running;
};

/**
 * struct dlpc23x_follower - a controller's view of a connector
 * @dlpc: the controller
 * @watch: on the connector
 * @work: looks at it
 * @video: the last that was seen
 * @mode: the board's for @video, or NULL if the controller cannot take it
 * @set_up: the controller has been set up for @video
 */
struct dlpc23x_follower {
	struct dlpc23x *dlpc;
	struct dlpc23x_watch watch;
	struct delayed_work work;
	struct dlpc23x_video video;
	const struct dlpc23x_mode *mode;
	bool set_up;
};

/* Neither lock is held while the other is waited for, so no commit is held up. */
static void dlpc23x_read_video(struct drm_connector *connector, struct dlpc23x_video *video)
{
	struct drm_modeset_lock *lock = &connector->dev->mode_config.connection_mutex;
	struct drm_crtc_state *state;
	struct drm_crtc *crtc;

	drm_modeset_lock(lock, NULL);
	crtc = connector->state ? connector->state->crtc : NULL;
	drm_modeset_unlock(lock);
	if (!crtc)
		return;

	drm_modeset_lock(&crtc->mutex, NULL);
	state = crtc->state;
	if (state->active) {
		video->crtc = crtc;
		video->unplugged = READ_ONCE(connector->status) == connector_status_disconnected;
		video->running = !state->commit || completion_done(&state->commit->hw_done) ||
				 !drm_atomic_crtc_needs_modeset(state);
		drm_mode_init(&video->mode, &state->mode);
	}
	drm_modeset_unlock(&crtc->mutex);
}

/* The timings come from the module's EDID and not from this driver, so only the size must match. */
static const struct dlpc23x_mode *dlpc23x_follower_mode(struct dlpc23x *dlpc,
							const struct dlpc23x_video *video)
{
	const struct drm_display_mode *timings = &video->mode;
	const struct dlpc23x_mode *mode = dlpc23x_board_mode(&dlpc->board, timings->hdisplay,
							     timings->vdisplay);
	const char *lack = mode ? dlpc23x_refuse_timings(timings) : "an entry in ti,batches";

	if (video->unplugged)
		lack = "its cable";
	if (!lack)
		return mode;

	dev_warn_ratelimited(dlpc->dev, "the controller stays off: %ux%u on %s needs %s\n",
			     timings->hdisplay, timings->vdisplay, dlpc->board.connector, lack);

	return NULL;
}

static void dlpc23x_follow_change(struct dlpc23x_follower *follower,
				  const struct dlpc23x_video *video)
{
	struct dlpc23x *dlpc = follower->dlpc;

	follower->video = *video;
	follower->mode = video->crtc ? dlpc23x_follower_mode(dlpc, video) : NULL;
	follower->set_up = false;

	dlpc23x_output_off(dlpc, !follower->mode);
	if (follower->mode)
		dlpc23x_power_on(dlpc);
	else if (video->crtc)
		dlp_panel_blank(dlpc->panel, DLP_FAULT_VIDEO);
}

static void dlpc23x_follow(struct dlpc23x_watch *watch, struct drm_connector *connector)
{
	struct dlpc23x_follower *follower = container_of(watch, struct dlpc23x_follower, watch);
	struct dlpc23x *dlpc = follower->dlpc;
	struct dlpc23x_video video = { };
	enum dlpc23x_state state;

	if (connector)
		dlpc23x_read_video(connector, &video);
	if (video.crtc != follower->video.crtc || video.unplugged != follower->video.unplugged ||
	    !drm_mode_equal(&video.mode, &follower->video.mode))
		dlpc23x_follow_change(follower, &video);
	if (!follower->mode)
		return;

	state = dlpc23x_revive(dlpc);
	if (state == DLPC23X_BOOTED || (state > DLPC23X_BOOTED && !follower->set_up)) {
		dlpc23x_output_off(dlpc, false);
		dlpc23x_set_up(dlpc, follower->mode);
		follower->set_up = true;
	}

	if (state >= DLPC23X_BOOTED && video.running)
		dlpc23x_output_on(dlpc, video.crtc, &video.mode, false);
}

static void dlpc23x_follower_work(struct work_struct *work)
{
	struct dlpc23x_follower *follower = container_of(work, struct dlpc23x_follower, work.work);

	dlpc23x_watch_look(&follower->watch);
	queue_delayed_work(system_freezable_wq, &follower->work,
			   msecs_to_jiffies(DLPC23X_FOLLOW_MS));
}

static int dlpc23x_follower_probe(struct platform_device *pdev)
{
	struct dlpc23x *dlpc = dev_get_drvdata(pdev->dev.parent);
	struct dlpc23x_follower *follower;
	int ret;

	follower = devm_kzalloc(&pdev->dev, sizeof(*follower), GFP_KERNEL);
	if (!follower)
		return -ENOMEM;

	follower->dlpc = dlpc;
	follower->watch.name = dlpc->board.connector;
	follower->watch.look = dlpc23x_follow;
	INIT_DELAYED_WORK(&follower->work, dlpc23x_follower_work);
	platform_set_drvdata(pdev, follower);

	ret = dlpc23x_find_panel(dlpc, &pdev->dev) ?: dlpc23x_watch_add(&follower->watch);
	if (ret)
		return ret;

	queue_delayed_work(system_freezable_wq, &follower->work, 0);

	return 0;
}

static void dlpc23x_follower_remove(struct platform_device *pdev)
{
	struct dlpc23x_follower *follower = platform_get_drvdata(pdev);

	if (!follower)
		return;

	disable_delayed_work_sync(&follower->work);
	dlpc23x_watch_remove(&follower->watch);
	platform_set_drvdata(pdev, NULL);
}

static struct platform_driver dlpc23x_follower_driver = {
	.probe = dlpc23x_follower_probe,
	.remove = dlpc23x_follower_remove,
	.shutdown = dlpc23x_follower_remove,
	.driver.name = DLPC23X_FOLLOWER,
};
module_platform_driver(dlpc23x_follower_driver);

static void dlpc23x_follower_unregister(void *pdev)
{
	platform_device_unregister(pdev);
}

int dlpc23x_follower_add(struct dlpc23x *dlpc)
{
	struct platform_device *pdev;

	pdev = platform_device_register_data(dlpc->dev, DLPC23X_FOLLOWER, PLATFORM_DEVID_AUTO, NULL,
					     0);

	return PTR_ERR_OR_ZERO(pdev) ?:
	       devm_add_action_or_reset(dlpc->dev, dlpc23x_follower_unregister, pdev);
}

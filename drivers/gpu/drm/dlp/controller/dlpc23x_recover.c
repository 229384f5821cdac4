// SPDX-License-Identifier: GPL-2.0-only
/*
 * After a fault the chipset is off, as it is after a suspend that the SoC's
 * display driver slept through. TI's order for a new start has the video
 * stopped, and the video is the SoC's, so the way back is a whole modeset.
 *
 * A modeset holds up the SoC's other displays. So the controller is booted first,
 * with no lock of DRM's held, and the modeset follows only once it has answered.
 */

#include <linux/cleanup.h>

#include <drm/drm_atomic.h>
#include <drm/drm_drv.h>

#include "dlpc23x_chip.h"
#include "dlpc23x_recover.h"

static int dlpc23x_reset_crtc(struct drm_crtc *crtc, struct drm_modeset_acquire_ctx *ctx)
{
	struct drm_atomic_commit *state = drm_atomic_commit_alloc(crtc->dev);
	struct drm_crtc_state *crtc_state;
	int ret;

	if (!state)
		return -ENOMEM;

	state->acquire_ctx = ctx;
	crtc_state = drm_atomic_get_crtc_state(state, crtc);
	ret = PTR_ERR_OR_ZERO(crtc_state);
	if (!ret) {
		crtc_state->connectors_changed = true;
		ret = drm_atomic_commit(state);
	}
	drm_atomic_commit_put(state);

	return ret;
}

static int dlpc23x_recover_locked(struct dlpc23x *dlpc, struct drm_modeset_acquire_ctx *ctx)
{
	enum dlp_fault fault = DLPC23X_NO_FAULT;
	struct drm_connector *connector = NULL;
	enum dlpc23x_state state;
	struct drm_crtc *crtc;
	int ret;

	scoped_guard(dlpc23x, dlpc) {
		connector = dlpc->connector;
		fault = dlpc->fault.kind;
	}

	crtc = connector ? connector->state->crtc : NULL;
	if (!crtc || !crtc->state->active || drm_connector_is_unregistered(connector))
		return 0;

	/* During a boot it is not known yet whether the link is good. */
	state = dlpc23x_revive(dlpc);
	if (fault != DLPC23X_NO_FAULT || state >= DLPC23X_BOOTED)
		dlp_connector_set_link(connector, fault != DLP_FAULT_LINK);
	if (state != DLPC23X_BOOTED)
		return 0;

	WRITE_ONCE(dlpc->recovering, true);
	ret = dlpc23x_reset_crtc(crtc, ctx);
	WRITE_ONCE(dlpc->recovering, false);

	return ret;
}

/*
 * It waits for the modeset locks, so a commit cannot cancel it. The bridge keeps the
 * DRM device until it has canceled this, as the display driver is unbound.
 */
void dlpc23x_recover(struct work_struct *work)
{
	struct dlpc23x *dlpc = container_of(work, struct dlpc23x, recover.work);
	struct drm_modeset_acquire_ctx ctx;
	struct drm_device *drm = NULL;
	int ret;

	scoped_guard(dlpc23x, dlpc) {
		if (!dlpc->connector)
			return;

		drm = dlpc->connector->dev;
	}

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, 0, ret);
	ret = dlpc23x_recover_locked(dlpc, &ctx);
	DRM_MODESET_LOCK_ALL_END(drm, ctx, ret);
	if (ret) {
		dev_err_ratelimited(dlpc->dev, "cannot set the mode again: %pe\n", ERR_PTR(ret));
		queue_delayed_work(system_freezable_wq, &dlpc->recover, HZ);
	}
}

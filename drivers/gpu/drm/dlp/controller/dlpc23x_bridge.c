// SPDX-License-Identifier: GPL-2.0-only
/* A DLPC23x in the encoder chain of a SoC's own display driver. */

#include <linux/cleanup.h>
#include <linux/module.h>
#include <linux/rwsem.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_bridge_connector.h>
#include <drm/drm_drv.h>

#include "../panel/dlp_panel_modes.h"
#include "dlpc23x_bridge.h"
#include "dlpc23x_chip.h"
#include "dlpc23x_output.h"

/**
 * struct dlpc23x_bridge - the controller, as the SoC's display driver sees it
 * @base: the DRM bridge
 * @timings: the polarities of the video, for the display drivers that look for them here
 * @bus_format: of the video
 * @lock: is held for reading by each callback that uses @in_use
 * @owner: the controller, until it is unbound
 * @in_use: the same, but only from attach until the display driver is unbound
 *
 * An open file keeps a DRM device and its bridges, and most display drivers let it go on
 * making calls after they have been unbound. So this outlasts the controller and the DMD.
 * Device links unbind the display driver before either, which makes @in_use safe to follow.
 */
struct dlpc23x_bridge {
	struct drm_bridge base;
	struct drm_bridge_timings timings;
	u32 bus_format;
	struct rw_semaphore lock;
	struct dlpc23x *owner;
	struct dlpc23x *in_use;
};

static struct dlpc23x_bridge *to_dlpc23x_bridge(struct drm_bridge *base)
{
	return container_of(base, struct dlpc23x_bridge, base);
}

/* A batch sets the controller up for exactly its timings. */
static const struct dlpc23x_mode *dlpc23x_find_mode(struct dlpc23x *dlpc,
						    const struct drm_display_mode *timings)
{
	unsigned int i;

	for (i = 0; i < dlpc->board.num_modes; i++) {
		if (drm_mode_match(timings, &dlpc->board.modes[i].timings, DRM_MODE_MATCH_TIMINGS |
				   DRM_MODE_MATCH_CLOCK | DRM_MODE_MATCH_FLAGS))
			return &dlpc->board.modes[i];
	}

	return NULL;
}

static enum drm_mode_status dlpc23x_mode_valid(struct drm_bridge *base,
					       const struct drm_display_info *info,
					       const struct drm_display_mode *mode)
{
	struct dlpc23x_bridge *bridge = to_dlpc23x_bridge(base);

	guard(rwsem_read)(&bridge->lock);

	if (!bridge->in_use)
		return MODE_ERROR;

	return dlpc23x_find_mode(bridge->in_use, mode) ? MODE_OK : MODE_BAD;
}

static int dlpc23x_get_modes(struct drm_bridge *base, struct drm_connector *connector)
{
	struct dlpc23x_bridge *bridge = to_dlpc23x_bridge(base);
	const struct dlpc23x_board *board;
	struct drm_display_mode *mode;
	int count;

	guard(rwsem_read)(&bridge->lock);

	if (!bridge->in_use)
		return 0;

	board = &bridge->in_use->board;
	dlp_part_describe(board->part, &connector->display_info);
	drm_display_info_set_bus_formats(&connector->display_info, &board->bus_format, 1);
	connector->display_info.bus_flags = board->bus_flags;

	for (count = 0; count < board->num_modes; count++) {
		mode = drm_mode_duplicate(connector->dev, &board->modes[count].timings);
		if (!mode)
			break;

		mode->type = DRM_MODE_TYPE_DRIVER | (count ? 0 : DRM_MODE_TYPE_PREFERRED);
		drm_mode_probed_add(connector, mode);
	}

	return count;
}

static u32 *dlpc23x_get_input_bus_fmts(struct drm_bridge *base, struct drm_bridge_state *state,
				       struct drm_crtc_state *crtc_state,
				       struct drm_connector_state *connector_state, u32 output,
				       unsigned int *count)
{
	u32 *formats = kmemdup(&to_dlpc23x_bridge(base)->bus_format, sizeof(u32), GFP_KERNEL);

	*count = !!formats;

	return formats;
}

static int dlpc23x_atomic_check(struct drm_bridge *base, struct drm_bridge_state *state,
				struct drm_crtc_state *crtc_state,
				struct drm_connector_state *connector_state)
{
	struct dlpc23x_bridge *bridge = to_dlpc23x_bridge(base);

	state->input_bus_cfg.flags = bridge->timings.input_bus_flags;
	if (!crtc_state->active || !drm_atomic_crtc_needs_modeset(crtc_state))
		return 0;

	/* mode_set must also come when only DPMS turns the display on. */
	crtc_state->mode_changed = true;

	guard(rwsem_read)(&bridge->lock);

	return bridge->in_use ? 0 : -ENODEV;
}

/* The batch must run before the video starts, and a CRTC may start before pre_enable. */
static void dlpc23x_mode_set(struct drm_bridge *base, const struct drm_display_mode *mode,
			     const struct drm_display_mode *adjusted)
{
	struct dlpc23x_bridge *bridge = to_dlpc23x_bridge(base);
	struct dlpc23x *dlpc;

	guard(rwsem_read)(&bridge->lock);

	dlpc = bridge->in_use;
	if (!dlpc || !base->encoder->crtc->state->active)
		return;

	/* A recovery has booted the controller before it took the modeset locks. */
	if (!READ_ONCE(dlpc->recovering)) {
		dlpc23x_power_on(dlpc);
		dlpc23x_await_boot(dlpc);
	}

	dlpc23x_set_up(dlpc, dlpc23x_find_mode(dlpc, mode));
}

static void dlpc23x_enable(struct drm_bridge *base, struct drm_atomic_commit *state)
{
	struct dlpc23x_bridge *bridge = to_dlpc23x_bridge(base);
	struct drm_connector *connector;
	struct drm_crtc *crtc;
	struct dlpc23x *dlpc;

	guard(rwsem_read)(&bridge->lock);

	dlpc = bridge->in_use;
	if (!dlpc)
		return;

	connector = drm_atomic_get_new_connector_for_encoder(state, base->encoder);
	crtc = drm_atomic_get_new_connector_state(state, connector)->crtc;

	scoped_guard(dlpc23x, dlpc)
		dlpc->connector = connector;

	dlpc23x_output_on(dlpc, crtc, &drm_atomic_get_new_crtc_state(state, crtc)->mode,
			  !READ_ONCE(dlpc->recovering));
	mod_delayed_work(system_freezable_wq, &dlpc->recover, 0);
}

/* The video is still running. */
static void dlpc23x_disable(struct drm_bridge *base, struct drm_atomic_commit *state)
{
	struct dlpc23x_bridge *bridge = to_dlpc23x_bridge(base);
	struct dlpc23x *dlpc;

	guard(rwsem_read)(&bridge->lock);

	dlpc = bridge->in_use;
	if (!dlpc)
		return;

	scoped_guard(dlpc23x, dlpc)
		dlpc->connector = NULL;

	dlpc23x_output_off(dlpc, !READ_ONCE(dlpc->recovering));
}

/*
 * The display driver is going, and may have left the bridge enabled: some never shut their
 * CRTCs down, and a signal can make that fail. The DMD, the plane and the connector go next.
 */
static void dlpc23x_disconnect(void *data)
{
	struct dlpc23x_bridge *bridge = data;
	struct dlpc23x *dlpc = NULL;

	scoped_guard(rwsem_write, &bridge->lock)
		swap(dlpc, bridge->in_use);
	if (!dlpc)
		return;

	scoped_guard(dlpc23x, dlpc)
		dlpc->connector = NULL;

	cancel_delayed_work_sync(&dlpc->recover);
	dlpc23x_output_off(dlpc, true);
}

static void dlpc23x_put_drm(void *drm)
{
	drm_dev_put(drm);
}

static int dlpc23x_connect(struct dlpc23x_bridge *bridge, struct drm_device *drm)
{
	int ret;

	guard(rwsem_write)(&bridge->lock);

	if (!bridge->owner)
		return -EPROBE_DEFER;

	ret = dlpc23x_find_panel(bridge->owner, drm->dev);
	if (ret)
		return ret;

	drm_dev_get(drm);
	ret = devm_add_action_or_reset(drm->dev, dlpc23x_put_drm, drm);
	if (ret)
		return ret;

	ret = devm_add_action(drm->dev, dlpc23x_disconnect, bridge);
	if (ret)
		return ret;

	bridge->in_use = bridge->owner;

	return 0;
}

static int dlpc23x_attach(struct drm_bridge *base, struct drm_encoder *encoder,
			  enum drm_bridge_attach_flags flags)
{
	struct drm_connector *connector;
	int ret;

	ret = dlpc23x_connect(to_dlpc23x_bridge(base), base->dev);
	if (ret)
		return ret;

	if (!(flags & DRM_BRIDGE_ATTACH_NO_CONNECTOR)) {
		connector = drm_bridge_connector_init(base->dev, encoder);
		ret = PTR_ERR_OR_ZERO(connector) ?:
		      drm_connector_attach_encoder(connector, encoder);
		if (ret)
			return ret;
	}

	/* The DRM device calls our functions until its last file is closed. */
	__module_get(THIS_MODULE);

	return 0;
}

/* A display driver that frees its planes and connectors by hand gets here while still bound. */
static void dlpc23x_detach(struct drm_bridge *base)
{
	dlpc23x_disconnect(to_dlpc23x_bridge(base));
	module_put(THIS_MODULE);
}

static const struct drm_bridge_funcs dlpc23x_bridge_funcs = {
	.attach = dlpc23x_attach,
	.detach = dlpc23x_detach,
	.mode_valid = dlpc23x_mode_valid,
	.get_modes = dlpc23x_get_modes,
	.mode_set = dlpc23x_mode_set,
	.atomic_check = dlpc23x_atomic_check,
	.atomic_enable = dlpc23x_enable,
	.atomic_disable = dlpc23x_disable,
	.atomic_get_input_bus_fmts = dlpc23x_get_input_bus_fmts,
	.atomic_create_state = drm_atomic_helper_bridge_create_state,
	.atomic_duplicate_state = drm_atomic_helper_bridge_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_bridge_destroy_state,
};

static void dlpc23x_disown(void *data)
{
	struct dlpc23x_bridge *bridge = data;

	guard(rwsem_write)(&bridge->lock);
	bridge->owner = NULL;
}

int dlpc23x_bridge_add(struct dlpc23x *dlpc)
{
	struct device *dev = dlpc->dev;
	struct dlpc23x_bridge *bridge;
	int ret;

	bridge = devm_drm_bridge_alloc(dev, struct dlpc23x_bridge, base, &dlpc23x_bridge_funcs);
	if (IS_ERR(bridge))
		return PTR_ERR(bridge);

	init_rwsem(&bridge->lock);
	bridge->owner = dlpc;
	bridge->bus_format = dlpc->board.bus_format;
	bridge->timings.input_bus_flags = dlpc->board.bus_flags;
	bridge->base.timings = &bridge->timings;
	bridge->base.of_node = dev->of_node;
	bridge->base.ops = DRM_BRIDGE_OP_MODES;
	bridge->base.type = dlpc->board.openldi ? DRM_MODE_CONNECTOR_LVDS : DRM_MODE_CONNECTOR_DPI;

	ret = devm_add_action_or_reset(dev, dlpc23x_disown, bridge);
	if (ret)
		return ret;

	return devm_drm_bridge_add(dev, &bridge->base);
}

// SPDX-License-Identifier: GPL-2.0-only
/* A DLPC23x in the encoder chain of a SoC's own display driver. */

#include <linux/cleanup.h>
#include <linux/module.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_bridge_connector.h>
#include <drm/drm_drv.h>

#include "../panel/dlp_panel_modes.h"
#include "dlpc23x_bridge.h"
#include "dlpc23x_chip.h"
#include "dlpc23x_output.h"

/* An open file keeps an unplugged DRM device and its bridges, so this can outlast @dlpc. */
struct dlpc23x_bridge {
	struct drm_bridge base;
	struct dlpc23x *dlpc;
};

static struct dlpc23x *to_dlpc23x(struct drm_bridge *bridge)
{
	return container_of(bridge, struct dlpc23x_bridge, base)->dlpc;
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

static enum drm_mode_status dlpc23x_mode_valid(struct drm_bridge *bridge,
					       const struct drm_display_info *info,
					       const struct drm_display_mode *mode)
{
	bool valid;
	int idx;

	if (!drm_dev_enter(bridge->dev, &idx))
		return MODE_ERROR;

	valid = dlpc23x_find_mode(to_dlpc23x(bridge), mode);
	drm_dev_exit(idx);

	return valid ? MODE_OK : MODE_BAD;
}

static int dlpc23x_get_modes(struct drm_bridge *bridge, struct drm_connector *connector)
{
	const struct dlpc23x_board *board;
	struct drm_display_mode *mode;
	int idx, count;

	if (!drm_dev_enter(bridge->dev, &idx))
		return 0;

	board = &to_dlpc23x(bridge)->board;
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

	drm_dev_exit(idx);

	return count;
}

static u32 *dlpc23x_get_input_bus_fmts(struct drm_bridge *bridge, struct drm_bridge_state *state,
				       struct drm_crtc_state *crtc_state,
				       struct drm_connector_state *connector_state, u32 output,
				       unsigned int *count)
{
	u32 *formats = NULL;
	int idx;

	if (drm_dev_enter(bridge->dev, &idx)) {
		formats = kmemdup(&to_dlpc23x(bridge)->board.bus_format, sizeof(u32), GFP_KERNEL);
		drm_dev_exit(idx);
	}

	*count = !!formats;

	return formats;
}

/* mode_set must also come when only DPMS turns the display on. */
static int dlpc23x_atomic_check(struct drm_bridge *bridge, struct drm_bridge_state *state,
				struct drm_crtc_state *crtc_state,
				struct drm_connector_state *connector_state)
{
	if (crtc_state->active && drm_atomic_crtc_needs_modeset(crtc_state))
		crtc_state->mode_changed = true;

	return 0;
}

/* The batch must run before the video starts, and a CRTC may start before pre_enable. */
static void dlpc23x_mode_set(struct drm_bridge *bridge, const struct drm_display_mode *mode,
			     const struct drm_display_mode *adjusted)
{
	struct dlpc23x *dlpc = to_dlpc23x(bridge);

	if (!bridge->encoder->crtc->state->active)
		return;

	/* A recovery has booted the controller before it took the modeset locks. */
	if (!READ_ONCE(dlpc->recovering)) {
		dlpc23x_power_on(dlpc);
		dlpc23x_await_boot(dlpc);
	}

	dlpc23x_set_up(dlpc, dlpc23x_find_mode(dlpc, mode));
}

static void dlpc23x_enable(struct drm_bridge *bridge, struct drm_atomic_commit *state)
{
	struct dlpc23x *dlpc = to_dlpc23x(bridge);
	struct drm_connector *connector;
	struct drm_crtc *crtc;

	connector = drm_atomic_get_new_connector_for_encoder(state, bridge->encoder);
	crtc = drm_atomic_get_new_connector_state(state, connector)->crtc;

	scoped_guard(dlpc23x, dlpc)
		dlpc->connector = connector;

	dlpc23x_output_on(dlpc, crtc, &drm_atomic_get_new_crtc_state(state, crtc)->mode,
			  !READ_ONCE(dlpc->recovering));
	mod_delayed_work(system_freezable_wq, &dlpc->recover, 0);
}

/* The video is still running. */
static void dlpc23x_disable(struct drm_bridge *bridge, struct drm_atomic_commit *state)
{
	struct dlpc23x *dlpc = to_dlpc23x(bridge);

	scoped_guard(dlpc23x, dlpc)
		dlpc->connector = NULL;

	dlpc23x_output_off(dlpc);
	if (!READ_ONCE(dlpc->recovering))
		dlpc23x_power_off(dlpc);
}

static int dlpc23x_attach(struct drm_bridge *bridge, struct drm_encoder *encoder,
			  enum drm_bridge_attach_flags flags)
{
	struct drm_connector *connector;
	int ret;

	ret = dlpc23x_find_panel(to_dlpc23x(bridge), bridge->dev->dev);
	if (ret)
		return ret;

	if (!(flags & DRM_BRIDGE_ATTACH_NO_CONNECTOR)) {
		connector = drm_bridge_connector_init(bridge->dev, encoder);
		ret = PTR_ERR_OR_ZERO(connector) ?:
		      drm_connector_attach_encoder(connector, encoder);
		if (ret)
			return ret;
	}

	/* The DRM device calls our functions until its last file is closed. */
	__module_get(THIS_MODULE);

	return 0;
}

static void dlpc23x_detach(struct drm_bridge *bridge)
{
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

int dlpc23x_bridge_add(struct dlpc23x *dlpc)
{
	struct device *dev = dlpc->dev;
	struct dlpc23x_bridge *bridge;

	bridge = devm_drm_bridge_alloc(dev, struct dlpc23x_bridge, base, &dlpc23x_bridge_funcs);
	if (IS_ERR(bridge))
		return PTR_ERR(bridge);

	bridge->dlpc = dlpc;
	bridge->base.of_node = dev->of_node;
	bridge->base.ops = DRM_BRIDGE_OP_MODES;
	bridge->base.type = dlpc->board.openldi ? DRM_MODE_CONNECTOR_LVDS : DRM_MODE_CONNECTOR_DPI;

	return devm_drm_bridge_add(dev, &bridge->base);
}

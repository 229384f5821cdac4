// SPDX-License-Identifier: GPL-2.0-only
/* The loader in an encoder's chain: which modes it carries, and when its DMD is on. */

#include <linux/cleanup.h>
#include <linux/math64.h>

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_managed.h>
#include <drm/drm_panel.h>
#include <drm/drm_print.h>

#include "../duty/dlp_duty_rebalance.h"
#include "../format/dlp_frame.h"
#include "../panel/dlp_panel_modes.h"
#include "dlp_stream_bridge.h"
#include "dlp_stream_device.h"
#include "dlp_stream_frames.h"

/* A board that states no rate for its link is trusted up to the second. */
#define DLP_MIN_HZ	47
#define DLP_USUAL_HZ	61

struct dlp_stream_bridge {
	struct drm_bridge base;
	struct dlp_stream *stream;
};

static struct dlp_stream *to_dlp_stream(struct drm_bridge *bridge)
{
	return container_of(bridge, struct dlp_stream_bridge, base)->stream;
}

/* Returns 0 if the board does not state the link's rate. */
u64 dlp_stream_transfer_ns(const struct dlp_stream_device *sdev, bool binary)
{
	const struct dlp_board *board = sdev->board;
	u64 size = dlp_frame_size(board->part, binary ? DLP_MAX_PLANES :
				  board->timing.num_sources * DLP_PLANES_PER_SOURCE);

	if (!sdev->link_kbytes_per_s)
		return 0;

	return div_u64(size * NSEC_PER_MSEC, sdev->link_kbytes_per_s);
}

/**
 * dlp_stream_check() - whether a mode can be shown
 * @stream: from dlp_stream_find()
 * @mode: a valid mode
 * @binary: as binary patterns, and not as a picture
 *
 * Return: 0, or -EINVAL with the reason in DRM's debug log.
 */
int dlp_stream_check(struct dlp_stream *stream, const struct drm_display_mode *mode, bool binary)
{
	const struct dlp_board *board = stream->board;
	const struct dlp_mode *size = dlp_part_mode(board->part, mode->hdisplay, mode->vdisplay);
	u64 sequence_ns = dlp_sequence_min_period_ns(&board->timing, binary);
	u64 link_ns = dlp_stream_transfer_ns(stream->sdev, binary);
	struct drm_device *drm = stream->bridge->dev;
	u32 period_ns = dlp_mode_period_ns(mode);
	bool fast = period_ns < NSEC_PER_SEC / DLP_USUAL_HZ;

	if (!size || mode->flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN) ||
	    mode->vscan > 1)
		drm_dbg_kms(drm, "the %s has no mode %s\n", board->part->name, mode->name);
	else if (binary && size->filter != DLP_FILTER_NATIVE)
		drm_dbg_kms(drm, "binary patterns need the native mode\n");
	else if (period_ns > NSEC_PER_SEC / DLP_MIN_HZ)
		drm_dbg_kms(drm, "a frame of %u ns is slower than %d Hz\n", period_ns, DLP_MIN_HZ);
	else if (sequence_ns > period_ns)
		drm_dbg_kms(drm, "the sequence needs %llu ns, but a frame has %u ns\n", sequence_ns,
			    period_ns);
	else if (fast && !link_ns)
		drm_dbg_kms(drm, "above %d Hz, ti,link-kbytes-per-second is needed\n",
			    DLP_USUAL_HZ);
	else if (link_ns > (fast ? period_ns : DLP_SLOWEST_LINK_NS(period_ns)))
		drm_dbg_kms(drm, "the link needs %llu ns, but a frame has %u ns\n", link_ns,
			    period_ns);
	else
		return 0;

	return -EINVAL;
}
EXPORT_SYMBOL_GPL(dlp_stream_check);

/**
 * dlp_stream_configure() - choose the sequence, before the bridge is enabled
 * @stream: from dlp_stream_find()
 * @period_ns: of a mode that passed dlp_stream_check()
 * @binary: as it was checked
 *
 * Return: the planes in a tile.
 */
unsigned int dlp_stream_configure(struct dlp_stream *stream, u32 period_ns, bool binary)
{
	struct dlp_stream_device *sdev = stream->sdev;

	dlp_rebalance_set_display(sdev->rebalance, true);

	guard(mutex)(&sdev->lock);
	dlp_sequence_init(&sdev->seq, &sdev->board->timing, binary, period_ns);
	sdev->binary = binary;

	return sdev->seq.num_planes;
}
EXPORT_SYMBOL_GPL(dlp_stream_configure);

/**
 * dlp_stream_set_watchdog() - say that the last picture is fresh, and for how long
 * @stream: whose bridge is enabled
 * @ms: the DMD goes dark after this long, until this is called again
 */
void dlp_stream_set_watchdog(struct dlp_stream *stream, u32 ms)
{
	dlp_panel_set_watchdog(stream->sdev->panel, ms);
}
EXPORT_SYMBOL_GPL(dlp_stream_set_watchdog);

/**
 * dlp_stream_epoch() - a moment at which the loader began a pass
 * @stream: from dlp_stream_find()
 *
 * Context: any.
 * Return: the last that Linux caused, which others follow a period apart.
 */
ktime_t dlp_stream_epoch(struct dlp_stream *stream)
{
	return dlp_panel_epoch(stream->sdev->panel);
}
EXPORT_SYMBOL_GPL(dlp_stream_epoch);

static enum drm_mode_status dlp_bridge_mode_valid(struct drm_bridge *bridge,
						  const struct drm_display_info *info,
						  const struct drm_display_mode *mode)
{
	struct dlp_stream *stream = to_dlp_stream(bridge);
	bool valid;
	int idx;

	if (!drm_dev_enter(bridge->dev, &idx))
		return MODE_ERROR;

	valid = !dlp_stream_check(stream, mode, false) || !dlp_stream_check(stream, mode, true);
	drm_dev_exit(idx);

	return valid ? MODE_OK : MODE_BAD;
}

static int dlp_bridge_get_modes(struct drm_bridge *bridge, struct drm_connector *connector)
{
	int idx, count;

	if (!drm_dev_enter(bridge->dev, &idx))
		return 0;

	count = drm_panel_get_modes(to_dlp_stream(bridge)->sdev->panel, connector);
	drm_dev_exit(idx);

	return count;
}

static int dlp_bridge_attach(struct drm_bridge *bridge, struct drm_encoder *encoder,
			     enum drm_bridge_attach_flags flags)
{
	return flags & DRM_BRIDGE_ATTACH_NO_CONNECTOR ? 0 : -EINVAL;
}

static void dlp_bridge_pre_enable(struct drm_bridge *bridge, struct drm_atomic_commit *state)
{
	struct dlp_stream_device *sdev = to_dlp_stream(bridge)->sdev;

	/* Some kernels enable the CRTC after this, and a panel in a hold must not be prepared. */
	dlp_rebalance_set_display(sdev->rebalance, true);
	drm_panel_prepare(sdev->panel);
}

static void dlp_bridge_enable(struct drm_bridge *bridge, struct drm_atomic_commit *state)
{
	struct dlp_stream *stream = to_dlp_stream(bridge);

	drm_panel_enable(stream->sdev->panel);
	dlp_stream_start(stream->sdev, stream);
}

static void dlp_bridge_disable(struct drm_bridge *bridge, struct drm_atomic_commit *state)
{
	struct dlp_stream_device *sdev = to_dlp_stream(bridge)->sdev;

	dlp_stream_stop(sdev);
	drm_panel_disable(sdev->panel);
}

static void dlp_bridge_post_disable(struct drm_bridge *bridge, struct drm_atomic_commit *state)
{
	struct dlp_stream_device *sdev = to_dlp_stream(bridge)->sdev;

	drm_panel_unprepare(sdev->panel);
	dlp_rebalance_set_display(sdev->rebalance, false);
}

static const struct drm_bridge_funcs dlp_bridge_funcs = {
	.attach = dlp_bridge_attach,
	.mode_valid = dlp_bridge_mode_valid,
	.get_modes = dlp_bridge_get_modes,
	.atomic_pre_enable = dlp_bridge_pre_enable,
	.atomic_enable = dlp_bridge_enable,
	.atomic_disable = dlp_bridge_disable,
	.atomic_post_disable = dlp_bridge_post_disable,
	.atomic_create_state = drm_atomic_helper_bridge_create_state,
	.atomic_duplicate_state = drm_atomic_helper_bridge_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_bridge_destroy_state,
};

static void dlp_bridge_put(struct drm_device *drm, void *bridge)
{
	drm_bridge_put(bridge);
}

int dlp_stream_add_bridge(struct dlp_stream *stream, struct drm_device *drm)
{
	struct dlp_stream_bridge *bridge;

	bridge = devm_drm_bridge_alloc(drm->dev, struct dlp_stream_bridge, base, &dlp_bridge_funcs);
	if (IS_ERR(bridge))
		return PTR_ERR(bridge);

	bridge->stream = stream;
	bridge->base.of_node = stream->sdev->dev->of_node;
	bridge->base.ops = DRM_BRIDGE_OP_MODES;
	bridge->base.type = DRM_MODE_CONNECTOR_DPI;
	stream->bridge = drm_bridge_get(&bridge->base);

	return drmm_add_action_or_reset(drm, dlp_bridge_put, stream->bridge) ?:
	       devm_drm_bridge_add(drm->dev, stream->bridge);
}

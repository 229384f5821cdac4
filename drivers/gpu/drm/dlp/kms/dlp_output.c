// SPDX-License-Identifier: GPL-2.0-only
/* The encoder, and the connector that stands for the stream bridge. */

#include <linux/cleanup.h>
#include <linux/of.h>
#include <linux/of_graph.h>

#include <drm/drm_bridge_connector.h>

#include "../panel/dlp_panel_fault.h"
#include "../stream/dlp_stream_drv.h"
#include "dlp_device.h"
#include "dlp_output.h"

static void dlp_output_report_link(struct work_struct *work)
{
	struct dlp_device *dlp = container_of(work, struct dlp_device, link_work);
	struct drm_modeset_lock *lock = &dlp->drm.mode_config.connection_mutex;

	drm_modeset_lock(lock, NULL);
	dlp_connector_set_link(dlp->connector, READ_ONCE(dlp->link_good));
	drm_modeset_unlock(lock);
}

static void dlp_output_link_changed(struct dlp_stream *stream, bool good)
{
	struct dlp_device *dlp = container_of(stream, struct dlp_device, stream);

	WRITE_ONCE(dlp->link_good, good);
	schedule_work(&dlp->link_work);
}

int dlp_output_find(struct dlp_device *dlp)
{
	struct device *dev = dlp->drm.dev;
	struct device_node *node __free(device_node) = of_graph_get_remote_node(dev->of_node, 0, 0);
	int ret;

	INIT_WORK(&dlp->link_work, dlp_output_report_link);
	dlp->stream.link_changed = dlp_output_link_changed;

	ret = dlp_stream_find(&dlp->stream, &dlp->drm, node);
	if (ret == -ENODEV)
		return dev_err_probe(dev, -EINVAL, "port does not lead to a \"ti,dlp-stream\"\n");

	return ret;
}

int dlp_output_init(struct dlp_device *dlp)
{
	struct drm_encoder *encoder = &dlp->encoder;
	int ret;

	ret = drmm_encoder_init(&dlp->drm, encoder, NULL, DRM_MODE_ENCODER_DPI, NULL);
	if (ret)
		return ret;

	encoder->possible_crtcs = drm_crtc_mask(&dlp->crtc);
	ret = drm_bridge_attach(encoder, dlp->stream.bridge, NULL, DRM_BRIDGE_ATTACH_NO_CONNECTOR);
	if (ret)
		return ret;

	dlp->connector = drm_bridge_connector_init(&dlp->drm, encoder);
	if (IS_ERR(dlp->connector))
		return PTR_ERR(dlp->connector);

	return drm_connector_attach_encoder(dlp->connector, encoder);
}

/*
 * DRM looks for modes only when a master or a console asks for them. Plymouth asks without
 * being master, so as the first client of a card that has no console it would find none.
 */
void dlp_output_list_modes(struct dlp_device *dlp)
{
	struct drm_mode_config *config = &dlp->drm.mode_config;

	guard(mutex)(&config->mutex);
	dlp->connector->funcs->fill_modes(dlp->connector, config->max_width, config->max_height);
}

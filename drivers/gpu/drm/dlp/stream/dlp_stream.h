/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_STREAM_H
#define DLP_STREAM_H

#include <drm/drm_bridge.h>

#include "../panel/dlp_panel_board.h"

struct dlp_stream_device;

/**
 * struct dlp_stream - the frame stream, as one DRM device sees it
 * @link_changed: frames have stopped reaching the loader, or reach it again.
 *	Set by the DRM device. It must not wait for a modeset lock
 * @bridge: its place in the encoder's chain
 * @board: the DMD behind it
 * @sync_irq: raised at the start of each pass, or 0
 * @sdev: private
 *
 * An open file keeps a DRM device and its bridges in use long after the drivers
 * have been unbound and bound again. So this is part of the DRM device, which
 * holds @bridge. @board and @sdev last only until that is unplugged.
 */
struct dlp_stream {
	void (*link_changed)(struct dlp_stream *stream, bool good);
	struct drm_bridge *bridge;
	const struct dlp_board *board;
	int sync_irq;
	struct dlp_stream_device *sdev;
};

#endif

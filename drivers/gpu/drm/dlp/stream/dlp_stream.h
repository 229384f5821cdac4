/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the stream bridge offers the KMS device. While the bridge is enabled, a
 * picture goes through dlp_stream_begin(), dlp_stream_send() and
 * dlp_stream_show(), one at a time.
 */

#ifndef DLP_STREAM_H
#define DLP_STREAM_H

#include <drm/drm_bridge.h>

#include "../panel/dlp_panel.h"

struct dlp_loader;

/**
 * struct dlp_stream - a loader as one DRM device sees it
 * @link_changed: frames have stopped reaching the loader, or reach it again.
 *	Set by the DRM device. It must not wait for a modeset lock
 * @bridge: its place in the encoder's chain
 * @board: the DMD behind it
 * @sync_irq: raised at the start of each pass, or 0
 * @loader: private
 *
 * An open file keeps a DRM device and its bridges in use long after the drivers
 * have been unbound and bound again. So this is part of the DRM device, which
 * holds @bridge. @board and @loader last only until that is unplugged.
 */
struct dlp_stream {
	void (*link_changed)(struct dlp_stream *stream, bool good);
	struct drm_bridge *bridge;
	const struct dlp_board *board;
	int sync_irq;
	struct dlp_loader *loader;
};

int dlp_stream_find(struct dlp_stream *stream, struct drm_device *drm, struct device_node *node);
int dlp_stream_check(struct dlp_stream *stream, const struct drm_display_mode *mode, bool binary);
unsigned int dlp_stream_configure(struct dlp_stream *stream, u32 period_ns, bool binary);

void *dlp_stream_begin(struct dlp_stream *stream, const u64 *damage);
void dlp_stream_send(struct dlp_stream *stream, const u64 *damage);
void dlp_stream_show(struct dlp_stream *stream);
void dlp_stream_hide(struct dlp_stream *stream, enum dlp_fault why);
ktime_t dlp_stream_epoch(struct dlp_stream *stream);

#endif

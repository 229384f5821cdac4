/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_STREAM_BRIDGE_H
#define DLP_STREAM_BRIDGE_H

#include "dlp_stream.h"

int dlp_stream_check(struct dlp_stream *stream, const struct drm_display_mode *mode, bool binary);
unsigned int dlp_stream_configure(struct dlp_stream *stream, u32 period_ns, bool binary);
void dlp_stream_set_watchdog(struct dlp_stream *stream, u32 ms);
ktime_t dlp_stream_epoch(struct dlp_stream *stream);

/* Private to the module. */
int dlp_stream_add_bridge(struct dlp_stream *stream, struct drm_device *drm);
u64 dlp_stream_transfer_ns(const struct dlp_stream_device *sdev, bool binary);

#endif

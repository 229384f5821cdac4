/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_STREAM_DRV_H
#define DLP_STREAM_DRV_H

struct device_node;
struct dlp_stream;
struct drm_device;

int dlp_stream_find(struct dlp_stream *stream, struct drm_device *drm, struct device_node *node);

#endif

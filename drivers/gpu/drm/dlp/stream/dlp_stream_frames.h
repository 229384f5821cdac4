/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_STREAM_FRAMES_H
#define DLP_STREAM_FRAMES_H

#include "../panel/dlp_panel.h"
#include "dlp_stream.h"

/* While the bridge is enabled, pictures go through the first four, one picture at a time. */
void *dlp_stream_begin(struct dlp_stream *stream, const u64 *damage);
void dlp_stream_advance(struct dlp_stream *stream, const u64 *damage, unsigned int end);
void dlp_stream_send(struct dlp_stream *stream, const u64 *damage);
void dlp_stream_show(struct dlp_stream *stream);
void dlp_stream_hide(struct dlp_stream *stream, enum dlp_fault why);

/* Private to the module. */
int dlp_stream_init_frames(struct dlp_stream_device *sdev, bool slow_link);
void *dlp_stream_back_tiles(struct dlp_stream_device *sdev);
int dlp_stream_send_whole(struct dlp_stream_device *sdev, struct dlp_picture *picture);
void dlp_stream_forgive(struct dlp_stream_device *sdev);
void dlp_stream_start(struct dlp_stream_device *sdev, struct dlp_stream *stream);
void dlp_stream_stop(struct dlp_stream_device *sdev);

#endif

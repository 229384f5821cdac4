/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_STREAM_COUNT_H
#define DLP_STREAM_COUNT_H

#include "../duty/dlp_duty_picture.h"

struct dlp_frame;
struct dlp_stream_device;

void dlp_count_init(struct dlp_stream_device *sdev);
struct dlp_picture dlp_count_picture(struct dlp_stream_device *sdev, const struct dlp_frame *frame);
void dlp_count_front(struct dlp_stream_device *sdev);
void dlp_count_catch_up(struct dlp_stream_device *sdev);
void dlp_count_end(struct dlp_stream_device *sdev);

#endif

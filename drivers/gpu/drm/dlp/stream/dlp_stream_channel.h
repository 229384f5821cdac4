/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_STREAM_CHANNEL_H
#define DLP_STREAM_CHANNEL_H

struct device;
struct dma_chan;

struct dma_chan *devm_dlp_channel_get(struct device *dev);
unsigned int dlp_channel_segment(struct dma_chan *chan);

#endif

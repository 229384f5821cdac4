# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_DRM_DLP_STREAM) += dlp-stream.o
dlp-stream-y := dlp_dma.o dlp_rebalance.o dlp_stream_bridge.o dlp_stream_drv.o dlp_stream_frames.o

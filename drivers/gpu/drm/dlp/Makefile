# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_DRM_DLP) += dlp.o
dlp-y := dlp_crtc.o dlp_drv.o dlp_output.o dlp_plane.o dlp_render.o dlp_vblank.o

obj-$(CONFIG_DRM_DLPC23X) += controller/
obj-$(CONFIG_DRM_DLPC4420) += dlpc4420.o
obj-$(CONFIG_DRM_DLP_FORMAT) += format/
obj-$(CONFIG_DRM_DLP_PANEL) += panel/
obj-$(CONFIG_DRM_DLP_STREAM) += stream/

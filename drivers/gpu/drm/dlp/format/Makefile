# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_DRM_DLP_FORMAT) += dlp-format.o

dlp-format-y := \
	dlp_curve.o \
	dlp_damage.o \
	dlp_format.o \
	dlp_frame.o \
	dlp_impl.o \
	dlp_landed.o \
	dlp_part.o \
	dlp_portable.o \
	dlp_sequence.o

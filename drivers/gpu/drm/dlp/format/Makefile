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

ifneq ($(CONFIG_CPU_BIG_ENDIAN),y)
dlp-format-$(CONFIG_KERNEL_MODE_NEON) += dlp_neon_landed.o dlp_neon_pixels.o dlp_neon_planes.o
endif

# The NEON source is written in the order that suits an in-order core. These
# flags keep GCC from changing it.
dlp-neon-flags := $(CC_FLAGS_FPU) \
	$(call cc-option,-fno-schedule-insns -fno-schedule-insns2 -fno-tree-ter -fno-tree-reassoc)

CFLAGS_dlp_neon_landed.o += $(dlp-neon-flags)
CFLAGS_dlp_neon_pixels.o += $(dlp-neon-flags)
CFLAGS_dlp_neon_planes.o += $(dlp-neon-flags)
CFLAGS_REMOVE_dlp_neon_landed.o += $(CC_FLAGS_NO_FPU)
CFLAGS_REMOVE_dlp_neon_pixels.o += $(CC_FLAGS_NO_FPU)
CFLAGS_REMOVE_dlp_neon_planes.o += $(CC_FLAGS_NO_FPU)

# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_DRM_DLP_FORMAT) += dlp-format.o
obj-$(CONFIG_DRM_DLP_KUNIT_TEST) += tests/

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

ifeq ($(CONFIG_KERNEL_MODE_NEON)$(CONFIG_CPU_BIG_ENDIAN),y)
dlp-format-y += dlp_neon_pixels.o dlp_neon_planes.o
dlp-format-$(CONFIG_ARM) += dlp_neon_landed.o
dlp-format-$(CONFIG_ARM64) += dlp_a64.o dlp_a64_landed.o dlp_a64_pixels.o dlp_a64_planes.o
endif

CFLAGS_dlp_neon_landed.o += $(CC_FLAGS_FPU)
CFLAGS_dlp_neon_pixels.o += $(CC_FLAGS_FPU)
CFLAGS_dlp_neon_planes.o += $(CC_FLAGS_FPU)
CFLAGS_REMOVE_dlp_neon_landed.o += $(CC_FLAGS_NO_FPU)
CFLAGS_REMOVE_dlp_neon_pixels.o += $(CC_FLAGS_NO_FPU)
CFLAGS_REMOVE_dlp_neon_planes.o += $(CC_FLAGS_NO_FPU)

# sparse cannot parse the compiler's arm_neon.h.
$(obj)/dlp_neon_%.o: CHECK := true

# The formatter is the same on every kernel, and NEON code must not see DRM's headers.
subdir-ccflags-y += -DDLP_WITHOUT_COMPAT

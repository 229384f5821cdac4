# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_DRM_DLP_FORMAT) += dlp-format.o

dlp-format-y := \
	dlp_compose.o \
	dlp_curve.o \
	dlp_damage.o \
	dlp_format.o \
	dlp_frame.o \
	dlp_impl.o \
	dlp_landed.o \
	dlp_matrix.o \
	dlp_part.o \
	dlp_portable.o \
	dlp_portable_compose.o \
	dlp_sequence.o \
	dlp_shadow.o

ifeq ($(CONFIG_KERNEL_MODE_NEON)$(CONFIG_CPU_BIG_ENDIAN),y)
dlp-format-y += $(addprefix neon/, dlp_neon.o dlp_neon_compose.o dlp_neon_mix.o)
dlp-format-y += $(addprefix neon/, dlp_neon_pixels.o dlp_neon_planes.o dlp_neon_shadow.o)
dlp-format-$(CONFIG_ARM) += neon/dlp_neon_landed.o
dlp-format-$(CONFIG_ARM64) += \
	$(addprefix neon/, dlp_a64.o dlp_a64_landed.o dlp_a64_planes.o)
endif

obj-$(CONFIG_DRM_DLP_KUNIT_TEST) += dlp-format-test.o
dlp-format-test-y := dlp_fixture_test.o dlp_format_test.o dlp_landed_test.o dlp_sequence_test.o
dlp-format-test-y += dlp_compose_test.o dlp_matrix_test.o dlp_shadow_test.o

CFLAGS_neon/dlp_neon_compose.o += $(CC_FLAGS_FPU)
CFLAGS_neon/dlp_neon_landed.o += $(CC_FLAGS_FPU)
CFLAGS_neon/dlp_neon_mix.o += $(CC_FLAGS_FPU)
CFLAGS_neon/dlp_neon_pixels.o += $(CC_FLAGS_FPU)
CFLAGS_neon/dlp_neon_planes.o += $(CC_FLAGS_FPU)
CFLAGS_neon/dlp_neon_shadow.o += $(CC_FLAGS_FPU)
CFLAGS_REMOVE_neon/dlp_neon_compose.o += $(CC_FLAGS_NO_FPU)
CFLAGS_REMOVE_neon/dlp_neon_landed.o += $(CC_FLAGS_NO_FPU)
CFLAGS_REMOVE_neon/dlp_neon_mix.o += $(CC_FLAGS_NO_FPU)
CFLAGS_REMOVE_neon/dlp_neon_pixels.o += $(CC_FLAGS_NO_FPU)
CFLAGS_REMOVE_neon/dlp_neon_planes.o += $(CC_FLAGS_NO_FPU)
CFLAGS_REMOVE_neon/dlp_neon_shadow.o += $(CC_FLAGS_NO_FPU)

# Left alone, GCC starts so many loads early that vectors are copied or spill to the stack.
# cc-option cannot test for these outside a kernel tree, where compat.h is forced in.
ifeq ($(CONFIG_CC_IS_GCC)$(CONFIG_ARM64),yy)
dlp-schedule := --param=sched-pressure-algorithm=1 -frename-registers
else ifdef CONFIG_CC_IS_GCC
dlp-schedule := -fno-schedule-insns
endif
CFLAGS_neon/dlp_neon_mix.o += $(dlp-schedule)
CFLAGS_neon/dlp_neon_pixels.o += $(dlp-schedule)
CFLAGS_neon/dlp_neon_planes.o += $(dlp-schedule)

# sparse cannot parse the compiler's arm_neon.h.
$(obj)/neon/dlp_neon_%.o: CHECK := true

# The formatter is the same on every kernel, and NEON code must not see DRM's headers.
subdir-ccflags-y += -DDLP_WITHOUT_COMPAT

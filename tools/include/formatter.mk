# SPDX-License-Identifier: GPL-2.0-only
#
# Builds the driver's formatter in user space. The headers beside this file
# stand in for the kernel's. Set OBJ to a directory, include this file, compile
# with $(FORMAT_FLAGS) and link $(FORMAT_OBJS).

SHIMS := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
FORMAT := $(SHIMS)/../../drivers/gpu/drm/dlp/format
TARGET := $(shell $(CC) -dumpmachine)

CONFIG_CC_IS_GCC := $(if $(findstring clang,$(shell $(CC) --version)),,y)
CONFIG_ARM64 := $(if $(filter aarch64-%,$(TARGET)),y)
CONFIG_ARM := $(if $(filter arm%eabihf,$(TARGET)),y)
CONFIG_KERNEL_MODE_NEON := $(CONFIG_ARM64)$(CONFIG_ARM)
CC_FLAGS_FPU := $(if $(CONFIG_ARM),-march=armv7-a -mfpu=neon)
CC_FLAGS_NO_FPU := $(if $(CONFIG_ARM64),-mgeneral-regs-only)

# The module's own list of objects, and their flags.
include $(FORMAT)/Makefile

FORMAT_OBJS := $(addprefix $(OBJ)/,$(dlp-format-y))
FORMAT_FLAGS := -std=gnu11 -fno-strict-aliasing -MMD -MP -I$(SHIMS) -I$(FORMAT) \
	-Wall -Wextra -Wno-sign-compare -Wno-unused-parameter -Wno-missing-field-initializers \
	$(foreach c,ARM64 KERNEL_MODE_NEON,$(if $(CONFIG_$(c)),-DCONFIG_$(c)))

$(OBJ)/%.o: $(FORMAT)/%.c $(MAKEFILE_LIST)
	@mkdir -p $(@D)
	$(CC) $(FORMAT_FLAGS) $(CPPFLAGS) $(CFLAGS) $(KERNEL_CFLAGS) \
		$(filter-out $(CFLAGS_REMOVE_$*.o),$(CC_FLAGS_NO_FPU)) $(CFLAGS_$*.o) -c -o $@ $<

$(OBJ)/%.o: $(FORMAT)/%.S $(MAKEFILE_LIST)
	@mkdir -p $(@D)
	$(CC) $(FORMAT_FLAGS) $(CPPFLAGS) -Wa,--noexecstack -c -o $@ $<

-include $(wildcard $(OBJ)/*.d $(OBJ)/neon/*.d)

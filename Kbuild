# SPDX-License-Identifier: GPL-2.0-only
#
# The build outside a kernel tree, where Kconfig is not read.

export CONFIG_DRM_DLP := m
export CONFIG_DRM_DLP_FORMAT := m
export CONFIG_DRM_DLP_PANEL := m
export CONFIG_DRM_DLP_STREAM := m
export CONFIG_DRM_DLPC23X := m
export CONFIG_DRM_DLPC23X_I2C := $(if $(CONFIG_I2C),m)
export CONFIG_DRM_DLPC23X_SPI := $(if $(CONFIG_SPI),m)
export CONFIG_DRM_DLPC4420 := m
export CONFIG_REGULATOR_DLP := m
export CONFIG_SENSORS_DLP := m

ifeq ($(DLP_TESTS),y)
export CONFIG_DRM_DLP_KMS_KUNIT_TEST := $(if $(CONFIG_KUNIT),m)
export CONFIG_DRM_DLP_KUNIT_TEST := $(if $(CONFIG_KUNIT),m)
export CONFIG_DRM_DLPC23X_KUNIT_TEST := $(if $(CONFIG_KUNIT),m)
export CONFIG_DRM_DLP_PANEL_KUNIT_TEST := $(if $(CONFIG_KUNIT),m)
export CONFIG_REGULATOR_DLP_KUNIT_TEST := $(if $(CONFIG_KUNIT),m)
export CONFIG_SENSORS_DLP_KUNIT_TEST := $(if $(CONFIG_KUNIT),m)
obj-m += tools/testing/sim/
endif

include $(src)/include/linux/dlp/compat.mk

subdir-ccflags-y := -I$(src)/include -I$(src)/include/uapi -DCONFIG_SENSORS_DLP_MODULE
subdir-ccflags-y += $(dlp-compat-flags)

# sparse does not see guard() release a lock. Lockdep checks the locks in UML.
CHECKFLAGS += -Wno-context

obj-m += drivers/gpu/drm/dlp/ drivers/hwmon/ drivers/regulator/

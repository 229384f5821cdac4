# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_SENSORS_DLP) += dlp-hwmon.o
dlp-hwmon-y := dlp-temp-attrs.o dlp-temp-board.o dlp-temp-core.o dlp-temp-drv.o \
	       dlp-temp-light.o dlp-temp-model.o dlp-temp-sensor.o dlp-temp-thermal.o

obj-$(CONFIG_SENSORS_DLP_KUNIT_TEST) += dlp-temp-model-test.o

# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_DRM_DLPC23X) += dlpc23x.o
dlpc23x-y := dlpc23x_board.o dlpc23x_bridge.o dlpc23x_chip.o dlpc23x_link.o dlpc23x_protocol.o \
	     dlpc23x_recover.o dlpc23x_sample.o

obj-$(CONFIG_DRM_DLPC23X_I2C) += dlpc23x-i2c.o
obj-$(CONFIG_DRM_DLPC23X_SPI) += dlpc23x-spi.o
obj-$(CONFIG_DRM_DLPC23X_KUNIT_TEST) += dlpc23x-test.o

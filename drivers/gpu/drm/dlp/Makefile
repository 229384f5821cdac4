# SPDX-License-Identifier: GPL-2.0-only
#
# duty/ is no module of its own. Each of its files is linked into the driver that uses it.

# The formatter has its own Makefile, since user space builds it too.
obj-$(CONFIG_DRM_DLP_FORMAT) += format/

obj-$(CONFIG_DRM_DLP) += dlp.o
dlp-y := \
	kms/dlp_crtc.o \
	kms/dlp_drv.o \
	kms/dlp_gem.o \
	kms/dlp_handover.o \
	kms/dlp_output.o \
	kms/dlp_plane.o \
	kms/dlp_present.o \
	kms/dlp_render.o \
	kms/dlp_scene.o \
	kms/dlp_settings.o \
	kms/dlp_sheet.o \
	kms/dlp_vblank.o
CFLAGS_kms/dlp_render.o := -I$(src)/kms

obj-$(CONFIG_DRM_DLP_KMS_KUNIT_TEST) += dlp-kms-test.o
dlp-kms-test-y := kms/dlp_sheet_test.o

obj-$(CONFIG_DRM_DLP_STREAM) += dlp-stream.o
dlp-stream-y := \
	duty/dlp_duty_rebalance.o \
	stream/dlp_stream_bridge.o \
	stream/dlp_stream_channel.o \
	stream/dlp_stream_count.o \
	stream/dlp_stream_dma.o \
	stream/dlp_stream_drv.o \
	stream/dlp_stream_frames.o \
	stream/dlp_stream_hold.o \
	stream/dlp_stream_pool.o
CFLAGS_stream/dlp_stream_count.o := -I$(src)/stream

obj-$(CONFIG_DRM_DLP_PANEL) += dlp-panel.o
dlp-panel-y := \
	duty/dlp_duty.o \
	duty/dlp_duty_copy.o \
	duty/dlp_duty_history.o \
	duty/dlp_duty_public.o \
	duty/dlp_duty_stats.o \
	duty/dlp_duty_sysfs.o \
	duty/dlp_duty_watch.o \
	panel/dlp_panel.o \
	panel/dlp_panel_board.o \
	panel/dlp_panel_chipset.o \
	panel/dlp_panel_drv.o \
	panel/dlp_panel_fault.o \
	panel/dlp_panel_heat.o \
	panel/dlp_panel_hold.o \
	panel/dlp_panel_ladder.o \
	panel/dlp_panel_light.o \
	panel/dlp_panel_loader.o \
	panel/dlp_panel_modes.o \
	panel/dlp_panel_panic.o \
	panel/dlp_panel_power.o \
	panel/dlp_panel_spell.o \
	panel/dlp_panel_sysfs.o
CFLAGS_panel/dlp_panel_fault.o := -I$(src)/panel

obj-$(CONFIG_DRM_DLP_PANEL_KUNIT_TEST) += dlp-panel-test.o
dlp-panel-test-y := panel/dlp_panel_ladder_test.o

obj-$(CONFIG_DRM_DLPC23X) += dlpc23x.o
dlpc23x-y := \
	controller/dlpc23x_board.o \
	controller/dlpc23x_bridge.o \
	controller/dlpc23x_chip.o \
	controller/dlpc23x_commands.o \
	controller/dlpc23x_connectors.o \
	controller/dlpc23x_debugfs.o \
	controller/dlpc23x_drv.o \
	controller/dlpc23x_fault.o \
	controller/dlpc23x_follower.o \
	controller/dlpc23x_link.o \
	controller/dlpc23x_modes.o \
	controller/dlpc23x_monitor.o \
	controller/dlpc23x_output.o \
	controller/dlpc23x_protocol.o \
	controller/dlpc23x_recover.o \
	controller/dlpc23x_sysfs.o \
	controller/dlpc23x_thermometer.o \
	duty/dlp_duty_sampler.o

obj-$(CONFIG_DRM_DLPC23X_I2C) += dlpc23x-i2c.o
dlpc23x-i2c-y := controller/dlpc23x_i2c.o

obj-$(CONFIG_DRM_DLPC23X_SPI) += dlpc23x-spi.o
dlpc23x-spi-y := controller/dlpc23x_spi.o

obj-$(CONFIG_DRM_DLPC23X_KUNIT_TEST) += dlpc23x-test.o
dlpc23x-test-y := controller/dlpc23x_modes_test.o controller/dlpc23x_protocol_test.o

obj-$(CONFIG_DRM_DLPC4420) += dlpc4420.o
dlpc4420-y := controller/dlpc4420_drv.o

# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_DRM_DLP_PANEL) += dlp-panel.o
dlp-panel-y := dlp_dmd_board.o dlp_dmd_drv.o dlp_dmd_fault.o dlp_dmd_heat.o dlp_dmd_hold.o \
	       dlp_dmd_modes.o dlp_dmd_panel.o dlp_dmd_power.o dlp_duty.o dlp_duty_copy.o \
	       dlp_duty_history.o dlp_duty_stats.o dlp_duty_sysfs.o dlp_duty_watch.o
CFLAGS_dlp_dmd_fault.o := -I$(src)

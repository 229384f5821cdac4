# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_REGULATOR_DLP) += dlp-regulator.o
dlp-regulator-y := dlp_rails_board.o dlp_rails_core.o dlp_rails_drv.o dlp_rails_sequence.o
CFLAGS_dlp_rails_sequence.o := -I$(src)

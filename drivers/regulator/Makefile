# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_REGULATOR_DLP) += dlp-regulator.o
dlp-regulator-y := dlp-rails-board.o dlp-rails-core.o dlp-rails-drv.o dlp-rails-sequence.o
CFLAGS_dlp-rails-sequence.o := -I$(src)

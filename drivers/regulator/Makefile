# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_REGULATOR_DLP) += dlp-regulator.o
dlp-regulator-y := dlp_rails_board.o dlp_rails_drv.o dlp_rails_meter.o dlp_rails_panic.o \
		   dlp_rails_report.o dlp_rails_sequence.o dlp_rails_supply.o dlp_rails_thread.o
CFLAGS_dlp_rails_report.o := -I$(src)

obj-$(CONFIG_REGULATOR_DLP_KUNIT_TEST) += dlp-regulator-test.o
dlp-regulator-test-y := dlp_rails_sequence_test.o

# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_DRM_DLP_KUNIT_TEST) += dlp-format-test.o

dlp-format-test-y := dlp_format_test.o dlp_landed_test.o dlp_sequence_test.o dlp_test.o

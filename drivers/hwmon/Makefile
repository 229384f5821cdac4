# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_SENSORS_DLP) += dlp-hwmon.o
# Each file calls only those that follow it.
dlp-hwmon-y := dlp_temp_drv.o dlp_temp_board.o dlp_temp_curve.o dlp_temp_watch.o \
	       dlp_temp_verdict.o dlp_temp_report.o dlp_temp_client.o dlp_temp_attrs.o \
	       dlp_temp_thermal.o dlp_temp_light.o dlp_temp_array.o dlp_temp_sensor.o \
	       dlp_temp_tmp411.o dlp_temp_model.o

obj-$(CONFIG_SENSORS_DLP_KUNIT_TEST) += dlp-temp-model-test.o
dlp-temp-model-test-y := dlp_temp_model_test.o

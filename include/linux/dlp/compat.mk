# SPDX-License-Identifier: GPL-2.0-only
#
# Sets dlp-compat-flags, which force compat.h in and tell it what the kernel has.

dlp-compat-dir := $(dir $(lastword $(MAKEFILE_LIST)))

# $(call dlp-has,NAME,HEADER,WORDS) defines DLP_HAS_NAME if the header has these words.
dlp-has = $(shell grep -qsw '$(3)' $(srctree)/include/$(2) && echo -DDLP_HAS_$(1))

dlp-compat-flags := -include $(dlp-compat-dir)compat.h \
	$(call dlp-has,ASYNC_CHECK_FLIP,drm/drm_modeset_helper_vtables.h,bool flip) \
	$(call dlp-has,ATOMIC_COMMIT,drm/drm_atomic.h,drm_atomic_commit_alloc) \
	$(call dlp-has,BRIDGE_CREATE_STATE,drm/drm_bridge.h,atomic_create_state) \
	$(call dlp-has,BRIDGE_PUT,drm/drm_bridge.h,drm_bridge_put) \
	$(call dlp-has,CLIENTS_DIRECTORY,drm/clients/drm_client_setup.h,drm_client_setup) \
	$(call dlp-has,CONST_BIN_ATTRIBUTE,linux/sysfs.h,ssize_t ..read.*const struct bin_attribute) \
	$(call dlp-has,DFL_WQ,linux/workqueue.h,system_dfl_wq) \
	$(call dlp-has,FBDEV_SHMEM_SETUP,drm/drm_fbdev_shmem.h,drm_fbdev_shmem_setup) \
	$(call dlp-has,HRTIMER_SETUP,linux/hrtimer.h,hrtimer_setup) \
	$(call dlp-has,IMPORT_NO_MAP,drm/drm_gem_shmem_helper.h,drm_gem_shmem_prime_import_no_map) \
	$(call dlp-has,OLD_BRIDGE_STATE,drm/drm_bridge.h,old_bridge_state) \
	$(call dlp-has,PANEL_ALLOC,drm/drm_panel.h,devm_drm_panel_alloc) \
	$(call dlp-has,READ_NEW,linux/sysfs.h,read_new) \
	$(call dlp-has,THERMAL_CDEV_ID,linux/thermal.h,u32 cdev_id) \
	$(call dlp-has,VOID_GPIO_SET,linux/gpio/driver.h,void[[:space:]]*..set..struct gpio_chip)

ifeq ($(filter -DDLP_HAS_CLIENTS_DIRECTORY,$(dlp-compat-flags)),)
dlp-compat-flags += -I$(dlp-compat-dir)compat
endif

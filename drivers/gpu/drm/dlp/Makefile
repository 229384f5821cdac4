# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_DRM_DLP_FORMAT) += format/

/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PANEL_DRV_H
#define DLP_PANEL_DRV_H

struct device;
struct device_node;
struct drm_panel;

struct drm_panel *dlp_depend_on_panel(struct device *dev, struct device_node *node);

#endif

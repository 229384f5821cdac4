/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_GEM_H
#define DLP_GEM_H

#include <linux/types.h>

struct dma_buf;
struct drm_device;
struct drm_framebuffer;

struct drm_gem_object *dlp_gem_create_object(struct drm_device *drm, size_t size);
struct drm_gem_object *dlp_gem_import(struct drm_device *drm, struct dma_buf *buffer);
void dlp_gem_sync_for_cpu(struct drm_framebuffer *fb);

#endif
